#include "problem/waves.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "formula/probe.hpp"
#include "formula/program.hpp"
#include "kernels/formula/instruction.hpp"

namespace kinemesh {
namespace {

using Samples = std::vector<double>;

Expression variable(const std::string& name) { return Expression::variable(name); }

/// Not a number if any of them is none.
double largest_of(const std::vector<Samples>& lists) {
  double largest = 0;
  for (const Samples& samples : lists) {
    for (const double value : samples)
      largest = std::isnan(value) ? value : std::max(largest, std::abs(value));
  }
  return largest;
}

/// In each state in which both have a value, of which there must be one. A guard against a zero,
/// such as h + 1e-8, may be in the formulas.
bool agree(const Samples& a, const Samples& b) {
  int compared = 0;
  for (std::size_t n = 0; n < a.size(); ++n) {
    if (!std::isfinite(a[n] + b[n])) continue;
    if (std::abs(a[n] - b[n]) > 1e-4 * std::abs(a[n] + b[n]) + 1e-12 * largest_of({a}))
      return false;
    ++compared;
  }
  return compared > 0;
}

/// Looks into one system.
class Inquiry {
 public:
  Inquiry(const std::vector<int>& members, const std::vector<Unknown>& unknowns)
      : members_(members),
        unknowns_(unknowns),
        jacobian_(members, unknowns, {variable(normal_names[0]), variable(normal_names[1])}) {
    for (const int c : members) {
      for (const int axis : {0, 1}) fluxes_.push_back(unknowns[c].terms.flux(axis).expression);
    }
  }

  /// The rest of the Jacobian then obeys B^3 = sound^2 B.
  bool has_three_waves() const {
    if (members_.size() <= 2) return true;
    std::vector<Expression> vector;
    vector.reserve(members_.size());
    for (const int c : members_) vector.push_back(variable("change of " + unknowns_[c].name));
    const std::vector<Expression> once = jacobian_.rest_times(vector);
    std::vector<Expression> sides = jacobian_.rest_times(jacobian_.rest_times(once));
    const Expression squared_sound = jacobian_.squared_sound(true);
    for (const Expression& entry : once) sides.push_back(squared_sound * entry);
    const std::vector<Samples> values = probe(sides);
    return std::equal(values.begin(), values.begin() + once.size(), values.begin() + once.size(),
                      agree);
  }

  bool is_depth(int c) const {
    const std::string& name = unknowns_[c].name;
    const auto size_at = [&](const std::vector<Expression>& formulas, const Expression& depth) {
      std::vector<Expression> changed;
      changed.reserve(formulas.size());
      for (const Expression& formula : formulas) changed.push_back(formula.with({{name, depth}}));
      return largest_of(probe(changed));
    };
    const double usual = size_at(fluxes_, variable(name));
    const bool has_no_other_side =
        !(size_at(fluxes_, 1e-30) <= 1e3 * usual) || std::isnan(size_at(fluxes_, -1));
    if (!std::isfinite(usual) || !has_no_other_side) return false;
    // With nothing in it, its waves stay slow as it vanishes.
    const std::vector<Expression> speeds{at_rest(jacobian_.drift(), c),
                                         at_rest(jacobian_.squared_sound(true), c)};
    return size_at(speeds, least_depth) <= 2 * size_at(speeds, 1e-20);
  }

  bool sound_is_of(int depth) const {
    const Expression squared_sound = jacobian_.squared_sound(true);
    const std::vector<Samples> values = probe({squared_sound, at_rest(squared_sound, depth)});
    return agree(values[0], values[1]);
  }

  std::optional<Bed> bed_under(int depth, const Given& given, int number) const {
    const Expression h = variable(unknowns_[depth].name);
    const auto* formula = std::get_if<Formula>(&given.values);
    Bed bed{number, 0, std::vector<Vector>(members_.size())};
    for (std::size_t n = 0; n < fluxes_.size(); ++n) {
      const int axis = static_cast<int>(n % 2);
      const Expression push = unknowns_[members_[n / 2]].terms.source().expression.derivative(
          gradient_names(given.name)[axis]);
      if (fluxes_[n].depends_on(given.name)) return std::nullopt;
      const std::vector<Samples> values =
          probe({at_rest(fluxes_[n], depth).derivative(h.name()) / h, -push / h});
      const double gravity = bed.gravity[n / 2][axis] = values[0].front();
      if (bed.factor == 0 && gravity != 0) bed.factor = values[1].front() / gravity;
      const bool is_flat =
          formula != nullptr && !formula->expression.depends_on(axis == 0 ? "x" : "y");
      const auto is_always = [](const Samples& samples, double value) {
        return agree(samples, Samples(samples.size(), value));
      };
      if (!is_always(values[0], gravity) ||
          (!is_flat && !is_always(values[1], bed.factor * gravity)))
        return std::nullopt;
    }
    return bed.factor != 0 ? std::optional(bed) : std::nullopt;
  }

