// Errors against what is known exactly.
#pragma once

#include <vector>

#include "driver/report.hpp"
#include "formula/evaluator.hpp"
#include "pde/given_fields.hpp"
#include "problem/problem.hpp"

namespace kinemesh {

/// The L2 error of a field's interpolant, and how much of that may be rounding.
struct Misfit {
  double error = 0;
  double rounding = 0;
};

/// For each field, that of the multilinear interpolant of its values at the nodes. Only a
/// curvilinear grid has parameters.
std::vector<Misfit> misfits_of(const Domain& domain, const GivenFields& fields, double time,
                               ConstField mesh, ConstField parameters = {});

/// Follows the unknowns that have an exact solution through a run.
class SolutionErrors {
 public:
  explicit SolutionErrors(const Problem& problem);

  bool exist() const { return !errors_.empty(); }
  /// Takes in the state at the end of a step of this length.
  void measure(const State& state, double length);

  std::vector<SolutionError> result() const;

  void keep(Checkpoint& checkpoint) { checkpoint.keep(errors_); }

 private:
  GivenFields exact_;
  std::vector<int> components_;
  std::vector<SolutionError> errors_;
  Array<> values_;
  Array<> differences_;  ///< as last measured, also if the exact solution has failed since
  Array<> areas_;
};

}  // namespace kinemesh
