// Angles in degrees, which repeat.
#pragma once

#include <cmath>

namespace kinemesh {

inline constexpr double full_circle = 360;

/// The longitude's image that is nearest to another.
inline double image_near(double other, double longitude) {
  return longitude + full_circle * std::round((other - longitude) / full_circle);
}

}  // namespace kinemesh
