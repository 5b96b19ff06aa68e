#include "formula/summit.hpp"

#include <cmath>

#include "formula/scalar_program.hpp"

namespace kinemesh {
namespace {

using Patch = std::array<Enclosure, 3>;

constexpr int halvings = 40;

Enclosure bounds_on(const ScalarProgram& program, const Patch& patch) {
  return run(program.code(), patch[0], patch[1], patch[2]);
}

/// Keeps, along each axis in turn, the half on which the function may be larger.
Patch climb(const ScalarProgram& program, Patch patch) {
  for (int n = 0; n < 3 * halvings; ++n) {
    const Enclosure side = patch.at(n % 3);
    const double middle = (side.lowest + side.highest) / 2;
    Patch other = patch;
    patch.at(n % 3) = between(side.lowest, middle);
    other.at(n % 3) = between(middle, side.highest);
    if (bounds_on(program, other).magnitude() > bounds_on(program, patch).magnitude())
      patch = other;
  }
  return patch;
}

}  // namespace

Summit summit_of(const Expression& function, const Region& region) {
  const ScalarProgram program(function);
  const Domain& box = region.box;
  const Patch whole{between(box.lower[0], box.upper[0]), between(box.lower[1], box.upper[1]),
                    between(region.start, region.end)};
  const Patch top = climb(program, whole);
  const Enclosure heights = bounds_on(program, top);
  if (!heights.is_bounded()) return {};

  Summit summit{std::abs(heights.nearest_to_zero())};
  for (int axis = 0; axis < 3; ++axis) {
    const auto stays_high = [&](double share) {
      Patch aside = top;
      const double place = top.at(axis).lowest + share * whole.at(axis).width();
      aside.at(axis) = place;
      return place >= whole.at(axis).lowest && place <= whole.at(axis).highest &&
             bounds_on(program, aside).magnitude() >= summit.height / 2;
    };
    double share = std::ldexp(1.0, -halvings);
    while (share < 1 && (stays_high(share) || stays_high(-share))) share *= 2;
    summit.shares.at(axis) = share;
  }
  return summit;
}

}  // namespace kinemesh
