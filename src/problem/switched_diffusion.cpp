#include "problem/switched_diffusion.hpp"

#include <cmath>
#include <set>

#include "formula/program.hpp"
#include "kernels/formula/instruction.hpp"

namespace kinemesh {
namespace {

/// The value at which a term switches, if it compares the field with a number.
std::optional<double> threshold_of(const Expression& term, const std::string& field) {
  const Operation operation = term.operation();
  const bool compares = operation == Operation::less || operation == Operation::less_equal;
  if (!compares && operation != Operation::sign) return std::nullopt;
  const Expression excess = term.operands().front() - (compares ? term.operands().back() : 0);
  const double slope = excess.derivative(field).constant().value_or(0);
  const std::optional<double> at_zero = excess.with({{field, 0}}).constant();
  return slope != 0 && at_zero ? std::optional(-*at_zero / slope) : std::nullopt;
}

/// A formula whose switches at `ends` stand as they do just above `lower`.
Expression settled(const Expression& whole, const std::string& field, const std::set<double>& ends,
                   double lower) {
  return whole.rewritten([&](const Expression& term) -> std::optional<Expression> {
    const std::optional<double> threshold = threshold_of(term, field);
    if (!threshold || ends.count(*threshold) == 0) return std::nullopt;
    const double away = 1 + std::abs(*threshold);
    return term.with({{field, *threshold + (*threshold <= lower ? away : -away)}});
  });
}

/// Not every switch is a jump: a power has one at zero.
bool jumps_at(const Expression& whole, const std::string& field, double threshold) {
  const auto limit = [&](double lower) {
    return settled(whole, field, {threshold}, lower).with({{field, threshold}});
  };
  return !limit(-HUGE_VAL).is_same_as(limit(threshold));
}

}  // namespace

std::set<double> values_of_jumps(const Expression& whole, const std::string& field) {
  std::set<double> values;
  for (const Expression& term : whole.terms()) {
    const std::optional<double> threshold = threshold_of(term, field);
    if (threshold && jumps_at(whole, field, *threshold)) values.insert(*threshold);
  }
  return values;
}

std::vector<Definition> split_switched_diffusion(Unknown& unknown) {
  const std::string& name = unknown.name;
  std::set<double> ends;
  for (const int axis : {0, 1})
    ends.merge(values_of_jumps(unknown.terms.diffusion(axis).expression, name));
  std::vector<Definition> parts;
  if (ends.empty()) return parts;
  ends.insert(HUGE_VAL);
  double lower = -HUGE_VAL;
  for (const double upper : ends) {
    const std::string part = "part " + std::to_string(parts.size()) + " of " + name;
    bool conducts = false;
    for (const int axis : {0, 1}) {
      const auto [whole, origin] = unknown.terms.diffusion(axis);
      const Expression piece =
          settled(whole, name, ends, lower).with({{name, Expression::variable(part)}});
      conducts = conducts || piece.constant() != 0.0;
      unknown.terms.add(Role::gradient_flux, axis,
                        {-piece * Expression::variable(gradient_names(part)[axis]), origin});
    }
    Expression held = Expression::variable(name);
    if (std::isfinite(lower)) held = call(Operation::max, held, lower);
    if (std::isfinite(upper)) held = call(Operation::min, held, upper);
    if (conducts) parts.push_back({part, {held, unknown.terms.diffusion(0).origin}});
    lower = upper;
  }
  for (const int axis : {0, 1}) unknown.terms.replace(Role::diffusion, axis, 0);
  return parts;
}

}  // namespace kinemesh
