#include "problem/dispersion.hpp"

#include <algorithm>
#include <map>

#include "problem/uses.hpp"

namespace kinemesh {
namespace {

/// The highest derivative of each unknown in an equation.
using Orders = std::map<int, int>;

void raise(Orders& orders, int field, int order) { orders[field] = std::max(orders[field], order); }

Orders stated_orders(const Unknown& unknown, int own, const Uses& uses) {
  Orders orders;
  if (unknown.terms.has(Role::diffusion)) raise(orders, own, 2);
  for (const auto& [role, axis, formula] : unknown.terms) {
    const bool is_flux = role == Role::flux || role == Role::gradient_flux;
    if (!is_flux && role != Role::source) continue;
    for (const Use& use : uses.varying(formula.expression))
      raise(orders, use.unknown, use.order + (is_flux ? 1 : 0));
  }
  return orders;
}

/// Puts what an algebraic field stands for in its place.
void eliminate(int field, std::vector<Orders>& all) {
  const Orders own = all[field];
  if (own.count(field) == 0) return;
  for (Orders& orders : all) {
    const auto use = orders.extract(field);
    for (const auto& [other, order] : own) {
      if (use && other != field) raise(orders, other, use.mapped() + order - own.at(field));
    }
  }
}

}  // namespace

bool is_dispersive(const std::vector<Unknown>& unknowns) {
  const auto count = static_cast<int>(unknowns.size());
  const Uses uses(unknowns);
  std::vector<Orders> all(count);
  for (int c = 0; c < count; ++c) all[c] = stated_orders(unknowns[c], c, uses);
  for (int c = 0; c < count; ++c) {
    if (unknowns[c].is_algebraic) eliminate(c, all);
  }
  for (int c = 0; c < count; ++c) {
    if (unknowns[c].is_algebraic) continue;
    const int own = all[c][c];
    if (own > 2 && own % 2 == 1) return true;
    for (const auto& [other, order] : all[c]) {
      const Orders& back = all[other];
      const bool is_damped = back.count(other) > 0 && back.at(other) >= 2;
      if (order >= 2 && order > own && back.count(c) > 0 && !is_damped) return true;
    }
  }
  return false;
}

}  // namespace kinemesh
