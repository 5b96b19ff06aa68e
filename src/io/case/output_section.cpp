// What a run shows: [output], and `time.stop`.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/spelling.hpp"
#include "formula/sharp.hpp"
#include "formula/tokens.hpp"
#include "io/case/sections.hpp"

namespace kinemesh::case_file {
namespace {

constexpr int most_points = 10'000'000;

std::vector<double> even_points(const Domain& box, int axis, int count) {
  std::vector<double> points(count, box.upper.at(axis));
  for (int n = 0; n + 1 < count; ++n)
    points[n] = box.lower.at(axis) + box.width(axis) * n / (count - 1);
  return points;
}

/// The coordinate itself, or the wall's if it lies beyond that by rounding.
double within_reach(const Setting& setting, int axis, double at, const Problem& problem) {
  if (problem.has_moving_walls()) return at;
  const Domain box = problem.region().box;
  const double inside = std::clamp(at, box.lower.at(axis), box.upper.at(axis));
  if (std::abs(at - inside) > (problem.grid ? 0.02 : 1e-12) * box.width(axis)) {
    setting.fail(fmt::format("{} is not in the domain, [{}, {}]", at, box.lower.at(axis),
                             box.upper.at(axis)));
  }
  return inside;
}

void read_points(const Setting& points, Problem& problem) {
  const Domain box = problem.region().box;
  if (box.dimensions() == 3) points.fail("fields are sampled at points in 1D and 2D only");
  if (box.dimensions() == 2) {
    const std::vector<Setting> counts = points.for_each_axis(2);
    const int columns = counts[0].integer(2, most_points);
    problem.sample_points = even_points(box, 0, columns);
    problem.sample_rows = even_points(box, 1, counts[1].integer(2, most_points / columns));
  } else if (!points.is_list()) {
    problem.sample_points = even_points(box, 0, points.integer(2, most_points));
  } else {
    for (const Setting& item : points.list())
      problem.sample_points.push_back(within_reach(item, 0, item.number(), problem));
  }
}

/// A formula that gives one number for the whole domain.
Formula read_reading(const Setting& setting, const Names& names, const Problem& problem) {
  Formula formula = setting.formula(Reach::hessians, {}, with_gauges);
  std::set<std::string> read = formula.expression.variables();
  read.erase("t");
  for (std::size_t n = 0; n < names.gauges().size(); ++n) {
    const Gauge& gauge = names.gauges()[n];
    if (read.erase(gauge_name(n)) == 0 || gauge.kind != Gauge::probe) continue;
    for (int axis = 0; axis < problem.domain.dimensions(); ++axis)
      within_reach(setting, axis, gauge.place[axis], problem);
  }
  if (!read.empty()) {
    setting.fail(
        fmt::format("{0} differs from place to place; write integral({0}), maximum({0}), "
                    "minimum({0}) or at({0}, ...)",
                    *read.begin()));
  }
  if (problem.domain.dimensions() == 3) setting.fail("it is for 1D and 2D only");
  return formula;
}

void read_series(const Setting& setting, const Names& names, Problem& problem) {
  if (!setting.is_table()) setting.fail(R"-(expected a table, as in { mass = "integral(u)" })-");
  if (!problem.time && !problem.is_steady()) setting.fail("it needs [time] or an equation");
  for (const Setting& entry : Table(setting).entries()) {
    if (!is_identifier(entry.key()))
      entry.fail("a name has letters, digits and underscores, and no digit first");
    if (entry.key() == "time") entry.fail("the times are saved under that name; choose another");
    problem.watch.series.push_back({entry.key(), read_reading(entry, names, problem)});
  }
}

void read_saved(const Setting& setting, const Names& names, Problem& problem) {
  const std::vector<std::string> fields = problem.field_names();
  std::vector<std::string> defined;
  for (const Definition& definition : names.definitions()) defined.push_back(definition.name);
  std::vector<std::string>& saved = problem.watch.saved;
  for (const Setting& item : setting.list()) {
    const std::string name = item.text();
    if (std::count(fields.begin(), fields.end(), name) > 0) continue;  // it is saved anyway
    if (std::count(defined.begin(), defined.end(), name) == 0) {
      item.fail(fmt::format("\"{}\" is no name in [define]{}", name,
                            defined.empty() ? "" : "; " + spelling_advice(name, defined)));
    }
    item.formula(Reach::hessians);
    if (std::count(saved.begin(), saved.end(), name) == 0) saved.push_back(name);
  }
}

}  // namespace

void read_output(Table output, const Names& names, Problem& problem) {
  const Setting points = output["points"];
  const Setting series = output["series"];
  const Setting fields = output["fields"];
  output.refuse_unknown_keys();
  if (points.given()) read_points(points, problem);
  if (series.given()) read_series(series, names, problem);
  if (fields.given()) read_saved(fields, names, problem);
}

void read_stop(const Setting& setting, const Names& names, Problem& problem) {
  if (!setting.given()) return;
  const Formula condition = read_reading(setting, names, problem);
  const std::set<std::string> read = condition.expression.variables();
  if (!read.empty() && std::none_of(read.begin(), read.end(), [&](const std::string& name) {
        return may_jump(condition.expression, name);
      }))
    setting.fail(R"(expected a comparison, as in "maximum(u) > 1e6")");
  problem.watch.stop = {setting.text(), condition};
}

}  // namespace kinemesh::case_file
