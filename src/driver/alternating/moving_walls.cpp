#include "driver/alternating/moving_walls.hpp"

#include <algorithm>
#include <cmath>

#include "kernels/core/mirror.hpp"
#include "kernels/geometry/chart.hpp"
#include "kernels/geometry/meshes.hpp"
#include "kernels/halo/ranks.hpp"
#include "kernels/pde/wall_gradients.hpp"
#include "pde/device_terms.hpp"
#include "problem/wall_rows.hpp"

namespace kinemesh {
namespace {

/// The components of what is found on the walls.
enum Found : int {
  found_speed,
  found_in_box,
  found_across = found_in_box + 2,     ///< the gradients of those two
  found_gradients = found_across + 4,  ///< of both shifted parameters
  found_site = found_gradients + 4,
  found_components = found_site + kernels::wall_site_components
};

/// The cubic through four of the values, whose places ascend. With a period, the last repeats the
/// first.
double cubic_at(const std::vector<double>& places, const double* values, double period, double at) {
  const int cells = static_cast<int>(places.size()) - 1;
  if (period > 0) at -= period * std::floor((at - places.front()) / period);
  const int points = std::min(4, cells + 1);
  const auto after =
      static_cast<int>(std::upper_bound(places.begin(), places.end(), at) - places.begin());
  const int first = period > 0 ? after - 2 : std::clamp(after - 2, 0, cells + 1 - points);
  const auto laps = [&](int n) { return period > 0 ? (n + cells) / cells - 1 : 0; };
  const auto place = [&](int n) { return places[n - laps(n) * cells] + laps(n) * period; };
  double sum = 0;
  for (int n = first; n < first + points; ++n) {
    double term = values[n - laps(n) * cells];
    for (int other = first; other < first + points; ++other)
      term *= other == n ? 1 : (at - place(other)) / (place(n) - place(other));
    sum += term;
  }
  return sum;
}

}  // namespace

MovingWalls::MovingWalls(const Problem& problem, std::unique_ptr<Mover> in_box)
    : problem_(problem),
      in_box_(std::move(in_box)),
      markers_(2 * kernels::wall_rows(problem.domain.nodes).nx() - 1),
      table_("moving_walls::table", {markers_, side_count}),
      present_(new_shape()),
      proposal_(new_shape()),
      earlier_rates_(present_.rates) {
  if (problem.grid) chart_.emplace(*problem.grid);
  const std::vector<std::string> names = problem.field_names();
  for (const std::optional<Formula>& speed : problem.wall_speeds)
    speeds_.emplace_back(std::vector{speed.value_or(Formula{}).expression}, names);
  const Extent rows = kernels::wall_rows(problem.domain.nodes);
  const auto fields = std::max(2, static_cast<int>(names.size()));
  values_ = Array<>("moving_walls::values", rows, fields);
  gradients_ = Array<>("moving_walls::gradients", rows, 2 * fields);
  found_ = Array<>("moving_walls::found", rows, found_components);
  if (problem.accuracy.order > 2) {
    wide_.emplace(problem.domain.nodes, problem.accuracy.order, shape_of(problem).periods);
    at_nodes_ = Array<>("moving_walls::at_nodes", problem.domain.nodes, 2 * fields);
    unused_ = Array<>("moving_walls::unused", rows, 4 * fields);
  }
  place(in_box_->parameters(), present_);
}

MovingWalls::Shape MovingWalls::new_shape() const {
  const Extent nodes = problem_.domain.nodes;
  const Table zeros(static_cast<std::size_t>(side_count) * markers_);
  return {zeros,
          zeros,
          {"moving_walls::in_box", nodes, 2},
          {"moving_walls::shifted", nodes, 2},
          {"moving_walls::mesh", nodes, 2}};
}

void MovingWalls::place(ConstField in_box, Shape& shape) {
  const Domain& box = problem_.domain;
  Mirror<double> table(table_);
  for (int side = 0; side < side_count; ++side)
    std::copy_n(&shape.shifts[side * markers_], markers_, table.row_to_write(side));
  table.push();
  kernels::copy_mesh(in_box, shape.in_box);
  kernels::shift_walls({table_, {box.lower[0], box.lower[1]}, box.widths()}, in_box, shape.shifted);
  box.halo().fill(shape.shifted);
  chart_ ? chart_->place(shape.shifted, shape.mesh) : kernels::copy_mesh(shape.shifted, shape.mesh);
}

void MovingWalls::gather(ConstField mesh, ConstField fields, Triple periods, Field values,
                         Field gradients) const {
  const Field sites = found_.slice(found_site, kernels::wall_site_components);
  kernels::gather_wall_sites(mesh, fields, sites, values, gradients);
  if (!wide_) return;
  const Field at_nodes = at_nodes_.slice(0, 2 * fields.components());
  wide_->gradients(mesh, fields, at_nodes, periods);
  kernels::gather_wall_sites(mesh, at_nodes, sites, gradients.slice(0, at_nodes.components()),
                             unused_);
}

MovingWalls::Table MovingWalls::rates_in(const State& state, const Shape& shape) const {
  const Domain& box = problem_.domain;
  const Extent nodes = box.nodes;
  const Field sites = found_.slice(found_site, kernels::wall_site_components);
  const Triple periods = box.halo().periods;
  gather(state.mesh, shape.in_box, periods, found_.slice(found_in_box, 2),
         found_.slice(found_across, 4));
  gather(state.mesh, shape.shifted, periods, values_.slice(0, 2), found_.slice(found_gradients, 4));
  gather(state.mesh, state.fields, {}, values_.slice(0, state.fields.components()), gradients_);
  for (int side = 0; side < side_count; ++side) {
    const Box row = found_.nodes().with(1, {side, side + 1});
    const Arguments arguments{state.time, sites, values_, gradients_};
    if (problem_.compiled_terms) {
      problem_.compiled_terms->evaluate_speed(row, arguments, found_.slice(found_speed));
    } else {
      speeds_[side].evaluate(row, arguments, found_.slice(found_speed));
    }
  }
  Mirror<const double> found(found_);
  found.pull();

  Table rates(shape.shifts.size());
  Table slopes(rates.size());
  for (int side = 0; side < side_count; ++side) {
    const std::optional<Formula>& speed = problem_.wall_speeds.at(side);
    if (!speed) continue;
    const int axis = side / 2;
    const int count = nodes[1 - axis];
    std::vector<double> at_nodes(3 * static_cast<std::size_t>(count));  // places, rates and slopes
    together(nodes, [&] {
      const Span own = nodes.owned()[1 - axis];
      for (int n = own.first; n < own.end && nodes.holds(static_cast<Side>(side)); ++n) {
        const auto vector = [&](int c) {
          return Vector{found.row(side, c)[n], found.row(side, c + 1)[n]};
        };
        const double outward = found.row(side, found_speed)[n];
        if (!std::isfinite(outward)) {
          const Vector site = vector(found_site);
          throw unusable(Allowed::finite, speed->origin, outward,
                         fmt::format("x = {:.6g}, y = {:.6g}", site.x, site.y), state.time);
        }
        // A wall is a level of the parameter that crosses it.
        const Vector rise = vector(found_across + 2 * axis);
        const Vector normal = wide_ ? ((side % 2 == 0 ? -1 : 1) / std::sqrt(dot(rise, rise))) * rise
                                    : vector(found_site + 2);
        const Vector across = vector(found_gradients + 2 * axis);
        const Vector along = vector(found_gradients + 2 * (1 - axis));
        const double slope = cross(normal, across) / cross(normal, along);
        at_nodes[n] = vector(found_in_box)[1 - axis];
        at_nodes[count + n] = outward * dot(normal, across - slope * along);
        at_nodes[2 * count + n] = slope;
      }
    });
    each_over_ranks<Sum>(nodes, at_nodes);
    const std::vector<double> places(at_nodes.begin(), at_nodes.begin() + count);
    const double period = nodes.periodic(1 - axis) ? box.width(1 - axis) : 0;
    for (int m = 0; m < markers_; ++m) {
      const double at = box.lower.at(1 - axis) + box.width(1 - axis) * m / (markers_ - 1);
      rates[side * markers_ + m] = cubic_at(places, &at_nodes[count], period, at);
      slopes[side * markers_ + m] = cubic_at(places, &at_nodes[2 * count], period, at);
    }
  }
  add_carriage(slopes, rates);
  return rates;
}

void MovingWalls::add_carriage(const Table& slopes, Table& rates) const {
  Vector corners[2][2];  // their velocities, by their ends along both axes
  for (int n = 0; n < 4; ++n) {
    const int ends[2] = {n % 2, n / 2};
    const int a = ends[0] * markers_ + ends[1] * (markers_ - 1);
    const int b = (2 + ends[1]) * markers_ + ends[0] * (markers_ - 1);
    corners[ends[0]][ends[1]] =
        (1 / (1 - slopes[a] * slopes[b])) *
        Vector{rates[a] + slopes[a] * rates[b], rates[b] + slopes[b] * rates[a]};
  }
  for (int side = 0; side < side_count; ++side) {
    const auto at_end = [&](int end) {
      return side / 2 == 0 ? corners[side % 2][end].y : corners[end][side % 2].x;
    };
    for (int m = 0; m < markers_; ++m) {
      const double share = m / (markers_ - 1.0);
      rates[side * markers_ + m] +=
          slopes[side * markers_ + m] * ((1 - share) * at_end(0) + share * at_end(1));
    }
  }
}

void MovingWalls::start_from(const State& state) {
  present_.rates = rates_in(state, present_);
  earlier_step_ = 0;
}

void MovingWalls::arrive_at(const State& state) { proposal_.rates = rates_in(state, proposal_); }

ConstField MovingWalls::propose(ConstField monitor, double step) {
  step_ = step;
  const double lead = earlier_step_ > 0 ? std::min(step / (2 * earlier_step_), 2.0) : 0;
  for (std::size_t n = 0; n < present_.shifts.size(); ++n) {
    const double rate = present_.rates[n];
    proposal_.shifts[n] = present_.shifts[n] + step * (rate + lead * (rate - earlier_rates_[n]));
  }
  place(in_box_->parameters_of(in_box_->propose(monitor, step)), proposal_);
  folds_ = !(kernels::jacobian_retained(present_.mesh, proposal_.mesh) > 0.05);
  return proposal_.mesh;
}

/// Against the trapezoidal rule.
double MovingWalls::error() const {
  double largest = 0;
  for (int n = 0; n < side_count * markers_; ++n) {
    const double way = step_ * (present_.rates[n] + proposal_.rates[n]) / 2;
    largest = std::max(largest, std::abs(proposal_.shifts[n] - present_.shifts[n] - way) /
                                    problem_.domain.width(n / markers_ / 2));
  }
  return largest;
}

void MovingWalls::accept() {
  in_box_->accept();
  earlier_rates_ = present_.rates;
  earlier_step_ = step_;
  std::swap(present_, proposal_);
}

void MovingWalls::require_room(double time) const {
  const Domain& box = problem_.domain;
  for (const int axis : {0, 1}) {
    for (int m = 0; m < markers_; ++m) {
      const double opening =
          present_.shifts[(2 * axis + 1) * markers_ + m] - present_.shifts[2 * axis * markers_ + m];
      if (opening < -0.999 * box.width(axis)) throw walls_meet(problem_, 2 * axis, time);
    }
  }
  if (box.symmetry == SymmetryKind::slab) return;
  const kernels::Interval radii = kernels::bounds(present_.mesh.slice(0));
  const auto moving = std::find_if(problem_.wall_speeds.begin(), problem_.wall_speeds.end(),
                                   [](const auto& speed) { return speed.has_value(); });
  if (radii.lowest < -1e-9 * radii.highest)
    throw wall_meets_axis(problem_, static_cast<int>(moving - problem_.wall_speeds.begin()), time);
}

void MovingWalls::keep(Checkpoint& checkpoint) {
  checkpoint.keep(*in_box_, present_.shifts, present_.rates, earlier_rates_, earlier_step_);
  if (checkpoint.restores()) place(in_box_->parameters(), present_);
}

}  // namespace kinemesh
