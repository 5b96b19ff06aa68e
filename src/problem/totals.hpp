#pragma once

#include <optional>
#include <vector>

#include "problem/fields.hpp"

namespace kinemesh {

/// The unknowns whose integrals change only by what is known beforehand. None at all if the
/// equations may conserve something else, such as a storage or the sum of two fields.
std::optional<std::vector<int>> conserved_unknowns(const std::vector<Unknown>& unknowns,
                                                   const Extent& nodes);

}  // namespace kinemesh
