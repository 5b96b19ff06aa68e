#pragma once

#include <string>
#include <vector>

#include "formula/allowed.hpp"
#include "formula/formula.hpp"
#include "formula/program.hpp"
#include "grid/wide_derivatives.hpp"

namespace kinemesh {

/// A mesh and the fields on it, both with their ghosts filled.
struct State {
  double time = 0;
  ConstField mesh{};
  ConstField fields{};
  ConstField parameters{};  ///< of the nodes, on a curvilinear grid

  /// The mesh as movers and monitors see it.
  ConstField in_box() const { return parameters.components() > 0 ? parameters : mesh; }
};

/// Evaluates expressions on meshes of one size, with the derivatives of the fields that they read.
class Evaluator {
 public:
  /// Gradients on the walls are of first order, unless they are to be refined. With `wide`,
  /// which must outlive it, all derivatives are that one's.
  Evaluator(const std::vector<Expression>& outputs, const std::vector<std::string>& field_names,
            Extent nodes, bool refines_walls = false, const WideDerivatives* wide = nullptr);

  void evaluate(const State& state, Field results) const;

 private:
  Program program_;
  bool refines_walls_;
  const WideDerivatives* wide_;
  Array<> gradients_;
  Array<> hessians_;
};

/// Throws InputError, with the formula's origin and the position, if a value is not allowed.
void require(Allowed allowed, const std::string& origin, const State& state, ConstField values,
             const Box& box);

}  // namespace kinemesh
