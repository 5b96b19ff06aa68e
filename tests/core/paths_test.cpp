// One step of the generator, under densities for which the exact answer is known.
#include <Random123/philox.h>

#include <cmath>
#include <complex>

#include "kernels/core/algebra.hpp"
#include "movers/stochastic/generator_step.hpp"
#include "tests/core/support.hpp"
#include "tests/support/catch.hpp"

namespace kinemesh::test {
namespace {

/// With the domain's seams.
Array<> field_on(const Domain& domain, const Planes& planes) {
  Array<> field("test", domain.nodes, static_cast<int>(planes.size()));
  kernels::copy(on_device(planes), field);
  return field;
}

Array<> mesh_on(const Domain& domain, const Planes& planes) {
  Array<> mesh = field_on(domain, planes);
  domain.halo().fill(mesh);
  return mesh;
}

struct Trial {
  double error;  ///< the root mean square over the sites and both directions, in cells
  Sampling sampling;
};

/// The moves on the interfaces of 4x4 subdomains against the exact ones, which the walls make.
Trial compare_moves(const Domain& domain, SamplingSettings settings, const PathStep& step,
                    const Plane& density, const Planes& mesh, const Planes& exact) {
  settings.subdomains = {4, 4};
  const Decomposition cuts(domain.nodes, settings.subdomains, 1);
  Planes given = exact;
  for (const kernels::Node site : cuts.sites)
    given[0](site[0], site[1]) = given[1](site[0], site[1]) = 0;
  const Array<> moves = field_on(domain, given);
  const Array<> rho = field_on(domain, {density});
  kernels::fill_ghosts(rho);
  const Sampling sampling =
      InterfaceSampler(domain, settings, cuts).sample(step, rho, mesh_on(domain, mesh), moves);
  const Planes found = on_host(moves);
  const Plane squares = ((found[0] - exact[0]) / cell_of(domain).x).square() +
                        ((found[1] - exact[1]) / cell_of(domain).y).square();
  return {std::sqrt(squares.sum() / (2 * cuts.sites.size())), sampling};
}

/// Under a constant density this mode decays by exp(-8 pi^2 t).
Plane bump_on(const Planes& even, double height) {
  return height * (2 * M_PI * even[0]).sin() * (2 * M_PI * even[1]).sin();
}

Trial decay_of_bump(const SamplingSettings& settings, double height, bool periodic = false) {
  constexpr double duration = 0.001;
  const Domain domain{{0, 0}, {1, 1}, Extent(41, 41).with_seam(0, periodic).with_seam(1, periodic)};
  const Planes even = even_mesh(domain);
  const Plane bump = bump_on(even, height);
  const Plane move = std::expm1(-8 * M_PI * M_PI * duration) * bump;
  return compare_moves(domain, settings, {reach_of(duration, domain), 10, 0, 0},
                       constant(domain.nodes, 1), {even[0] + bump, even[1] + bump}, {move, move});
}

SamplingSettings with_paths(int paths, bool control_variate) {
  SamplingSettings settings;
  settings.paths = paths;
  settings.control_variate = control_variate;
  return settings;
}

}  // namespace

TEST_CASE("paths follow the decay of a bump to a thousandth of a cell") {
  const bool periodic = GENERATE(false, true);
  CHECK(decay_of_bump(with_paths(100'000, true), 0.05, periodic).error <= 0.001);
}

TEST_CASE("under an exponential density the whole mesh drifts uphill with its walls") {
  const bool control_variate = GENERATE(false, true);
  constexpr double duration = 0.004;
  const Vector slope{2, -3};  // of log(rho)
  const Domain domain{{0, 0}, {1, 0.5}, {21, 15}};
  const Planes even = even_mesh(domain);
  const Planes exact{constant(domain.nodes, duration * slope.x),
                     constant(domain.nodes, duration * slope.y)};
  const Trial trial = compare_moves(domain, with_paths(100'000, control_variate),
                                    {reach_of(duration, domain), 16, 0, 0},
                                    (slope.x * even[0] + slope.y * even[1]).exp(), even, exact);
  CHECK(trial.error <= (control_variate ? 0.001 : 0.008));
}

TEST_CASE("a path's noise is Box and Muller's transform of Random123's Philox") {
  const Domain domain{{0, 0}, {12, 12}, Extent(13, 13).with_seam(0).with_seam(1)};
  const PathStep step{{1, 1}, 14, 5, 3};
  SamplingSettings settings = with_paths(37, false);
  settings.seed = 99;
  const auto mean_walk = [&](std::uint32_t node) {
    std::complex<double> sum;
    for (std::uint32_t path = 0; path < 37; ++path) {
      for (std::uint32_t k = 1; k <= 14; ++k) {
        const auto bits = philox4x32_R(7, {{path, k - k % 4, node, 3}}, {{99, 5}}).v[k % 4];
        const auto angle = static_cast<std::int32_t>(bits << 20 | 1 << 20) * 0x1p-32 * M_PI;
        const auto normal = std::polar(std::sqrt(-2 * std::log((bits >> 11 | 1) * 0x1p-21)), angle);
        sum += bits % 2 == 0 ? normal : -std::conj(normal);
      }
    }
    return std::sqrt(2.0 / 14) * sum / 37.0;
  };
  Planes exact(2, constant(domain.nodes, 0));
  for (int node = 0; node < exact[0].size(); ++node) {
    exact[0](node) = mean_walk(node).real();
    exact[1](node) = mean_walk(node).imag();
  }
  CHECK(compare_moves(domain, settings, step, constant(domain.nodes, 1), even_mesh(domain), exact)
            .error <= 1e-4);
}

TEST_CASE("the error falls as one over the root of the paths, and the standard error tells it") {
  const int paths = GENERATE(50, 800, 12'800);
  // On a uniform torus a path scatters by the root of twice the reach, which is 1.6.
  const double expected = std::sqrt(2 * 1.6 / paths);
  const Trial trial = decay_of_bump(with_paths(paths, false), 0, true);
  CHECK(trial.error == Approx(expected).epsilon(0.1));
  CHECK(trial.sampling.standard_error >= expected);
  CHECK(trial.sampling.standard_error <= expected * (1 + 2 / std::sqrt(paths)));
}

TEST_CASE("the control variate saves more than nine paths in ten") {
  CHECK(decay_of_bump(with_paths(100, true), 0.05).error <
        decay_of_bump(with_paths(1000, false), 0.05).error);
}

TEST_CASE("a tolerance is met with fewer paths than its worst node needs everywhere") {
  SamplingSettings settings;
  settings.tolerance = 0.004;
  const Trial chosen = decay_of_bump(settings, 0.05);
  CHECK(chosen.sampling.standard_error <= settings.tolerance);
  CHECK(chosen.error <= settings.tolerance * 1.1);
  const int sites = 2 * 3 * 39 - 9;
  const int on_average = static_cast<int>(chosen.sampling.paths / sites);
  CHECK(decay_of_bump(with_paths(on_average, true), 0.05).sampling.standard_error >
        1.2 * settings.tolerance);
}

TEST_CASE("a step of any length on one domain follows the decay of a bump") {
  const double duration = GENERATE(1e-4, 1e-3, 1e-2, 3e-2, 0.1, 10.0);
  const Domain domain{{0, 0}, {1, 1}, {41, 41}};
  const Planes even = even_mesh(domain);
  const Plane bump = bump_on(even, 0.05);
  SamplingSettings undivided;
  undivided.subdomains = {1, 1};
  const Array<> moved("moved", domain.nodes, 2);
  GeneratorStep(domain, WallNodes::slide, undivided)
      .advance({reach_of(duration, domain), 1, 0, 0}, with_ghosts({constant(domain.nodes, 1)}),
               mesh_on(domain, {even[0] + bump, even[1] + bump}), moved);
  const double decay = std::exp(-8 * M_PI * M_PI * duration);
  CHECK(distance(on_host(moved), {even[0] + decay * bump, even[1] + decay * bump}) <=
        0.03 * (1 - decay) * largest(bump));
}

}  // namespace kinemesh::test
