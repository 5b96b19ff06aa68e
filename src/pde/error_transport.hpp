#pragma once

#include <array>

#include "pde/newton/newton.hpp"
#include "pde/tableau.hpp"
#include "pde/wide/residual.hpp"

namespace kinemesh {

/// Follows the error of the unknowns, the exact solution less theirs. It obeys their linearised
/// equations, and its sources are what they leave of a scheme two orders higher in space, and of
/// one an order higher in time.
class ErrorTransport {
 public:
  explicit ErrorTransport(const PdeSystem& system);

  ConstField error() const { return present_.error; }
  /// False once a mesh was too uneven for the higher order, or a solve has failed.
  bool is_sound() const { return present_.is_sound; }

  /// Takes in the state at the start of a step.
  void begin(const State& state, double length);
  /// After Newton's method has solved a stage of esdirk34. The last also takes what the step lacks
  /// of each stored quantity.
  void advance(int number, const Stage& stage, Newton& newton, ConstField lack = {});
  void accept() { std::swap(present_, trial_); }

  /// The error of a steady state, whose stage that is.
  void settle(const Stage& stage, Newton& newton);

  void keep(Checkpoint& checkpoint) {
    checkpoint.keep(present_.error, present_.stored, present_.rate, present_.is_sound);
  }

 private:
  struct Moment {
    Array<> error;
    Array<> stored;  ///< what that makes of the amounts in the volumes
    Array<> rate;    ///< of those
    bool is_sound = true;
  };

  void solve(const Stage& stage, Newton& newton, double tolerance);

  int fields_;
  bool is_still_;
  bool is_measured_ = false;
  WideGeometry geometry_;
  WideResidual finer_;
  Moment present_;
  Moment trial_;
  Array<> carried_;
  Array<> residual_;
  std::array<Array<>, Tableau::stages - 1> increments_;
};

}  // namespace kinemesh
