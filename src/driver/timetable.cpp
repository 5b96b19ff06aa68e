#include "driver/timetable.hpp"

#include <algorithm>
#include <cmath>

#include "formula/flashes.hpp"

namespace kinemesh {

Timetable::Timetable(const Problem& problem) : settings_(*problem.time) {
  const auto definitions = definitions_of(problem.givens);
  std::vector<Expression> drivers;
  for (const Unknown& unknown : problem.unknowns) {
    for_each_term(unknown, [&](const Formula& term) {
      drivers.push_back(term.expression.with(definitions));
    });
  }
  for (const std::optional<Formula>& speed : problem.wall_speeds) {
    if (speed) drivers.push_back(speed->expression.with(definitions));
  }
  // A coupled method solves for the given fields too.
  if (problem.is_coupled()) {
    for (const auto& [name, formula] : definitions) drivers.push_back(formula);
  }
  const Way way = settings_.way();
  landmarks_ = landmarks_in(drivers, "t", way, settings_.longest_step());
  if (!landmarks_.empty()) jumps_ = jumps_in(drivers, "t", way);

  const Region region = problem.region();
  const double unseen =
      std::min(settings_.longest_step(), settings_.span() / settings_.fewest_steps);
  const auto add_flashes = [&](const Formula& supply) {
    const std::vector<double> more =
        times_round_flashes(supply.expression.with(definitions), region, unseen, jumps_);
    landmarks_.insert(landmarks_.end(), more.begin(), more.end());
  };
  for (const Unknown& unknown : problem.unknowns) {
    add_flashes(unknown.terms.source());
    for (const BoundaryCondition& wall : unknown.boundary) {
      if (wall.kind != WallCondition::value) add_flashes(wall.data);
    }
  }
  std::sort(landmarks_.begin(), landmarks_.end());
}

double Timetable::sliver(double time) const {
  return 1e-10 * std::max(time - settings_.start, settings_.way().opening) + 1e-13 * std::abs(time);
}

std::optional<double> Timetable::beyond_jump(double time, double output) const {
  const std::optional<Jump> jump = next_jump(jumps_, time);
  if (!jump || time < jump->before - sliver(time)) return std::nullopt;
  return output < jump->after + sliver(output) ? output : jump->after;
}

double Timetable::next_stop(double time, double output) const {
  const auto next = std::upper_bound(landmarks_.begin(), landmarks_.end(), time + sliver(time));
  const double stop = next != landmarks_.end() && *next < output - sliver(output) ? *next : output;
  const std::optional<Jump> jump = next_jump(jumps_, time);
  return jump ? std::min(stop, jump->before) : stop;
}

double Timetable::horizon(double time) const {
  return !landmarks_.empty() && time < landmarks_.back() ? landmarks_.back()
                                                         : settings_.outputs.back();
}

double Timetable::last_jolt(double time) const {
  const auto next = std::lower_bound(landmarks_.begin(), landmarks_.end(), time);
  return next == landmarks_.begin() ? settings_.start : *std::prev(next);
}

}  // namespace kinemesh
