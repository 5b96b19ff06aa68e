// How much of a domain the coordinates of samples take in.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "grid/domain.hpp"
#include "io/data/arrays/circle.hpp"
#include "io/data/arrays/file_field.hpp"
#include "io/data/interval.hpp"

namespace kinemesh {

/// From the lowest coordinate to the highest; nothing if there are none along that axis.
std::optional<Interval> bounds_of(const Samples& samples, int axis);

/// The same, and half a spacing further along an axis, since cells end there.
std::optional<Interval> reach_of(const Samples& samples, int axis);

/// The multiples of 360, ascending, that bring some of the longitudes into the domain.
std::vector<double> shifts_into(const Domain& domain, Interval longitudes);

struct Coverage {
  double share = 1;    ///< of the domain; with points, by the box round them
  bool wraps = false;  ///< whether x serves as a longitude that is shifted by 360
  double part = 1;     ///< of the coordinates' range that the domain takes in, along its best axis
};

/// Only the axes and the points count, and axes may descend.
Coverage coverage_of(const Domain& domain, const Samples& samples, Abscissa abscissa);

/// As in "x = [0, 1] and y = [2, 3]".
std::string ranges_of(const Samples& samples);

}  // namespace kinemesh
