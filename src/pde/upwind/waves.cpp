#include "pde/upwind/waves.hpp"

#include <algorithm>
#include <numeric>

namespace kinemesh {

std::vector<WaveGroup> systems_of(const std::vector<Unknown>& unknowns) {
  const auto count = static_cast<int>(unknowns.size());
  std::vector<int> labels(count);
  std::iota(labels.begin(), labels.end(), 0);
  for (int c = 0; c < count; ++c) {
    for (int d = 0; d < count; ++d) {
      if (!unknowns[c].terms.reads(Role::flux, unknowns[d].name)) continue;
      const int merged = labels[d];  // copies, since std::replace takes references
      const int kept = labels[c];
      std::replace(labels.begin(), labels.end(), merged, kept);
    }
  }
  std::vector<WaveGroup> systems(count);
  for (int c = 0; c < count; ++c) systems[labels[c]].push_back(c);
  systems.erase(std::remove(systems.begin(), systems.end(), WaveGroup{}), systems.end());
  return systems;
}

/// The n real eigenvalues of the flux's Jacobian lie within sqrt(n - 1) standard deviations of
/// their mean (Wolkowicz and Styan). Both come from traces, which no change of units alters.
std::array<Expression, kernels::wave_components> waves_of(const WaveGroup& system,
                                                          const std::vector<Unknown>& unknowns) {
  const std::size_t n = system.size();
  const auto count = static_cast<double>(n);
  std::array<Expression, 2> mean;
  std::array<std::vector<Expression>, 2> centred;  // the Jacobians less their mean eigenvalue
  for (const int axis : {0, 1}) {
    std::vector<Expression>& matrix = centred.at(axis);
    for (const int row : system) {
      for (const int column : system)
        matrix.push_back(
            unknowns[row].terms.flux(axis).expression.derivative(unknowns[column].name));
    }
    Expression trace;
    for (std::size_t c = 0; c < n; ++c) trace = trace + matrix[c * n + c];
    mean.at(axis) = (1 / count) * trace;
    for (std::size_t c = 0; c < n; ++c) matrix[c * n + c] = matrix[c * n + c] - mean.at(axis);
  }
  if (n == 1) return {mean[0], mean[1]};

  const auto spread = [&](int first, int second) {
    Expression trace;
    for (std::size_t c = 0; c < n; ++c) {
      for (std::size_t d = 0; d < n; ++d)
        trace = trace + centred.at(first)[c * n + d] * centred.at(second)[d * n + c];
    }
    return ((count - 1) / count) * trace;
  };
  return {mean[0], mean[1], spread(0, 0), spread(0, 1), spread(1, 1)};
}

}  // namespace kinemesh
