#include "problem/terms.hpp"

#include <algorithm>
#include <utility>

namespace kinemesh {

const std::vector<TermKind>& term_kinds() {
  static const std::vector<TermKind> table{
      {"flux", TermKind::vector, Reach::gradients, Allowed::finite, Role::flux},
      {"diffusion", TermKind::tensor, Reach::gradients, Allowed::not_negative, Role::diffusion},
      {"source", TermKind::scalar, Reach::hessians, Allowed::finite, Role::source},
      {"capacity", TermKind::scalar, Reach::gradients, Allowed::not_negative, Role::capacity},
      {"storage", TermKind::scalar, Reach::gradients, Allowed::finite, Role::storage},
  };
  return table;
}

void Terms::replace(Role role, int axis, Expression expression) {
  Formula formula{std::move(expression), sum(role, axis).origin};
  const auto is_replaced = [&](const Term& term) { return term.role == role && term.axis == axis; };
  list_.erase(std::remove_if(list_.begin(), list_.end(), is_replaced), list_.end());
  add(role, axis, std::move(formula));
}

void Terms::remove(Role role) {
  const auto is_removed = [&](const Term& term) { return term.role == role; };
  list_.erase(std::remove_if(list_.begin(), list_.end(), is_removed), list_.end());
}

Formula Terms::sum(Role role, int axis) const {
  Formula total;
  for (const Term& term : list_) {
    if (term.role != role || term.axis != axis) continue;
    const auto& [expression, origin] = term.formula;
    if (total.expression.constant() == 0.0) {
      total = term.formula;
    } else {
      total = {total.expression + expression, total.origin + " with " + origin};
    }
  }
  return total;
}

bool Terms::reads(Role role, const std::string& variable) const {
  return std::any_of(begin(), end(), [&](const Term& term) {
    return term.role == role && term.formula.expression.depends_on(variable);
  });
}

bool Terms::has(Role role) const {
  return std::any_of(begin(), end(), [&](const Term& term) {
    return term.role == role && term.formula.expression.constant() != 0.0;
  });
}

}  // namespace kinemesh
