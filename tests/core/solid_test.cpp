// Arrays, geometry, smoothing and the linear solver in three dimensions.
#include <Eigen/LU>
#include <cmath>
#include <numeric>

#include "kernels/geometry/derivatives.hpp"
#include "kernels/linear/diffusion.hpp"
#include "kernels/linear/product.hpp"
#include "kernels/movers/velocity/potential.hpp"
#include "linear/solver.hpp"
#include "linear/stencil_operator.hpp"
#include "monitor/smoother.hpp"
#include "tests/core/support.hpp"
#include "tests/support/catch.hpp"

namespace kinemesh::test {
namespace {

using Point = Eigen::Vector3d;
using Numbers = std::vector<double>;

Extent any_solid(Random& random, int most) {
  const Extent plane = random.extent(most);
  return {plane.nx(), plane.ny(), random.extent(most).nx()};
}

/// value(index, component) in the order of upload.
template <class Value>
Numbers tabulate(Extent nodes, int components, const Value& value) {
  Numbers values;
  for (int n = 0; n < components * static_cast<int>(nodes.count()); ++n) {
    const int row = n / nodes.nx();
    const int layer = row / nodes.ny();
    values.push_back(
        value(Point(n % nodes.nx(), row % nodes.ny(), layer % nodes.nz()), layer / nodes.nz()));
  }
  return values;
}

template <class Value>
Array<> field_of(Extent nodes, int components, const Value& value) {
  Array<> field = upload("test", nodes, tabulate(nodes, components, value));
  kernels::fill_ghosts(field);
  return field;
}

double distance(const Numbers& a, const Numbers& b) {
  const auto count = static_cast<Eigen::Index>(a.size());
  return largest(Plane::Map(a.data(), count, 1) - Plane::Map(b.data(), count, 1));
}

Eigen::Matrix3d near_identity(Random& random, double reach) {
  return Eigen::Matrix3d::Identity() + random.plane({3, 3}, -reach, reach).matrix();
}

Array<> affine_mesh(Extent nodes, const Eigen::Matrix3d& map) {
  return field_of(nodes, 3, [&](const Point& index, int c) { return (map * index)(c); });
}

TEST_CASE("Loops visit each node of a solid once, and no ghost") {
  Random random(GENERATE(range(0, 6)));
  const Extent nodes = any_solid(random, 40);
  const Array<> ones("test", nodes, 2);
  kernels::fill(1, ones);
  kernels::fill_ghosts(ones);
  CHECK(kernels::inner_product(ones, ones) == 2 * nodes.count());
  CHECK(kernels::bounds(ones, ones.padded_values()).lowest == 1);
  const Array<> height = field_of(nodes, 1, [](const Point& index, int) { return index.z(); });
  CHECK(kernels::mean(height) == Approx((nodes.nz() - 1) / 2.0));
  CHECK(kernels::bounds(height, height.inner()).highest == nodes.nz() - 2);
}

TEST_CASE("Derivatives of a quadratic are exact on a sheared solid mesh") {
  Random random(GENERATE(range(0, 4)));
  const Extent nodes = any_solid(random, 7);
  const Eigen::Matrix3d map = near_identity(random, 0.3);
  const Eigen::Matrix3d half = near_identity(random, 2);
  const Eigen::Matrix3d h = half + half.transpose();
  const Array<> mesh = affine_mesh(nodes, map);
  const Array<> fields = field_of(nodes, 2, [&](const Point& index, int c) {
    const Point x = map * index;
    return c == 0 ? x.dot(Point(1, 2, 3)) : x.dot(half * x);
  });
  const Array<> result("test", nodes, 12);
  kernels::gradients(mesh, fields, result);
  CHECK(distance(download(result.slice(0, 3)),
                 tabulate(nodes, 3, [](const Point&, int c) { return c + 1; })) < 1e-12);
  kernels::hessians(mesh, fields, result);
  const double entries[] = {h(0, 0), h(0, 1), h(1, 1), h(0, 2), h(1, 2), h(2, 2)};
  CHECK(distance(download(result.slice(6, 6)),
                 tabulate(nodes, 6, [&](const Point&, int c) { return entries[c]; })) < 1e-11);
}

TEST_CASE("No solid cell keeps less of its Jacobian on the way than is promised") {
  Random random(GENERATE(range(0, 20)));
  const Extent nodes(3, 3, 3);
  const Eigen::Matrix3d from = near_identity(random, 0.3);
  const Eigen::Matrix3d to = near_identity(random, 1.5);
  double least = 1;
  for (int n = 1; n <= 100; ++n)
    least = std::min(least, (from + n / 100.0 * (to - from)).determinant() / from.determinant());
  CHECK(kernels::smallest_jacobian(affine_mesh(nodes, to)) == Approx(to.determinant()));
  CHECK(std::min(1.0, kernels::jacobian_retained(affine_mesh(nodes, from),
                                                 affine_mesh(nodes, to))) <= least + 1e-12);
}

TEST_CASE("A half turn passes through a flat solid, and is refused") {
  const Extent nodes(3, 3, 3);
  const Array<> turned = affine_mesh(nodes, Point(-1, -1, 1).asDiagonal());
  CHECK(kernels::smallest_jacobian(turned) == 1);
  CHECK(kernels::jacobian_retained(affine_mesh(nodes, Eigen::Matrix3d::Identity()), turned) <= 0);
}

TEST_CASE("Smoothing damps a solid's cosine as each axis's passes do") {
  const Extent nodes(33, 21, 41);
  const Triple passes = GENERATE(Triple{1, 1, 1}, Triple{0, 4, 4}, Triple{40, 2, 60});
  const Point waves(M_PI / 32, 2 * M_PI / 20, 2 * M_PI / 40);
  const auto cosine = [&](const Point& index, int) {
    return (waves.array() * index.array()).cos().prod();
  };
  double damping = 1;
  for (int axis = 0; axis < 3; ++axis)
    damping *= std::pow(std::cos(waves(axis) / 2), 2 * passes.at(axis));
  const Array<> field = field_of(nodes, 1, cosine);
  Smoother(nodes, passes, 1).apply(field);
  const Numbers exact =
      tabulate(nodes, 1, [&](const Point& index, int) { return damping * cosine(index, 0); });
  CHECK(distance(download(field), exact) < (passes[0] > 8 ? 0.01 : 1e-13));
}

TEST_CASE("The weighted mean is Soheili and Ameri's along each axis") {
  Random random(GENERATE(range(0, 6)));
  Extent nodes = any_solid(random, 6);
  if (random.between(0, 1) < 0.5) nodes = {nodes.nx(), nodes.ny()};
  const Smoothing smoothing{{}, 0, 1 + nodes.nx() % 3, random.between(0.5, 3)};
  const auto rough = [](const Point& index, int) {
    return std::sin(index.dot(Point(7, 11, 5)) + index.squaredNorm());
  };
  const Numbers raw = tabulate(nodes, 1, rough);
  const Numbers exact = tabulate(nodes, 1, [&](const Point& centre, int) {
    const Numbers weights = tabulate(nodes, 1, [&](const Point& index, int) {
      const Point away = (index - centre).cwiseAbs();
      return away.maxCoeff() > smoothing.ip
                 ? 0
                 : std::pow(smoothing.gamma / (smoothing.gamma + 1), away.sum());
    });
    return std::inner_product(weights.begin(), weights.end(), raw.begin(), 0.0) /
           std::accumulate(weights.begin(), weights.end(), 0.0);
  });
  const Array<> field = field_of(nodes, 1, rough);
  Smoother(nodes, smoothing, 1).apply(field);
  CHECK(distance(download(field), exact) < 1e-14);
}

/// The matrix of the potential on a mesh, with w = share = 1.
struct PotentialMatrix {
  explicit PotentialMatrix(ConstField mesh)
      : shape{kernels::cells_of(mesh.extent())},
        coefficients("test", shape.nodes, shape.coefficients()) {
    const Array<float> share =
        upload("test", mesh.extent(), std::vector<float>(mesh.extent().count(), 1));
    const Array<float> conductivities("test", mesh.extent(), symmetric_entries(3));
    kernels::find_conductivities(mesh, 1, Weight::uniform, {{}, share}, conductivities);
    kernels::assemble_diffusion(conductivities, kernels::Unknowns::in_cells, 1 + 1e-6,
                                coefficients);
  }

