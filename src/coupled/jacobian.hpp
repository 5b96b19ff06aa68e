#pragma once

#include <vector>

#include "coupled/algebra/factors.hpp"
#include "coupled/dae.hpp"

namespace kinemesh {

/// The exact Jacobian of a system. Blocks that share no equation get one colour and are
/// differentiated together, so the cost is that of a few evaluations at any size.
class Jacobian {
 public:
  explicit Jacobian(const Dae& dae);

  /// The largest distance of an entry from the diagonal.
  int half_bandwidth() const;

  /// Stores the diagonal of by_y dF/dy + by_rates dF/dy', and its other entries but the zeros.
  /// False where the system has no meaning.
  bool evaluate(double time, const double* y, const double* rates, double by_y, double by_rates,
                Factors& matrix);

 private:
  int direction_of(int variable) const {
    return colours_[variable / pattern_.width] * pattern_.width + variable % pattern_.width;
  }

  int slot_of(int variable) const { return direction_of(variable) % Dual::directions; }

  const Dae& dae_;
  Pattern pattern_;
  std::vector<int> colours_;
  std::vector<std::vector<int>> sweeps_;  ///< the columns that one evaluation gives
  Column<Dual> y_;
  Column<Dual> rates_;
  Column<Dual> residual_;
};

}  // namespace kinemesh
