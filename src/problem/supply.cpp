#include "problem/supply.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <optional>
#include <set>
#include <string>

#include "formula/summit.hpp"
#include "kernels/formula/instruction.hpp"

namespace kinemesh {
namespace {

double mean_of(const Summit& summit) {
  return summit.height * summit.shares[0] * summit.shares[1] * summit.shares[2];
}

/// The operand on whose size a term depends so steeply that a guess of it will not do, if any.
std::optional<Expression> critical_operand(const Expression& term) {
  switch (term.operation()) {
    case Operation::divide:
      return term.operands().back();
    case Operation::power:
      return term.operands().back().constant().value_or(0) > 0 ? std::nullopt : std::optional(term);
    case Operation::exp:
    case Operation::sinh:
    case Operation::cosh:
    case Operation::tan:
      return term;
    default:
      return std::nullopt;
  }
}

/// The order of the change that data which vary in time bring about in fields at zero. It rather
/// errs on the small side.
class Supply {
 public:
  Supply(const Problem& problem, const Region& region)
      : givens_(definitions_of(problem.givens)), region_(region) {
    for (const auto& [name, formula] : givens_) changes_[name] = summit(formula, region_).height;
    // A field that has been reached passes its change on to those that read it.
    for (bool spreads = true; spreads;) {
      spreads = false;
      for (const Unknown& unknown : problem.unknowns) {
        if (change_of(unknown.name) > 0) continue;
        changes_[unknown.name] = estimate(unknown);
        if (!(change_of(unknown.name) > 0)) continue;
        spreads = true;
        const auto* start = std::get_if<Formula>(&unknown.initial);
        if (start != nullptr && start->expression.constant() == 0.0) sized_.insert(unknown.name);
      }
    }
  }

  double change_of(const std::string& field) const {
    const auto found = changes_.find(field);
    return found == changes_.end() ? 0 : found->second;
  }

 private:
  /// With a number for each field and its slopes.
  Expression known(const Expression& term) const {
    std::map<std::string, Expression> numbers;
    for (const Expression& part : term.terms()) {
      if (is_field(part)) numbers.emplace(part.name(), change_of(part.name()));
    }
    return term.with(numbers);
  }

  /// Without its factors such as 1/(v + 1e-20), unless the size of v is known.
  Expression without_guesses(const Expression& term) const {
    const auto is_guess = [&](const Expression& part) {
      return is_field(part) && sized_.count(part.name()) == 0;
    };
    return term.rewritten([&](const Expression& part) -> std::optional<Expression> {
      const std::vector<Expression> read = critical_operand(part).value_or(0).terms();
      if (std::none_of(read.begin(), read.end(), is_guess)) return std::nullopt;
      return 0;
    });
  }

  Summit summit(const Expression& term, const Region& region) const {
    const auto is_read = [&](const auto& field) {
      return field.second > 0 && term.depends_on(field.first);
    };
    const bool varies =
        term.depends_on("t") || std::any_of(changes_.begin(), changes_.end(), is_read);
    return varies ? summit_of(known(without_guesses(term)), region) : Summit{};
  }

  double bound(const Expression& term) const { return magnitude_of(known(term), region_); }

  /// Of a term that adds to the field's rate, until that term itself or diffusion holds it back.
  double accumulated(const Unknown& unknown, const Expression& rate, const Region& region) const {
    const double span = region.end - region.start;
    const double unchecked = mean_of(summit(rate, region)) * span;
    if (!(unchecked > 0)) return 0;
    const Expression slope = rate.derivative(unknown.name);
    double decay = bound(slope) + bound(slope.with({{unknown.name, unchecked}}));
    for (int axis = 0; axis < region_.box.dimensions(); ++axis) {
      const Expression diffusion = unknown.terms.diffusion(axis).expression.with(givens_);
      decay +=
          bound(diffusion.with({{unknown.name, unchecked}})) / std::pow(region_.box.width(axis), 2);
    }
    return std::isfinite(unchecked * decay) ? unchecked / (1 + decay * span) : 0;
  }

  double through_wall(const Unknown& unknown, int side) const {
    const int axis = side / 2;
    const double depth = region_.box.width(axis);
    Region wall = region_;
    wall.box.lower.at(axis) = (side % 2 == 0 ? region_.box.lower : region_.box.upper).at(axis);
    wall.box.upper.at(axis) = wall.box.lower.at(axis);
    const BoundaryCondition& condition = unknown.boundary.at(side);
    if (condition.lender) return 0;
    const Expression data = condition.data.expression.with(givens_);
    if (condition.kind == WallCondition::flux) return accumulated(unknown, data / depth, wall);
    const double height = summit(data, wall).height;
    if (condition.kind == WallCondition::value || height == 0) return height;
    const double change = height / (1 / depth + bound(data.derivative(unknown.name)));
    return std::isfinite(change) ? change : 0;
  }

  double estimate(const Unknown& unknown) const {
    if (!unknown.has_plain_rate()) return 0;
    double change = accumulated(unknown, unknown.terms.source().expression.with(givens_), region_);
    for (int side = 0; side < 2 * region_.box.dimensions(); ++side)
      change = std::max(change, through_wall(unknown, side));
    return change;
  }

  std::map<std::string, Expression> givens_;
  Region region_;
  std::map<std::string, double> changes_;
  std::set<std::string> sized_;  ///< the fields that start at zero, so their change is their size
};

}  // namespace

std::vector<double> negligible_changes(const Problem& problem) {
  if (!problem.time) return std::vector<double>(problem.field_names().size());
  const TimeSettings& time = *problem.time;
  const Region run = problem.region();
  const Supply whole(problem, run);
  const Supply opening(problem, {run.box, run.start, run.start + time.first_interval()});
  const double steepest_power = std::pow(time.span() / time.first_interval(), 6);
  std::vector<double> changes;
  for (const std::string& field : problem.field_names()) {
    double change = whole.change_of(field);
    // What grows like a power of t matters from the first output on, however long the run.
    if (const double early = opening.change_of(field); early * steepest_power >= change)
      change = std::min(change, 1e6 * early);
    changes.push_back(1e-14 * change);
  }
  return changes;
}

}  // namespace kinemesh
