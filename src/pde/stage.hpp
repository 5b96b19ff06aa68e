#pragma once

#include <memory>
#include <vector>

#include "linear/operator.hpp"
#include "pde/device_terms.hpp"
#include "pde/moving_volumes.hpp"
#include "pde/scale.hpp"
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
  /// Whether diffusion is added that upwinds the transport, on a mesh that is yet to adapt.
  bool is_stabilised = false;
  double tolerance = 0;  ///< of its step, if that has one
};

/// One way to precondition, and how long it is given.
struct Effort {
  int most_iterations;
  bool is_costly;  ///< to prepare, so that it is kept for as long as it serves
};

/// The equations that a scheme in space makes of a stage.
class StageEquations {
 public:
  virtual ~StageEquations() = default;

  /// Throws InputError if they cannot be evaluated in this state.
  virtual void check(const State& state) const = 0;

  /// Takes in the state at the start of a step.
  virtual void begin(const State& state) = 0;
  /// Brings a first guess to the level that a field's equation may leave open.
  virtual void level(const Stage& stage) = 0;

  /// Writes the residual and finds its Jacobian, with each unknown counted in its unit. Some
  /// coefficients are held from a stage's first call on.
  virtual void linearise(const Stage& stage, const std::vector<double>& units, bool is_first,
                         Field residual) = 0;
  /// Later in the stage that was last linearised. The Jacobian may stay as it was.
  virtual void find_residual(const Stage& stage, Field residual) = 0;
  virtual Operator& jacobian() = 0;

  /// The size of the other unknowns' terms in an equation, in its own unknown's units.
  virtual double coupled_size(int c, const std::vector<Scale>& scales) const = 0;

  /// By which an equation is multiplied, beyond its unknown's unit.
  virtual double factor(int c) const = 0;
  /// Of the equation of a field that floats; of any other, it takes off and returns zero.
  virtual double take_off_mean(int c, Field values) const = 0;

  /// Ever more robust ones.
  virtual const std::vector<Effort>& efforts() const = 0;
  /// Builds a preconditioner. Returns whether that has spoilt the Jacobian, until the next
  /// linearise().
  virtual bool prepare(std::size_t effort) = 0;

  /// weight rate(u) of a stage that is solved.
  virtual void increment(const Stage& stage, Field result) const = 0;
  /// rate(u) at the start of a step, from a stage with nothing carried.
  virtual void rate(const Stage& stage, Field result) = 0;
  /// The residual that a change of the stored quantities makes.
  virtual void weigh(ConstField change, Field residual) const = 0;

  /// Of a field that floats, in the stage last solved.
  virtual Imbalance imbalance(int c) const = 0;
};

/// Of second order.
std::unique_ptr<StageEquations> make_finite_volumes(const PdeSystem& system);
/// Of the system's order, which is higher.
std::unique_ptr<StageEquations> make_wide_volumes(const PdeSystem& system);

}  // namespace kinemesh