 private:
  /// With all fields of the system zero but one.
  Expression at_rest(const Expression& formula, int kept) const {
    std::map<std::string, Expression> zeros;
    for (const int c : members_) {
      if (c != kept) zeros[unknowns_[c].name] = 0;
    }
    return formula.with(zeros);
  }

  const std::vector<int>& members_;
  const std::vector<Unknown>& unknowns_;
  FluxJacobian jacobian_;
  std::vector<Expression> fluxes_;  ///< of each member along both axes
};

}  // namespace

FluxJacobian::FluxJacobian(const std::vector<int>& members, const std::vector<Unknown>& unknowns,
                           const std::array<Expression, 2>& normal) {
  for (const int row : members) {
    const Terms& terms = unknowns[row].terms;
    std::vector<Expression>& entries = rest_.emplace_back();
    for (const int column : members) {
      const std::string& name = unknowns[column].name;
      entries.push_back(normal[0] * terms.flux(0).expression.derivative(name) +
                        normal[1] * terms.flux(1).expression.derivative(name));
    }
    drift_ = drift_ + entries[rest_.size() - 1];
  }
  drift_ = (1.0 / static_cast<double>(members.size())) * drift_;
  for (std::size_t n = 0; n < rest_.size(); ++n)
    rest_[n][n] = members.size() == 1 ? 0 : rest_[n][n] - drift_;
}

// Real eigenvalues lie within sqrt(n - 1) standard deviations of their mean (Wolkowicz and Styan).
// Both come from traces, which no change of units alters.
Expression FluxJacobian::squared_sound(bool has_three_waves) const {
  Expression diagonal;
  Expression pairs;
  for (std::size_t row = 0; row < rest_.size(); ++row) {
    diagonal = diagonal + rest_[row][row] * rest_[row][row];
    for (std::size_t column = 0; column < row; ++column)
      pairs = pairs + rest_[row][column] * rest_[column][row];
  }
  return (has_three_waves ? 1 : 2 - 2.0 / static_cast<double>(rest_.size())) *
         (0.5 * diagonal + pairs);
}

std::vector<Expression> FluxJacobian::rest_times(const std::vector<Expression>& vector) const {
  std::vector<Expression> product;
  product.reserve(rest_.size());
  for (const std::vector<Expression>& row : rest_)
    product.push_back(std::inner_product(row.begin(), row.end(), vector.begin(), Expression()));
  return product;
}

Expression with_least_depth(const Expression& formula, const std::string& depth, double least) {
  return formula.with({{depth, call(Operation::max, variable(depth), least)}});
}

std::vector<std::vector<int>> linked_by_fluxes(const std::vector<Unknown>& unknowns) {
  const auto count = static_cast<int>(unknowns.size());
  std::vector<int> labels(count);
  std::iota(labels.begin(), labels.end(), 0);
  for (int c = 0; c < count; ++c) {
    for (int d = 0; d < count; ++d) {
      if (!unknowns[c].terms.reads(Role::flux, unknowns[d].name)) continue;
      const int merged = labels[d];  // copies, since std::replace takes references
      const int kept = labels[c];
      std::replace(labels.begin(), labels.end(), merged, kept);
    }
  }
  std::vector<std::vector<int>> groups(count);
  for (int c = 0; c < count; ++c) groups[labels[c]].push_back(c);
  groups.erase(std::remove(groups.begin(), groups.end(), std::vector<int>()), groups.end());
  return groups;
}

WaveSystem wave_system_of(const std::vector<int>& members, const std::vector<Unknown>& unknowns,
                          const std::vector<Given>& givens) {
  const Inquiry inquiry(members, unknowns);
  WaveSystem system{members, inquiry.has_three_waves()};
  system.is_upwind = std::all_of(members.begin(), members.end(),
                                 [&](int c) { return unknowns[c].scheme == Scheme::upwind; });
  const auto depth =
      std::find_if(members.begin(), members.end(), [&](int c) { return inquiry.is_depth(c); });
  if (depth == members.end()) return system;
  system.depth = *depth;
  system.sound_is_of_depth = inquiry.sound_is_of(*depth);
  for (int n = 0; n < static_cast<int>(givens.size()) && !system.bed; ++n)
    system.bed = inquiry.bed_under(*depth, givens[n], n);
  return system;
}

}  // namespace kinemesh
