// Whether a case is still the one that a result was made from.
#pragma once

#include <optional>
#include <string>

#include "io/case/case.hpp"

namespace kinemesh {

/// A line of TOML for each key that names a file, with a hash of the numbers that were read.
std::string fingerprints_of(const Problem& problem);

/// If the case ends later than it did, the overrides that give it its earlier end and outputs.
std::vector<std::string> back_to_earlier_end(const std::string& earlier_settings, const Case& now);

/// A phrase that names the keys that differ, if any do.
std::optional<std::string> change_from(const std::string& earlier_settings,
                                       const std::string& earlier_fingerprints, const Case& now);

}  // namespace kinemesh
