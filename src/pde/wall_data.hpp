#pragma once

#include <vector>

#include "formula/program.hpp"
#include "kernels/pde/wall_terms.hpp"
#include "pde/device_terms.hpp"
#include "pde/moving_volumes.hpp"
#include "pde/tableau.hpp"
#include "problem/fields.hpp"

namespace kinemesh {

/// The data of the boundary conditions at each stage of a step. They are integrated by the same
/// Runge-Kutta method as the interior: exact values at the stages would cost it an order.
class WallData {
 public:
  /// Data that read the fields are left as zeros.
  explicit WallData(const PdeSystem& system);

  /// Throws InputError if a datum is not finite.
  void begin(const TimeStep& step);
  void choose_stage(int stage);

  /// The exact data at one time, for a method of lower order. Throws like begin().
  void choose_time(double time, ConstField mesh);
  void choose_share(const TimeStep& step, double share);

  /// Chooses that time, and gives the unknowns among the fields the values that are
  /// known for them.
  void impose_values(double time, ConstField mesh, Field fields);

  kernels::Walls of(int unknown) const;

 private:
  void evaluate(double time, Field sample) const;
  void check(double time, ConstField sample) const;

  Tableau tableau_;
  std::vector<Unknown> unknowns_;
  Extent nodes_;
  std::vector<kernels::Walls> walls_;  ///< for each unknown, without the data
  std::vector<Program> programs_;      ///< one for each side
  Array<> wall_nodes_;
  std::array<Array<>, Tableau::stages> samples_;
  Array<> data_;
};

}  // namespace kinemesh