  Stencil stencil() const { return {shape, coefficients}; }

  StencilShape shape;
  Array<> coefficients;
};

TEST_CASE("The potential's matrix is minus the Laplacian on a sheared solid mesh") {
  Random random(GENERATE(range(0, 4)));
  const Eigen::Matrix3d map = near_identity(random, 0.3);
  const Eigen::Matrix3d form = near_identity(random, 0.5);
  const PotentialMatrix matrix(affine_mesh(Extent(4, 4, 4), map));
  const Array<> potential = field_of(matrix.shape.nodes, 1, [&](const Point& cell, int) {
    const Point x = map * (cell - Point::Ones());
    return x.dot(form * x);
  });
  const Array<> product("test", matrix.shape.nodes);
  kernels::multiply(matrix.stencil(), potential, product);
  CHECK(download(product).at(13) == Approx(-2 * form.trace()).epsilon(1e-5));
}

TEST_CASE("The solid solver needs few iterations at any size and shape") {
  Random random(GENERATE(range(0, 8)));
  const Extent nodes = any_solid(random, 44);
  const Point stretch(std::exp(random.between(-2, 2)), 1, std::exp(random.between(-2, 2)));
  const PotentialMatrix matrix(
      affine_mesh(nodes, near_identity(random, 0.2) * stretch.asDiagonal()));
  const Extent cells = matrix.shape.nodes;
  const Array<> rhs = upload("test", cells, tabulate(cells, 1, [&](const Point& cell, int) {
                               return random.between(-1, 1) + cell.sum() / 10;
                             }));
  kernels::subtract_mean(rhs);
  const Numbers wanted = download(rhs);
  const Array<> solution("test", cells);
  StencilOperator prepared(matrix.stencil());
  prepared.prepare();
  const auto solver = make_bicgstab(matrix.shape.nodes, 1);
  const Convergence outcome = solver->solve(prepared, rhs, solution, {1e-8});
  CAPTURE(nodes.nx(), nodes.ny(), nodes.nz(), stretch.x(), stretch.z());
  CHECK(outcome.converged);
  CHECK(outcome.iterations <= 10);
  kernels::multiply(matrix.stencil(), solution, rhs);
  CHECK(distance(download(rhs), wanted) < 1e-6);
}

}  // namespace
}  // namespace kinemesh::test
