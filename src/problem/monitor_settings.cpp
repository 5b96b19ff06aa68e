#include "problem/monitor_settings.hpp"

namespace kinemesh {

double MonitorSettings::beta_for(double mean, double mean_square) const {
  // Of the root mean square over the mean, which is 1.11 for a sine.
  constexpr double spread = 1.13;
  constexpr double peaked = 1.33;
  constexpr double least = 0.02;
  if (!fades || !(mean > 0)) return beta;
  const double peakedness = std::sqrt(mean_square) / mean;
  return beta * std::clamp((peakedness - spread) / (peaked - spread), least, 1.0);
}

}  // namespace kinemesh
