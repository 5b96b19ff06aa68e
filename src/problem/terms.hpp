// An equation as a list of terms, and the table of the kinds of term that a case can state.
#pragma once

#include <string>
#include <vector>

#include "formula/allowed.hpp"
#include "formula/formula.hpp"

namespace kinemesh {

/// Where a term stands in
///
///     capacity storage_t + div(flux + gradient_flux) = div(diffusion grad u) + source
///
/// The schemes in space know these, and nothing of the kinds of term. They read a gradient flux
/// between the nodes, and all others at the nodes. Without them, the capacity is 1 and the storage
/// u.
enum class Role { flux, diffusion, source, gradient_flux, capacity, storage };

constexpr Allowed allowed_in(Role role) {
  return role == Role::diffusion || role == Role::capacity ? Allowed::not_negative
                                                           : Allowed::finite;
}

/// Its expression knows what it reads, and its exact derivatives.
struct Term {
  Role role;
  int axis;  ///< 0 for a scalar
  Formula formula;
};

class Terms {
 public:
  void add(Role role, int axis, Formula formula) {
    list_.push_back({role, axis, std::move(formula)});
  }
  /// In place of all in that role, under their origin.
  void replace(Role role, int axis, Expression expression);

  void remove(Role role);

  /// Of all in that role; zero if there are none.
  Formula sum(Role role, int axis = 0) const;
  Formula flux(int axis) const { return sum(Role::flux, axis); }
  Formula diffusion(int axis) const { return sum(Role::diffusion, axis); }
  Formula source() const { return sum(Role::source); }

  /// Whether any term in that role depends on a variable, or is other than zero.
  bool reads(Role role, const std::string& variable) const;
  bool has(Role role) const;

  auto begin() { return list_.begin(); }
  auto end() { return list_.end(); }
  auto begin() const { return list_.begin(); }
  auto end() const { return list_.end(); }

 private:
  std::vector<Term> list_;
};

/// A key of [fields.NAME] that adds to the equation.
struct TermKind {
  enum Shape { scalar, vector, tensor };  ///< a tensor may also be its diagonal, or one formula

  const char* name;
  Shape shape;
  Reach reach;
  Allowed allowed;  ///< of a constant
  Role role;
  /// The term that a typed formula makes, for this field and axis; null for the formula itself.
  Expression (*term_of)(const Expression& typed, const std::string& field, int axis) = nullptr;
};

const std::vector<TermKind>& term_kinds();

}  // namespace kinemesh
