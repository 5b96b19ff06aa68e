#include "io/data/longitudes.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "io/data/arrays/cells.hpp"
#include "io/data/arrays/orientation.hpp"

namespace kinemesh {
namespace {

constexpr double outsized = 3;          ///< times any other step round the globe
constexpr double same_meridian = 1e-4;  ///< in degrees, as far as single precision tells

/// The first longitude after a step that is outsized; 0 if there is none between them.
int end_of_gap(const std::vector<double>& longitudes) {
  const int count = static_cast<int>(longitudes.size());
  if (count < 4) return 0;  // too few to show a usual step
  std::vector<double> steps{full_circle - std::abs(longitudes.back() - longitudes[0])};
  for (int n = 1; n < count; ++n) steps.push_back(std::abs(longitudes[n] - longitudes[n - 1]));
  if (steps[0] < -same_meridian) return 0;
  const auto widest = std::max_element(steps.begin(), steps.end());
  const auto is_rival = [&](double step) { return outsized * step >= *widest; };
  return std::count_if(steps.begin(), steps.end(), is_rival) == 1
             ? static_cast<int>(widest - steps.begin())
             : 0;
}

}  // namespace

void remove_jumps(double* longitudes, Extent extent) {
  double start_of_row = std::numeric_limits<double>::quiet_NaN();
  for (std::size_t j = 0; j < static_cast<std::size_t>(extent.ny()); ++j) {
    double last = start_of_row;
    bool has_begun = false;
    for (int i = 0; i < extent.nx(); ++i) {
      double& longitude = longitudes[j * extent.nx() + i];
      if (std::isnan(longitude)) continue;
      if (std::abs(longitude - last) > full_circle / 2) longitude = image_near(last, longitude);
      last = longitude;
      if (!has_begun) start_of_row = longitude;
      has_begun = true;
    }
  }
}

std::vector<int> join_longitudes(std::vector<double>& longitudes) {
  const int count = static_cast<int>(longitudes.size());
  if (!is_monotonic(longitudes)) remove_jumps(longitudes.data(), {count, 1});
  const int first = is_monotonic(longitudes) ? end_of_gap(longitudes) : 0;
  if (first == 0) return {};
  const double lap = std::copysign(full_circle, longitudes[1] - longitudes[0]);
  const bool repeats_first =
      std::abs(longitudes.back() - longitudes[0]) > full_circle - same_meridian;
  std::vector<int> columns;
  std::vector<double> joined;
  for (int n = first; n < first + count; ++n) {
    if (n == count - 1 && repeats_first) continue;
    columns.push_back(n % count);
    joined.push_back(longitudes[n % count] - (n < count ? lap : 0));
  }
  longitudes = std::move(joined);
  return columns;
}

void wrap_columns(const Domain& domain, Samples& samples) {
  const std::vector<double>& along = samples.axes[0];
  const Interval reached = *reach_of(samples, 0);
  std::vector<double> shifts = shifts_into(domain, reached);
  if (reached.width() >= full_circle) {
    shifts.insert(shifts.begin(), shifts.front() - full_circle);
    shifts.push_back(shifts.back() + full_circle);
  }
  const double rounding = 1e-3 * (along[1] - along[0]);
  std::vector<double> longitudes;
  std::vector<int> columns;
  for (const double shift : shifts) {
    if (!longitudes.empty() && reached.width() < full_circle) {
      // Between two images of a region, each side takes the nearer one's values.
      const double middle = (longitudes.back() + along[0] + shift) / 2;
      const double half_step = 1e-6 * (middle - longitudes.back());
      longitudes.insert(longitudes.end(), {middle - half_step, middle + half_step});
      columns.insert(columns.end(), {samples.extent.nx() - 1, 0});
    }
    for (int column = 0; column < samples.extent.nx(); ++column) {
      const double longitude = along[column] + shift;
      if (!longitudes.empty() && longitude <= longitudes.back() + rounding) continue;
      longitudes.push_back(longitude);
      columns.push_back(column);
    }
  }
  // Only the columns in the domain are kept, and one beyond each wall.
  const auto begin = longitudes.begin();
  const auto first = std::upper_bound(begin + 1, longitudes.end() - 1, domain.lower[0]) - 1;
  const auto end = std::lower_bound(first + 1, longitudes.end() - 1, domain.upper[0]) + 1;
  take_along(0, {columns.begin() + (first - begin), columns.begin() + (end - begin)}, samples);
  samples.axes[0].assign(first, end);
}

}  // namespace kinemesh
