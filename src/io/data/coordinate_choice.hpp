// Chooses, among a field's sets of coordinates, the one that serves a domain best.
#pragma once

#include <string>
#include <vector>

#include "io/data/coverage.hpp"
#include "io/data/placement.hpp"

namespace kinemesh {

struct CoordinateChoice {
  Coverage coverage{0};
  bool is_auxiliary = false;
  std::vector<std::string> passed_over{};  ///< the ranges of coordinates that did not serve
};

/// Gives the field's samples the chosen axes or points. If none serve, a set of axes that was
/// passed over still says which way the samples run.
CoordinateChoice choose_coordinates(const Destination& target, FileField& field, Notes& notes);

}  // namespace kinemesh
