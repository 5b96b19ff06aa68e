#include "monitor/line_smoothing.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace kinemesh {

// The operator is the product of two first-order recurrences, one each way. They run round a ring,
// which for walls holds the values and their mirror image.
std::vector<double> smoothed(const std::vector<double>& values, double gamma, bool periodic) {
  const double root = std::sqrt(1 + 4 * gamma);
  const double decay = (root - 1) / (root + 1);  // (77)
  std::vector<double> ring = values;
  if (!periodic) ring.insert(ring.end(), values.rbegin(), values.rend());
  for (int way = 0; way < 2; ++way) {
    const auto next = [decay](double last, double value) { return value + decay * (last - value); };
    double last =
        std::accumulate(ring.begin(), ring.end(), 0.0, next) / (1 - std::pow(decay, ring.size()));
    for (double& value : ring) last = value = next(last, value);
    std::reverse(ring.begin(), ring.end());
  }
  ring.resize(values.size());
  return ring;
}

}  // namespace kinemesh
