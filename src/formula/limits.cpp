#include "formula/limits.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "formula/scalar_program.hpp"
#include "formula/sharp.hpp"

namespace kinemesh {
namespace {

/// An expression near one point, with arbitrary values for the fields that it reads.
class Approach {
 public:
  Approach(const Expression& expression, const Region& region, Vector point)
      : program_(with_sample_fields(expression)), region_(region), point_(point) {}

  /// The distance along an axis at which the value is closest to the limit. None if the point has
  /// a value of its own, or the limits from the directions along `axes` differ or do not exist.
  std::optional<double> offset(const std::vector<int>& axes) const {
    if (!std::isnan(at({0, 0}))) return std::nullopt;
    std::vector<Vector> ways;
    for (const int axis : axes) {
      for (const double end : {region_.box.upper.at(axis), region_.box.lower.at(axis)}) {
        if (end != 0) ways.push_back(axis == 0 ? Vector{end, 0} : Vector{0, end});
      }
    }
    if (axes.size() == 2) ways.push_back(ways.front() + 0.7 * ways.back());
    // The values settle until cancellation spoils them.
    double share = 1e-3;
    const auto change = [&](double from) {
      return std::abs(at(from * ways.front()) - at(from / 10 * ways.front()));
    };
    while (share > 1e-10 && change(share / 10) < change(share) / 2) share /= 10;
    double size = 0;
    for (const double far : {0.3, 0.03, 0.003}) size = std::fmax(size, std::abs(at(far * ways[0])));
    for (const Vector way : ways) {
      if (!(std::abs(at(share / 10 * way) - at(share * ways.front())) <= 1e-3 * size))
        return std::nullopt;
    }
    return share * (ways.front().x + ways.front().y);
  }

 private:
  static Expression with_sample_fields(const Expression& expression) {
    std::map<std::string, Expression> samples;
    for (const Expression& term : expression.terms()) {
      if (is_field(term))
        samples.emplace(term.name(), scattered(static_cast<int>(samples.size()), 3));
    }
    return expression.with(samples);
  }

  double at(Vector away) const {
    const double time = region_.start + scattered(0, 2) * (region_.end - region_.start);
    return run(program_.code(), point_.x + away.x, point_.y + away.y, time);
  }

  ScalarProgram program_;
  const Region& region_;
  Vector point_;
};

Expression nudged(const Expression& expression, const std::string& coordinate,
                  const Expression& distance, double offset) {
  const Expression is_near = call(Operation::less, distance, std::abs(offset));
  return expression.with(
      {{coordinate, call(Operation::select, is_near, offset, Expression::variable(coordinate))}});
}

/// Whether the term divides by something that vanishes at t = 0, or takes its logarithm.
bool is_singular_at_start(const Expression& term, const Region& region) {
  const Operation operation = term.operation();
  if (operation != Operation::divide && operation != Operation::power &&
      operation != Operation::log)
    return false;
  if (!term.depends_on("t")) return false;
  const Domain& box = region.box;
  return !std::isfinite(run(ScalarProgram(term).code(),
                            box.lower[0] + scattered(0, 0) * box.width(0),
                            box.lower[1] + scattered(0, 1) * box.width(1), 0.0));
}

/// A solution such as erf(x/sqrt(t)) is read a moment after t = 0, if it stays bounded till then.
Expression with_limit_at_start(const Expression& expression, const Region& region) {
  const std::vector<Expression> terms = expression.terms();
  if (region.start != 0 || region.box.dimensions() == 3 ||
      std::any_of(terms.begin(), terms.end(), is_field))
    return expression;
  const double moment = 1e-40 * region.end;
  const Expression later = call(Operation::max, Expression::variable("t"), moment);
  const Expression delayed = expression.rewritten([&](const Expression& term) {
    return is_singular_at_start(term, region) ? std::optional(term.with({{"t", later}}))
                                              : std::nullopt;
  });
  if (delayed.identity() == expression.identity()) return expression;
  const auto size_at = [&](double time) { return magnitude_of(delayed, {region.box, time, time}); };
  return std::isfinite(size_at(0)) && size_at(0) <= 1.01 * size_at(1e10 * moment) ? delayed
                                                                                  : expression;
}

}  // namespace

Expression with_limits_at_zero(Expression expression, const Region& region) {
  expression = with_limit_at_start(expression, region);
  const Domain& box = region.box;
  if (box.dimensions() == 3 || !varies_in_space(expression)) return expression;
  const auto spans_zero = [&](int axis) {
    return axis < box.dimensions() && box.lower.at(axis) <= 0 && box.upper.at(axis) >= 0;
  };
  const auto somewhere = [&](int axis) {
    return box.lower.at(axis) + scattered(0, axis) * box.width(axis);
  };
  const Expression x = Expression::variable("x");
  const Expression y = Expression::variable("y");
  for (const int axis : {0, 1}) {
    if (!spans_zero(axis)) continue;
    const Vector point = axis == 0 ? Vector{0, somewhere(1)} : Vector{somewhere(0), 0};
    const Expression& coordinate = axis == 0 ? x : y;
    if (const auto offset = Approach(expression, region, point).offset({axis}))
      expression = nudged(expression, coordinate.name(), call(Operation::abs, coordinate), *offset);
  }
  if (!spans_zero(0) || !spans_zero(1)) return expression;
  const auto offset = Approach(expression, region, {0, 0}).offset({0, 1});
  return offset ? nudged(expression, "x", call(Operation::hypot, x, y), *offset) : expression;
}

Expression with_first_jump_over(const Expression& expression, const Way& times) {
  if (!may_jump(expression, "t")) return expression;
  const std::vector<Jump> jumps = jumps_in({expression}, "t", times);
  if (jumps.empty() || jumps.front().before > times.start) return expression;
  return expression.with(
      {{"t", call(Operation::max, Expression::variable("t"), jumps.front().after)}});
}

Expression with_odd_powers(const Expression& expression, const std::vector<std::string>& fields) {
  return expression.rewritten([&](const Expression& term) -> std::optional<Expression> {
    if (term.operands().empty()) return std::nullopt;
    const Expression& base = term.operands().front();
    const double exponent = term.operation() == Operation::power
                                ? term.operands().back().constant().value_or(0)
                                : (term.operation() == Operation::sqrt ? 0.5 : 0);
    const auto is_read = [&](const std::string& field) { return base.depends_on(field); };
    if (exponent < 0 || exponent == std::floor(exponent) ||
        std::none_of(fields.begin(), fields.end(), is_read))
      return std::nullopt;
    const Expression mirrored = -call(Operation::power, -base, exponent);
    return call(Operation::select, call(Operation::less, 0, base), term,
                call(Operation::select, call(Operation::less, base, 0), mirrored, 0));
  });
}

}  // namespace kinemesh
