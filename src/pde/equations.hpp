#pragma once

#include <array>
#include <memory>
#include <string>
#include <vector>

#include "formula/evaluator.hpp"
#include "kernels/pde/finite_volumes.hpp"
#include "problem/fields.hpp"

namespace kinemesh {

/// The flux, diffusion and source of each unknown, with their exact derivatives.
class Equations {
 public:
  Equations(int unknowns, bool coupled) : unknowns_(unknowns), coupled_(coupled) {}
  virtual ~Equations() = default;

  /// Writes components() values at each node, where terms() and slopes() find them. They start
  /// as zeros, and nothing else writes them.
  virtual void evaluate(const State& state, Field values) const = 0;

  /// Throws InputError if a term that evaluate() wrote cannot be used.
  void check(const State& state, ConstField values) const;

  /// False if the upwind flux moves unknown c, which is then no part of these equations.
  virtual bool transports(int /*c*/) const { return true; }

  StencilShape shape(Extent nodes) const {
    return {nodes, unknowns_, coupled_ ? Coupling::full : Coupling::separate};
  }
  int components() const { return first_slope(0, shape({}).shifts()); }

  template <class View>
  View terms(View values, int c) const {
    return values.slice(kernels::term_components * c, kernels::term_components);
  }

  /// Of equation c by unknown (c + shift) % unknowns.
  template <class View>
  View slopes(View values, int c, int shift) const {
    return values.slice(first_slope(c, shift), kernels::slope_components);
  }

 private:
  /// Heads a message about one of the terms of unknown c.
  virtual std::string origin_of(int /*c*/, int /*term*/) const { return "a compiled term"; }

  int first_slope(int c, int shift) const {
    return kernels::term_components * unknowns_ +
           kernels::slope_components * (shift * unknowns_ + c);
  }

  int unknowns_;
  bool coupled_;
};

/// In the order of kernels::TermComponent. The flux of an upwind field is left out.
std::array<Formula, kernels::term_components> terms_of(const Unknown& unknown);

std::shared_ptr<const Equations> compile_equations(const std::vector<Unknown>& unknowns,
                                                   const std::vector<std::string>& field_names,
                                                   Extent nodes);

}  // namespace kinemesh
