#pragma once

#include <memory>
#include <vector>

#include "pde/stepper.hpp"
#include "problem/problem.hpp"

namespace kinemesh {

/// Lets the stepper of a plane advance the fields of a line, which the host holds.
class Strip {
 public:
  using Row = std::vector<double>;

  /// The problem must outlive it.
  Strip(const Problem& problem, const Row& x, const std::vector<Row>& fields);

  Stepper& stepper() const { return *stepper_; }

  /// Of the nodes that the stepper's fields lie on, as a plane's mesh.
  ConstField mesh() const { return from_; }

  /// A step at whose end the nodes are at x. False if its equations cannot be solved.
  bool attempt(double time, double length, const Row& x);
  void accept();

  /// One for each of the stepper's fields.
  static std::vector<Row> rows_of(ConstField fields);

  void keep(Checkpoint& checkpoint) { checkpoint.keep(from_, *stepper_); }

 private:
  void lay_out(const Row& x, Field mesh) const;

  Halo halo_;
  GivenFields givens_;
  Array<> from_;
  Array<> to_;
  std::unique_ptr<Stepper> stepper_;
};

}  // namespace kinemesh
