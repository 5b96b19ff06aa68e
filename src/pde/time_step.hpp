#pragma once

#include "kernels/core/field.hpp"

namespace kinemesh {

/// During a time step the nodes travel in straight lines, at constant speeds.
struct TimeStep {
  double start;
  double length;
  ConstField from;
  ConstField to;
};

}  // namespace kinemesh
