#pragma once

#include <string>
#include <vector>

#include "formula/survey.hpp"

namespace kinemesh {

/// Whether the flux varies in space, but has no divergence wherever the fields are constant.
bool is_solenoidal(const std::vector<Expression>& flux, const std::vector<std::string>& fields,
                   const Region& region);

}  // namespace kinemesh
