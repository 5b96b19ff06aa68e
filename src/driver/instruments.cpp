#include "driver/instruments.hpp"

#include <algorithm>
#include <cfloat>
#include <cmath>
#include <utility>

#include "kernels/core/mirror.hpp"
#include "kernels/formula/instruction.hpp"
#include "kernels/geometry/locator.hpp"
#include "kernels/geometry/remap.hpp"
#include "kernels/geometry/summit.hpp"
#include "kernels/halo/halo.hpp"
#include "kernels/halo/ranks.hpp"

namespace kinemesh {
namespace {

/// In cells. The edges of a mesh cut across a curved wall.
constexpr double widest_gap = 0.05;

Expression margin_of(const Expression& condition) {
  const Operation relation = condition.operation();
  if (relation != Operation::less && relation != Operation::less_equal)
    return call(Operation::select, condition, 1, -1);
  return condition.operands().back() - condition.operands().front();
}

}  // namespace

Instruments::Instruments(const Problem& problem)
    : problem_(problem), names_(problem.field_names()) {
  const Watch& watch = problem.watch;
  const Extent nodes = problem.domain.nodes;
  for (const int axis : {0, 1})
    periods_[axis] = nodes.periodic(axis) && !problem.grid ? problem.domain.width(axis) : 0;
  if (problem.accuracy.order > 2 && !(watch.derived.empty() && watch.gauges.empty()))
    wide_.emplace(nodes, problem.accuracy.order, Triple{periods_.x, periods_.y});
  const WideDerivatives* wide = wide_ ? &*wide_ : nullptr;
  for (const Definition& definition : watch.derived) names_.push_back(definition.name);
  for (const Definition& definition : watch.derived)
    derived_.emplace_back(std::vector{definition.formula.expression}, names_, nodes, true, wide);
  if (!derived_.empty())
    extended_ = Array<>("instruments::fields", nodes, static_cast<int>(names_.size()));
  if (!derived_.empty() || !watch.gauges.empty())
    scratch_ = Array<>("instruments::values", nodes, std::max<int>(1, watch.gauges.size()));
  if (!watch.reads_each_step()) return;

  std::vector<Expression> outputs;
  std::vector<std::string> gauges;
  for (const Gauge& gauge : watch.gauges) {
    outputs.push_back(gauge.of);
    gauges.push_back(gauge_name(gauges.size()));
  }
  if (!outputs.empty()) {
    gauged_.emplace(outputs, names_, nodes, true, wide);
    volumes_.emplace(problem);
  }
  outputs.clear();
  for (const Definition& series : watch.series) outputs.push_back(series.formula.expression);
  outputs.push_back(watch.stop ? watch.stop->formula.expression : 0);
  outputs.push_back(margin_of(outputs.back()));
  readings_.emplace(outputs, gauges);
}

State Instruments::extended(const State& state) const {
  if (derived_.empty()) return state;
  const State result{state.time, state.mesh, extended_, state.parameters};
  int next = state.fields.components();
  kernels::copy(state.fields, extended_.slice(0, next));
  kernels::fill_ghosts(extended_);
  for (const Evaluator& evaluator : derived_) {
    const Field field = extended_.slice(next++);
    evaluator.evaluate(result, scratch_.slice(0));
    kernels::copy(scratch_.slice(0), field);
    kernels::fill_ghosts(field);
  }
  return result;
}

void Instruments::complete(const State& state, Snapshot& snapshot) const {
  const std::vector<std::string>& saved = problem_.watch.saved;
  if (saved.empty() && problem_.sample_rows.empty()) return;
  const State all = extended(state);
  for (int c = state.fields.components(); c < all.fields.components(); ++c)
    snapshot.fields.emplace_back(names_[c], download(all.fields.slice(c)));
  if (!problem_.sample_rows.empty()) sample(all, snapshot);
}

/// Each rank samples its own block, and the nearest has the say.
void Instruments::sample(const State& state, Snapshot& snapshot) const {
  const std::vector<double>& columns = snapshot.sample_points = problem_.sample_points;
  const std::vector<double>& rows = snapshot.sample_rows = problem_.sample_rows;
  const Extent grid(static_cast<int>(columns.size()), static_cast<int>(rows.size()));
  std::vector<double> places(2 * grid.count());
  for (std::size_t n = 0; n < grid.count(); ++n) {
    places[n] = columns[n % columns.size()];
    places[grid.count() + n] = rows[n / columns.size()];
  }
  const int count = state.fields.components();
  const Array<> found("instruments::samples", grid, count + 1);
  kernels::sample_with_gaps(state.mesh, state.fields, periods_, problem_.accuracy.patch_points(),
                            upload("instruments::places", grid, places), found);

  const std::vector<double> gaps = download(found.slice(count));
  std::vector<double> least = gaps;
  each_over_ranks<Min>(snapshot.nodes, least);
  for (int c = 0; c < count; ++c) {
    std::vector<double>& values = snapshot.samples.emplace_back(download(found.slice(c)));
    for (std::size_t n = 0; n < gaps.size(); ++n) {
      if (gaps[n] > least[n]) values[n] = -DBL_MAX;
      if (least[n] > widest_gap) values[n] = NAN;
    }
    each_over_ranks<Max>(snapshot.nodes, values);
  }
}

double Instruments::highest(Field values) const {
  return wide_ ? kernels::summit(values, problem_.accuracy.patch_points())
               : kernels::bounds(values).highest;
}

double Instruments::read(const Gauge& gauge, ConstField mesh, Field values) const {
  switch (gauge.kind) {
    case Gauge::integral:
      return kernels::weighted_sum(volumes_.value().of(mesh), values);
    case Gauge::maximum:
      return highest(values);
    case Gauge::minimum:
      kernels::scale(-1, values, values);
      return 0 - highest(values);
    case Gauge::probe:
      break;
  }
  const auto [value, gap] =
      kernels::probe(mesh, values, periods_, problem_.accuracy.patch_points(), gauge.place);
  return gap <= widest_gap ? value : NAN;
}

Instruments::Readings Instruments::read(const State& state) const {
  const std::vector<Gauge>& gauges = problem_.watch.gauges;
  std::vector<double> taken(gauges.size());
  if (gauged_) gauged_->evaluate(extended(state), scratch_);
  for (std::size_t n = 0; n < gauges.size(); ++n)
    taken[n] = read(gauges[n], state.mesh, scratch_.slice(static_cast<int>(n)));
  const std::size_t count = problem_.watch.series.size();
  std::vector<double> values(count + 2);
  readings_.value().evaluate(state.time, 1, taken.data(), values.data());
  const StopReading stop{std::abs(values[count]) > 0, values[count + 1]};
  values.resize(count);
  return {values, stop};
}

std::vector<FieldSummary> Instruments::summarise(const State& state, int order) const {
  std::vector<FieldSummary> fields;
  if (problem_.unknowns.empty()) return fields;
  Volumes volumes(problem_, order);
  const ConstField weights = volumes.of(state.mesh);
  for (int c = 0; c < static_cast<int>(problem_.unknowns.size()); ++c) {
    if (problem_.is_hidden(c)) continue;
    const ConstField u = state.fields.slice(c);
    const auto [lowest, highest] = kernels::bounds(u);
    fields.push_back({names_[c], lowest, highest, kernels::weighted_sum(weights, u)});
  }
  return fields;
}

// The Illinois form of false position.
double locate_stop(double length, StopReading at_start, StopReading at_end,
                   const std::function<StopReading(double length)>& after) {
  constexpr double precision = 1e-7;  // of the step
  const double near_zero = precision * (at_end.margin - at_start.margin);
  double ends[2] = {0, length};
  double margins[2] = {at_start.margin, at_end.margin};
  int moved = -1;
  for (int n = 0; n < 60 && ends[1] - ends[0] > precision * length; ++n) {
    const double share = margins[0] / (margins[0] - margins[1]);
    const double trial =
        ends[0] +
        (ends[1] - ends[0]) * (std::isfinite(share) ? std::clamp(share, 1e-4, 1 - 1e-4) : 0.5);
    const StopReading reading = after(trial);
    const int side = reading.holds ? 1 : 0;
    if (std::exchange(moved, side) == side) margins[1 - side] /= 2;
    ends[side] = trial;
    margins[side] = reading.margin;
    if (reading.holds && reading.margin <= near_zero) break;
  }
  if (moved == 0) after(ends[1]);
  return ends[1];
}

}  // namespace kinemesh
