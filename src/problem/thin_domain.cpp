#include "problem/thin_domain.hpp"

#include <algorithm>
#include <cmath>

namespace kinemesh {
namespace {

/// Whether diffusion crosses a cell so much sooner than it passes along it, that the slightest
/// slant of the cell would swamp the differences along it.
bool is_film(const Problem& problem, int along) {
  constexpr double thin = 50;
  const double aspect = problem.domain.spacing(along) / problem.domain.spacing(1 - along);
  const auto crosses_sooner = [&](const Unknown& unknown) {
    const auto lengthwise = unknown.terms.diffusion(along).expression.constant();
    const auto across = unknown.terms.diffusion(1 - along).expression.constant();
    if (lengthwise && across) return aspect * aspect * *across > thin * thin * *lengthwise;
    return across != 0.0;
  };
  const std::vector<Unknown>& unknowns = problem.unknowns;
  return aspect > thin &&
         (problem.compiled_terms || std::any_of(unknowns.begin(), unknowns.end(), crosses_sooner));
}

/// The proportions in which the monitor should see a cell. Ordinary ones are true. Extreme ones
/// rather tell of unlike units on the axes, which a diffusion with two values reveals.
double seen_aspect(const Problem& problem, double aspect) {
  const double ordinary = std::log(10);
  const double excess = std::abs(std::log(aspect)) - ordinary;
  double seen =
      excess <= 0 ? aspect : std::exp(std::copysign(std::max(ordinary - excess, 0.0), aspect - 1));
  for (const Unknown& unknown : problem.unknowns) {
    const double along_x = unknown.terms.diffusion(0).expression.constant().value_or(0);
    const double along_y = unknown.terms.diffusion(1).expression.constant().value_or(0);
    if (!(along_x > 0 && along_y > 0)) continue;
    const double isotropic = aspect * std::sqrt(along_y / along_x);
    if (std::abs(std::log(isotropic)) < std::abs(std::log(seen))) seen = isotropic;
  }
  return seen;
}

}  // namespace

void allow_for_thin_cells(Problem& problem) {
  MoverSettings& mover = problem.mover;
  if (!problem.method().is(MethodInfo::directional) || problem.domain.dimensions() != 2 ||
      problem.grid)
    return;
  const double aspect = problem.domain.spacing(0) / problem.domain.spacing(1);
  if (!problem.monitor.density && !problem.monitor.alpha)
    problem.monitor.stretch = aspect / seen_aspect(problem, aspect);
  for (const int along : {0, 1}) {
    if (!is_film(problem, along)) continue;
    if (mover.boundary == WallNodes::fixed || !mover.pins.empty()) {
      problem.monitor.stretch = 1;
    } else {
      mover.film_axis = along;
    }
  }
}

}  // namespace kinemesh
