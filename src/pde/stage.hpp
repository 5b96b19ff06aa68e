#pragma once

#include <memory>
#include <vector>

#include "linear/operator.hpp"
#include "pde/device_terms.hpp"
#include "pde/moving_volumes.hpp"
#include "pde/wall_data.hpp"

namespace kinemesh {

/// One implicit stage, for all unknowns; see kernels/pde/finite_volumes.hpp.
struct Stage {
  double time;
  double weight;
  const MovingVolumes& volumes;
  const WallData& walls;
  ConstField start;
  ConstField carried;
  Field fields;  ///< the unknowns, as a first guess, then all other fields
};

/// The equations that a scheme in space makes of a stage.
class StageEquations {
 public:
  virtual ~StageEquations() = default;

  /// Throws InputError if they cannot be evaluated in this state.
  virtual void check(const State& state) const = 0;
  /// Writes the residual and finds its Jacobian, with each unknown counted in its unit. Some
  /// coefficients are held from a stage's first call on.
  virtual void linearise(const Stage& stage, const std::vector<double>& units, bool is_first,
                         Field residual) = 0;
  virtual Operator& jacobian() = 0;
  /// The largest derivative of an equation by the unknown `shift` places further on.
  virtual double coupling(int c, int shift) const = 0;
  /// Builds the preconditioner. A cautious one serves where the usual fails, but spoils the
  /// Jacobian until the next linearise().
  virtual void prepare(bool cautiously) = 0;
  /// weight rate(u) of a stage that is solved.
  virtual void increment(const Stage& stage, Field result) const = 0;
};

/// Of second order.
std::unique_ptr<StageEquations> make_finite_volumes(const PdeSystem& system);

}  // namespace kinemesh
