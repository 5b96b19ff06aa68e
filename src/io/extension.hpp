#pragma once

#include <filesystem>
#include <string>

#include "io/data/text/letters.hpp"

namespace kinemesh {

/// With its dot, in lower case.
inline std::string extension_of(const std::filesystem::path& file) {
  return text::lower_case(file.extension().string());
}

}  // namespace kinemesh
