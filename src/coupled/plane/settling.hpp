#pragma once

#include <functional>

#include "coupled/model.hpp"
#include "coupled/plane/numbering.hpp"

namespace kinemesh::plane {

struct Settling {
  Profile<double> mesh;
  double speed = 1;  ///< of the fastest node at the end, in domain widths per tau
  bool has_stalled = false;
};

/// Lets the mesh equations of mfd come to rest, for fields that are all given and stay as they are
/// at this time. `proceed` gets an estimate of the share done after each step, and may end it.
Settling settle(coupled::Model model, double time, Profile<double> start, double steady_speed,
                const std::function<bool(double share)>& proceed);

}  // namespace kinemesh::plane
