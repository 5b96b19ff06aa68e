#include "formula/divergence.hpp"

#include <algorithm>
#include <cmath>

#include "formula/scalar_program.hpp"
#include "formula/sharp.hpp"
#include "kernels/formula/quadrature.hpp"

namespace kinemesh {
namespace {

/// Whether as much enters some rectangles as leaves them. Derivatives do not show the divergence at
/// a jump.
bool is_balanced(const std::vector<Expression>& flux, const std::vector<std::string>& fields,
                 const Region& region) {
  const Domain& box = region.box;
  const ScalarProgram parts[] = {ScalarProgram(flux[0], fields), ScalarProgram(flux[1], fields)};
  for (int n = 0; n < 32; n += 2) {
    const auto corner = [&](int along_x, int along_y) {
      return Vector{box.lower[0] + scattered(n + along_x, 0) * box.width(0),
                    box.lower[1] + scattered(n + along_y, 1) * box.width(1)};
    };
    const auto field = [&](int c) { return scattered(n + c, 3); };
    const auto through = [&](int axis, int side) {
      const Integrand<decltype(field)> integrand{
          parts[axis].code(), region.start + scattered(n, 2) * (region.end - region.start), field};
      const Vector from = axis == 0 ? corner(side, 0) : corner(0, side);
      const Vector to = axis == 0 ? corner(side, 1) : corner(1, side);
      return mean_along<8>(integrand, from, to, 1e-9) * (axis == 0 ? to.y - from.y : to.x - from.x);
    };
    const double flows[] = {through(0, 1), -through(0, 0), through(1, 1), -through(1, 0)};
    double net = 0;
    double gross = 0;
    for (const double flow : flows) {
      net += flow;
      gross += std::abs(flow);
    }
    if (std::abs(net) > 1e-5 * gross) return false;
  }
  return true;
}

}  // namespace

bool is_solenoidal(const std::vector<Expression>& flux, const std::vector<std::string>& fields,
                   const Region& region) {
  if (std::none_of(flux.begin(), flux.end(), varies_in_space)) return false;
  for (const Expression& part : flux) {
    if (!without_gradients(part, fields).is_same_as(part)) return false;
  }
  const Domain& box = region.box;
  const ScalarProgram first(flux.front().derivative("x"), fields);
  const Expression widening =
      static_cast<int>(box.symmetry) * flux.front() / Expression::variable("x");
  const bool is_slab = box.symmetry == SymmetryKind::slab;
  const ScalarProgram second(
      (flux.size() == 2 ? flux.back().derivative("y") : 0) + (is_slab ? 0 : widening), fields);
  constexpr int samples = 256;
  double divergence = 0;
  double size = 0;
  for (int n = 0; n < samples; ++n) {
    const auto value = [&](const ScalarProgram& program) {
      return run(program.code(), box.lower[0] + scattered(n, 0) * box.width(0),
                 box.lower[1] + scattered(n, 1) * box.width(1),
                 region.start + scattered(n, 2) * (region.end - region.start),
                 [&](int field) { return scattered(n + field, 3); });
    };
    divergence = std::fmax(divergence, std::abs(value(first) + value(second)));
    size = std::fmax(size, std::abs(value(first)));
  }
  const bool jumps = flux.size() == 2 && (may_jump(flux[0], "x") || may_jump(flux[1], "y"));
  return divergence <= 1e-8 * size && (!jumps || (is_slab && is_balanced(flux, fields, region)));
}

}  // namespace kinemesh
