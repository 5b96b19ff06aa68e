#include "pde/wall_data.hpp"

#include <cmath>

#include "formula/evaluator.hpp"
#include "kernels/core/algebra.hpp"
#include "kernels/halo/halo.hpp"
#include "kernels/halo/ranks.hpp"

namespace kinemesh {
namespace {

/// A sample's weight in a stage: the stage's integral of that sample's Lagrange cubic.
double weight_in(const Tableau& tableau, int stage, int sample) {
  double coefficients[Tableau::stages] = {1};
  for (int other = 0; other < Tableau::stages; ++other) {
    if (other == sample) continue;
    const double gap = tableau.c.at(sample) - tableau.c.at(other);
    for (int power = Tableau::stages - 1; power >= 0; --power) {
      const double raised = power > 0 ? coefficients[power - 1] : 0;
      coefficients[power] = (raised - tableau.c.at(other) * coefficients[power]) / gap;
    }
  }
  double weight = 0;
  for (int power = 0; power < Tableau::stages; ++power)
    weight += coefficients[power] * tableau.integrated(stage, power);
  return weight;
}

Box row_of(int side, Extent nodes) { return {{0, nodes[1 - side / 2]}, {side, side + 1}}; }

/// In a corner, a value that another field has lent gives way if the other wall prescribes either
/// field in its own equation.
kernels::Walls walls_of(const Unknown& unknown, const PdeSystem& system) {
  kernels::Walls walls{{}, {}, system.cut, system.is_round};
  for (int side = 0; side < side_count; ++side) {
    const BoundaryCondition& condition = unknown.boundary.at(side);
    walls.conditions[side] = condition.kind;
    walls.moves[side] = system.moving_walls.at(side);
    for (int end = 0; condition.lender && end < 2; ++end) {
      for (const Unknown* field : {&unknown, &system.unknowns[*condition.lender]}) {
        const BoundaryCondition& other = field->boundary.at(2 * (1 - side / 2) + end);
        walls.yields[side][end] |= other.kind == WallCondition::value && !other.lender;
      }
    }
  }
  return walls;
}

}  // namespace

WallData::WallData(const PdeSystem& system)
    : tableau_(system.tableau()), unknowns_(system.unknowns), nodes_(system.nodes) {
  for (const Unknown& unknown : unknowns_) walls_.push_back(walls_of(unknown, system));
  for (int side = 0; side < side_count; ++side) {
    std::vector<Expression> data;
    for (const Unknown& unknown : unknowns_) {
      const BoundaryCondition& condition = unknown.boundary.at(side);
      data.push_back(condition.reads_fields ? 0 : condition.data.expression);
    }
    programs_.emplace_back(data);
  }
  const Extent rows = kernels::wall_rows(nodes_);
  const auto count = static_cast<int>(unknowns_.size());
  wall_nodes_ = Array<>("wall_data::nodes", rows, 2);
  for (Array<>& sample : samples_) sample = Array<>("wall_data::sample", rows, count);
  data_ = Array<>("wall_data::data", rows, count);
}

void WallData::begin(const TimeStep& step) {
  for (int n = 0; n < Tableau::stages; ++n) {
    const double time = step.start + tableau_.c.at(n) * step.length;
    kernels::gather_wall_nodes(step.from, step.to, tableau_.c.at(n), wall_nodes_);
    evaluate(time, samples_.at(n));
  }
}

void WallData::choose_time(double time, ConstField mesh) { choose_share({time, 0, mesh, mesh}, 0); }

void WallData::choose_share(const TimeStep& step, double share) {
  kernels::gather_wall_nodes(step.from, step.to, share, wall_nodes_);
  evaluate(step.start + share * step.length, data_);
}

void WallData::impose_values(double time, ConstField mesh, Field fields) {
  choose_time(time, mesh);
  for (int c = 0; c < data_.components(); ++c) {
    kernels::Walls walls = of(c);
    for (int side = 0; side < side_count; ++side) {
      if (!unknowns_[c].is_set_on(side)) walls.conditions[side] = WallCondition::none;
    }
    kernels::impose_prescribed(walls, fields.slice(c));
  }
  kernels::fill_ghosts(fields);
}

void WallData::evaluate(double time, Field sample) const {
  for (int side = 0; side < side_count; ++side) {
    if (!nodes_.holds(static_cast<Side>(side))) continue;
    programs_[side].evaluate(row_of(side, nodes_), {time, wall_nodes_}, sample);
    for (int c = 0; c < sample.components(); ++c) {
      if (const PointFunction& compiled = unknowns_[c].boundary.at(side).compiled)
        compiled(time, wall_nodes_.rows(side, 1), sample.slice(c).rows(side, 1));
    }
  }
  together(nodes_, [&] {
    if (!std::isfinite(kernels::bounds(sample).width())) check(time, sample);
  });
}

void WallData::check(double time, ConstField sample) const {
  for (int c = 0; c < sample.components(); ++c) {
    for (int side = 0; side < side_count; ++side) {
      if (!nodes_.holds(static_cast<Side>(side))) continue;
      require(Allowed::finite, unknowns_[c].boundary.at(side).data.origin, {time, wall_nodes_},
              sample.slice(c), row_of(side, nodes_));
    }
  }
}

void WallData::choose_stage(int stage) {
  if (stage == 0 || stage == Tableau::stages - 1) return kernels::copy(samples_.at(stage), data_);
  kernels::fill(0, data_);
  for (int n = 0; n < Tableau::stages; ++n) {
    kernels::combine(1, data_, weight_in(tableau_, stage, n), samples_.at(n), data_);
  }
}

kernels::Walls WallData::of(int unknown) const {
  kernels::Walls walls = walls_[unknown];
  walls.data = data_.slice(unknown);
  return walls;
}

}  // namespace kinemesh
