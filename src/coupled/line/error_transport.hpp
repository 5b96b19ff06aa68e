#pragma once

#include <array>

#include "coupled/integrator.hpp"
#include "coupled/line/system.hpp"

namespace kinemesh::line {

/// Follows the error of the fields at the nodes, the exact solution less theirs, as
/// pde/error_transport.hpp does in a plane. It takes steps of its own, by the backward formula of
/// order two, each over a few of the integrator's.
class ErrorTransport {
 public:
  /// `system` must outlive it.
  ErrorTransport(const System& system, const Profile<double>& first);

  /// After each step of the integrator that advances that system. With `must_arrive`, the error is
  /// brought up to its time.
  void follow(const Integrator& integrator, bool must_arrive);
  /// The error of a steady state, to which a backward Euler step of this length has led.
  void settle(const coupled::Moment& moment, double length);

  /// One column for each field.
  Columns<double> error() const;
  /// False once a mesh was too uneven for the higher order, or a solve has failed.
  bool is_sound() const { return is_sound_; }

  void keep(Checkpoint& checkpoint) {
    checkpoint.keep(errors_[0], errors_[1], y_, last_length_, is_sound_);
  }

 private:
  /// Gives both systems the mesh, and returns the fields as their variables.
  Column<double> place(const Profile<double>& state, const Column<double>& speeds);
  void advance(double time, const Profile<double>& state, const Profile<double>& rates);
  /// Of the error's equation, in which its rate is by_error times itself, plus `known`.
  bool improve(double time, const Column<double>& rates, double by_error,
               const Column<double>& known, Column<double>& error);

  const System& followed_;
  Model model_;  ///< with the mesh prescribed, but for the walls that move
  System own_;
  System finer_;
  Integrator solver_;  ///< for its Jacobian and factors alone
  Column<double> y_;
  std::array<Column<double>, 2> errors_;  ///< at the last two times, the latest first
  double last_length_ = 0;

  // Of the integrator's steps since then.
  int steps_ = 0;
  double length_ = 0;
  Column<double> missed_;  ///< the integral of what the rates lack

  double factorised_for_ = 0;
  int uses_of_factors_ = 0;
  bool is_sound_ = true;
};

}  // namespace kinemesh::line
