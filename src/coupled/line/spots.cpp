#include "coupled/line/spots.hpp"

#include <cmath>

namespace kinemesh::line {

Spots::Spots(const Model& model) : model_(model) {
  const MonitorSettings& monitor = model.monitor;
  if (monitor.density || monitor.alpha || monitor.contrast || monitor.beta == 0) return;
  const auto definitions = definitions_of(model.givens);
  std::vector<Expression> terms;
  for (const Unknown& unknown : model.unknowns) {
    for (const Formula& term : {unknown.terms.diffusion(0), unknown.terms.source()})
      terms.push_back(term.expression.with(definitions));
  }
  const double lower = model.domain.lower[0];
  const double upper = model.domain.upper[0];
  const double reach = (upper - lower) / 600;
  for (const double place : landmarks_in(terms, "x", {lower, upper}, (upper - lower) / 100)) {
    const double last = lasting_.empty() ? lower : lasting_.back().place;
    if (place > last + reach && place < upper - reach) lasting_.push_back({place, reach, 0});
  }
  for (Spot& spot : lasting_) spot.weight = (upper - lower) * std::min(0.5, 1.5 / lasting_.size());
  for (const int side : {0, 1}) {
    std::vector<Expression> values = wall_values_of(model.unknowns, side);
    for (Expression& value : values) value = value.with({{"x", side == 0 ? lower : upper}});
    wall_jumps_.at(side) = jumps_in(values, "t", model.way());
  }
}

/// A wall's pull grows over a fiftieth of the run, and ends when the jump itself takes over.
std::vector<Spots::Spot> Spots::at(double time) const {
  std::vector<Spot> spots = lasting_;
  const Domain& domain = model_.domain;
  for (const int side : {0, 1}) {
    const std::optional<Jump> jump = next_jump(wall_jumps_.at(side), time);
    const double nearness = jump ? 1 - (jump->after - time) / (model_.span / 50) : 0;
    if (nearness <= 0) continue;
    spots.push_back({(side == 0 ? domain.lower : domain.upper)[0], domain.width(0) / 6000,
                     3 * domain.width(0) * std::pow(nearness, 3)});
  }
  return spots;
}

/// The pull falls off as (1 + s^2)^(-3/2), and its mean over a cell is exact.
template <class Number>
void Spots::add_to(const Shape<Number>& shape, Column<Number>& monitor) const {
  for (const auto& [place, reach, weight] : at(shape.time)) {
    Column<Number> running;
    for (const Number& x : shape.nodes.x) {
      const Number s = (x - place) / reach;
      running.push_back(weight / 2 * s / sqrt(1 + s * s));
    }
    for (int j = 0; j < shape.links.cells; ++j)
      monitor[j] += (running[j + 1] - running[j]) / shape.widths[j];
  }
}

template void Spots::add_to(const Shape<double>&, Column<double>&) const;
template void Spots::add_to(const Shape<Dual>&, Column<Dual>&) const;

}  // namespace kinemesh::line
