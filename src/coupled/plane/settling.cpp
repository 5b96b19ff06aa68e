#include "coupled/plane/settling.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "coupled/plane/system.hpp"
#include "coupled/solver.hpp"
#include "formula/sharp.hpp"
#include "kinemesh/error.hpp"

namespace kinemesh::plane {
namespace {

constexpr double round_length = 4;  // in units of tau
constexpr double tolerance = 1e-3;  // only the end of the way matters

double largest_shift(const Profile<double>& from, const Profile<double>& to) {
  double largest = 0;
  for (std::size_t n = 0; n < to.x.size(); ++n)
    largest = std::max(largest, std::hypot(to.x[n] - from.x[n], to.y[n] - from.y[n]));
  return largest;
}

/// Samples turn a jump into a ramp of half a uniform cell, on which the nodes can come to rest.
void blur_jumps(Given& given, const Domain& domain, double time) {
  const auto* formula = std::get_if<Formula>(&given.values);
  if (formula == nullptr ||
      !(may_jump(formula->expression, "x") || may_jump(formula->expression, "y")))
    return;
  const Extent extent{2 * domain.nodes.nx() - 1, 2 * domain.nodes.ny() - 1};
  const Numbering grid(extent);
  Profile<double> points;
  for (const int axis : {0, 1}) {
    for (int n = 0; n < grid.count(); ++n) {
      points.along(axis).push_back(domain.lower.at(axis) +
                                   domain.width(axis) * grid.index(n, axis) / (extent[axis] - 1));
    }
  }
  given.values = Samples{
      extent, coupled::KnownFields({given}, domain).checked(time, points.x, points.y).front()};
}

}  // namespace

// Each round starts by calibrating the monitor on the mesh so far.
Settling settle(coupled::Model model, double time, Profile<double> start, double steady_speed,
                const std::function<bool(double share)>& proceed) {
  for (Given& given : model.givens) blur_jumps(given, model.domain, time);
  model.frozen_time = time;
  model.mover.tau = 1;
  model.span = round_length;
  Settling result{std::move(start)};
  double share = 0;
  while (result.speed >= steady_speed) {
    System system(model, result.mesh, tolerance);
    coupled::Solver solver(system, {0, result.mesh}, round_length, round_length);
    try {
      while (solver.now().time < round_length) {
        solver.step_towards(round_length);
        if (!proceed(share)) return result;
      }
    } catch (const Failure&) {
      result.has_stalled = true;
      return result;
    }
    const Profile<double>& mesh = solver.now().profile;
    result.speed = largest_shift(result.mesh, mesh) / (round_length * model.domain.length());
    share = std::clamp(std::log(result.speed) / std::log(steady_speed), share, 1.0);
    result.mesh = mesh;
  }
  return result;
}

}  // namespace kinemesh::plane
