#include "driver/alternating/step_size.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace kinemesh {

double StepSize::next(double remaining, double limit) const {
  return remaining / std::max(1.0, std::ceil(remaining / std::min(wanted_, limit) - 1e-6));
}

bool StepSize::judge(double length, double error) {
  // The estimate is of third order in the length.
  const double suited = length * std::max(0.2, 0.75 / std::cbrt(error));
  const double limit = just_failed_ ? length : std::max(wanted_, 2 * length);
  // A long step leaves the mesh behind, which the next pays for; so two steps must agree on growth.
  wanted_ = std::min({suited, 1.1 * std::exchange(last_suited_, suited), limit, longest_});
  just_failed_ = error > 1;
  return !just_failed_;
}

void StepSize::failed(double length) {
  wanted_ = length / 2;
  just_failed_ = true;
}

}  // namespace kinemesh
