// The Jacobian of the finite volumes is that of their residual, whatever the equations.
#include <cmath>
#include <random>

#include "curvilinear/chart.hpp"
#include "grid/mesh.hpp"
#include "kernels/core/mirror.hpp"
#include "kernels/halo/halo.hpp"
#include "pde/given_fields.hpp"
#include "pde/stage.hpp"
#include "tests/case/general_cases.hpp"
#include "tests/support/catch.hpp"

namespace kinemesh::test {
namespace {

/// Even between -1 and 1, with the seams joined.
Array<> noise(Extent nodes, int components, std::mt19937& engine) {
  std::vector<double> values(nodes.count() * components);
  for (double& value : values) value = std::uniform_real_distribution(-1.0, 1.0)(engine);
  Array<> array = upload("noise", nodes, values);
  kernels::join_seams(array);
  return array;
}

Array<> shaken_mesh(const Problem& problem, std::mt19937& engine) {
  Array<> mesh = uniform_mesh(problem.domain);
  if (problem.grid) kernels::copy(Chart(*problem.grid).nodes(), mesh);
  kernels::combine(1, mesh, 0.01, noise(mesh.extent(), 2, engine), mesh);
  problem.domain.halo().fill(mesh);
  return mesh;
}

TEST_CASE("the Jacobian of every kind of term and wall is exact") {
  const std::size_t number = GENERATE(range(0, 4));
  const int order = GENERATE(2, 4);
  CAPTURE(number, order);
  Problem problem = general_problems().at(number);
  problem.accuracy.order = order;
  if (order > order_limit_of(problem).order) return;
  const PdeSystem system = system_of(problem);
  const Extent nodes = system.nodes;
  const auto count = static_cast<int>(system.unknowns.size());
  std::mt19937 engine(number);

  const Array<> from = shaken_mesh(problem, engine);
  const Array<> to = shaken_mesh(problem, engine);
  MovingVolumes volumes(system);
  volumes.begin({0.1, 0.2, from, to});
  volumes.measure(0.4);
  volumes.integrate_areas(0.01);
  WallData walls(system);
  walls.choose_time(0.18, volumes.geometry().mesh);

  const GivenFields starts(problem.fields_at_start(), problem.domain);
  const Array<> start("start", nodes, starts.count());
  starts.evaluate(0.1, from, start);
  const Array<> fields = noise(nodes, starts.count(), engine);
  kernels::combine(0.05, fields, 1, start, fields);
  kernels::fill_ghosts(fields);
  const Array<> carried = noise(nodes, count, engine);
  const Stage stage{0.18, 0.07, volumes, walls, start, carried, fields};
  std::vector<double> units(count);
  for (int c = 0; c < count; ++c) units[c] = std::pow(3, c - 1);

  const auto equations = order > 2 ? make_wide_volumes(system) : make_finite_volumes(system);
  const Array<> product("product", nodes, count);
  const Array<> direction = noise(nodes, count, engine);
  equations->begin({0.1, from, start});
  equations->level(stage);
  equations->linearise(stage, units, true, product);
  equations->jacobian().apply(direction, product);

  constexpr double step = 1e-6;
  const auto residual_after = [&](double way) {
    for (int c = 0; c < count; ++c)
      kernels::combine(1, fields.slice(c), way * units[c], direction.slice(c), fields.slice(c));
    kernels::fill_ghosts(fields);
    Array<> residual("residual", nodes, count);
    equations->linearise(stage, units, false, residual);
    return residual;
  };
  const Array<> quotient = residual_after(-step);
  kernels::combine(0.5 / step, quotient, -0.5 / step, residual_after(2 * step), quotient);
  for (int c = 0; c < count; ++c) {
    CAPTURE(system.unknowns[c].name);
    const double size = kernels::bounds(product.slice(c)).magnitude();
    kernels::combine(1, quotient.slice(c), -1, product.slice(c), quotient.slice(c));
    CHECK(kernels::bounds(quotient.slice(c)).magnitude() < 1e-7 * size);
  }
}

}  // namespace
}  // namespace kinemesh::test
