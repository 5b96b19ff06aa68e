#pragma once

#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "formula/evaluator.hpp"
#include "kernels/pde/finite_volumes.hpp"
#include "problem/fields.hpp"

namespace kinemesh {

/// Evaluates the unknowns' terms, with their exact derivatives, at all nodes.
class DeviceTerms {
 public:
  /// `coupled` says whether one equation reads the unknown of another.
  DeviceTerms(std::vector<Unknown> unknowns, bool coupled)
      : unknowns_(std::move(unknowns)), coupled_(coupled) {}
  virtual ~DeviceTerms() = default;

  /// Writes components() values at each node, where values() and slopes() find them. They start
  /// as zeros, and nothing else writes them.
  virtual void evaluate(const State& state, Field values) const = 0;

  /// Throws InputError if a term that evaluate() wrote cannot be used.
  void check(const State& state, ConstField all) const;

  /// False if the upwind flux moves unknown c, which is then no part of these equations.
  bool transports(int c) const { return unknowns_[c].scheme == Scheme::central; }

  StencilShape shape(Extent nodes) const {
    return {nodes, count(), coupled_ ? Coupling::full : Coupling::separate};
  }
  int components() const { return kernels::first_slope(count(), 0, shape({}).shifts()); }

  template <class View>
  View values(View all, int c) const {
    return all.slice(kernels::term_components * c, kernels::term_components);
  }

  /// Of equation c by unknown (c + shift) % unknowns.
  template <class View>
  View slopes(View all, int c, int shift) const {
    return all.slice(kernels::first_slope(count(), c, shift), kernels::slope_components);
  }

 private:
  int count() const { return static_cast<int>(unknowns_.size()); }

  std::vector<Unknown> unknowns_;
  bool coupled_;
};

/// The role and the axis of each kernels::TermComponent.
inline constexpr std::pair<Role, int> term_slots[kernels::term_components] = {{Role::flux, 0},
                                                                              {Role::flux, 1},
                                                                              {Role::diffusion, 0},
                                                                              {Role::diffusion, 1},
                                                                              {Role::source, 0}};

/// The sums in those slots. The flux of an upwind field is left out.
std::vector<Formula> terms_of(const Unknown& unknown);

/// What the schemes of the alternating driver are built from.
struct PdeSystem {
  std::vector<Unknown> unknowns;
  std::vector<std::string> field_names;  ///< the unknowns, then the other fields
  Extent nodes;
  std::shared_ptr<const DeviceTerms> compiled{};  ///< if set, in place of the unknowns' formulas
  int cut = 0;                                    ///< of a C-grid, as in kernels/halo/cut.hpp
};

std::shared_ptr<const DeviceTerms> compile_terms(const PdeSystem& system);

}  // namespace kinemesh
