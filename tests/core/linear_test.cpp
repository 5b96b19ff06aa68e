#include <Eigen/SparseLU>

#include "kernels/core/algebra.hpp"
#include "kernels/core/mirror.hpp"
#include "kernels/halo/cut.hpp"
#include "kernels/halo/halo.hpp"
#include "kernels/linear/ilu.hpp"
#include "kernels/linear/product.hpp"
#include "linear/solver.hpp"
#include "linear/stencil_operator.hpp"
#include "tests/core/support.hpp"
#include "tests/support/catch.hpp"

namespace kinemesh::test {
namespace {

using Matrix = Eigen::SparseMatrix<double>;

template <class Visit>
void for_each_entry(Extent nodes, const Visit& visit) {
  for (int node = 0; node < static_cast<int>(nodes.count()); ++node) {
    for (int p = 0; p < stencil_points; ++p) {
      const int i = node % nodes.nx() + p % 3 - 1;
      const int j = node / nodes.nx() + p / 3 - 1;
      if (i >= 0 && i < nodes.nx() && j >= 0 && j < nodes.ny()) visit(node, j * nodes.nx() + i, p);
    }
  }
}

/// One random system, not symmetric and barely diagonally dominant, as a stencil and for Eigen.
struct System {
  StencilShape shape;
  Array<> coefficients;
  Matrix matrix;

  System(const StencilShape& wanted, Random& random, double stretch = 1) : shape(wanted) {
    const int count = static_cast<int>(shape.nodes.count());
    Planes planes(stencil_points * shape.blocks(), constant(shape.nodes, 0));
    for (int c = 0; c < shape.diagonal_blocks(); ++c) {
      Plane& diagonal = planes[shape.block(c) + point(0, 0)];
      diagonal = constant(shape.nodes, 0.05);
      for (int shift = 0; shift < shape.shifts(); ++shift) {
        for_each_entry(shape.nodes, [&](int row, int /*column*/, int p) {
          if (shift == 0 && p == point(0, 0)) return;
          const double strength = p == point(-1, 0) || p == point(1, 0) ? stretch : 1;
          const double value =
              shift == 0 ? -strength * random.between(0.2, 1) : random.between(-0.1, 0.1);
          planes[shape.block(c, shift) + p](row) = value;
          diagonal(row) += std::abs(value);
        });
      }
    }
    coefficients = on_device(planes);

    std::vector<Eigen::Triplet<double>> entries;
    for (int c = 0; c < shape.unknowns; ++c) {
      for (int shift = 0; shift < shape.shifts(); ++shift) {
        for_each_entry(shape.nodes, [&](int row, int column, int p) {
          entries.emplace_back(c * count + row, (c + shift) % shape.unknowns * count + column,
                               planes[shape.block(c, shift) + p](row));
        });
      }
    }
    matrix.resize(shape.unknowns * count, shape.unknowns * count);
    matrix.setFromTriplets(entries.begin(), entries.end());
  }

  Eigen::VectorXd random_rhs(Random& random) const {
    return random.plane({static_cast<int>(matrix.rows()), 1}, -1, 1).matrix();
  }
};

Array<> as_field(Extent nodes, const Eigen::VectorXd& vector) {
  return upload("vector", nodes, std::vector<double>(vector.begin(), vector.end()));
}

Eigen::VectorXd as_vector(ConstField field) {
  const std::vector<double> values = download(field);
  return Eigen::VectorXd::Map(values.data(), static_cast<Eigen::Index>(values.size()));
}

struct Solved {
  Convergence convergence;
  Eigen::VectorXd solution;
};

/// A Krylov method, with an operator whose coefficients can be exchanged.
struct Prepared {
  Prepared(const std::string& name, const System& system)
      : coefficients("coefficients", system.shape.nodes, system.shape.coefficients()),
        matrix({system.shape, coefficients},
               name == "multigrid" ? make_multigrid : make_incomplete_factors),
        krylov((name == "multigrid" ? make_bicgstab : make_conjugate_residuals)(
            system.shape.nodes, system.shape.unknowns)) {
    prepare(system);
  }

  void prepare(const System& system) {
    kernels::copy(system.coefficients, coefficients);
    matrix.prepare();
  }

  Array<> coefficients;
  StencilOperator matrix;
  std::unique_ptr<LinearSolver> krylov;
};

Solved solve(Prepared& solver, const System& system, const Eigen::VectorXd& rhs,
             const Tolerance& tolerance) {
  const Extent nodes = system.shape.nodes;
  const Array<> solution = as_field(nodes, Eigen::VectorXd::Constant(rhs.size(), 7));  // ignored
  kernels::copy(system.coefficients, solver.coefficients);
  const Convergence convergence =
      solver.krylov->solve(solver.matrix, as_field(nodes, rhs), solution, tolerance);
  return {convergence, as_vector(solution)};
}

void check_against_eigen(Prepared& solver, const System& system, Random& random) {
  const Eigen::VectorXd rhs = system.random_rhs(random);
  const Eigen::VectorXd direct = Eigen::SparseLU<Matrix>(system.matrix).solve(rhs);
  const Solved solved = solve(solver, system, rhs, {1e-12, 0, 1000});
  CHECK(solved.convergence.converged);
  CHECK((solved.solution - direct).norm() < 1e-9 * direct.norm());
}

}  // namespace

TEST_CASE("Both solvers agree with a direct solve") {
  const std::string name = GENERATE("multigrid", "ilu");
  const Extent nodes = GENERATE(values<Extent>(
      {{3, 3}, {4, 4}, {17, 17}, {16, 16}, {23, 14}, {3, 70}, {70, 3}, {33, 6}, {130, 5}}));
  const Coupling coupling = GENERATE(Coupling::shared, Coupling::separate, Coupling::full);
  const int unknowns = GENERATE(1, 2, 3);
  CAPTURE(name, nodes.nx(), nodes.ny(), coupling, unknowns);
  Random random(1);
  const System system({nodes, unknowns, coupling}, random);
  check_against_eigen(*std::make_unique<Prepared>(name, system), system, random);
}

TEST_CASE("The exact factors invert a matrix, with seams or a cut") {
  const unsigned seed = GENERATE(range(0U, 24U));
  Random random(seed);
  const Extent plain = random.extent(30);
  const int cut = seed % 6 == 4 ? plain.nx() / 3 : 0;
  const Extent nodes =
      plain.with_seam(0, seed % 6 % 2 == 1).with_seam(1, seed % 6 == 2 || seed % 6 == 3);
  const StencilShape shape{nodes, 1 + static_cast<int>(seed / 6), Coupling::full};
  CAPTURE(seed, nodes.nx(), nodes.ny());
  const auto noise = [&](int components) {
    Planes planes;
    while (components-- > 0) planes.push_back(random.plane(nodes, -1, 1));
    Array<> array("noise", nodes, static_cast<int>(planes.size()));
    kernels::copy(on_device(planes), array);
    kernels::join_seams(array);
    return array;
  };
  // Nothing makes the diagonal dominant. What reaches past a wall meets ghosts that are zero.
  const Array<> coefficients = noise(shape.coefficients());
  const Array<> wanted = noise(shape.unknowns);
  kernels::merge_across_cut(cut, 0.5, wanted);
  const Array<> rhs("rhs", nodes, shape.unknowns);
  kernels::multiply({shape, coefficients}, wanted, rhs);
  kernels::merge_across_cut(cut, 1, rhs);

  const auto factors = make_exact_factors(shape, cut);
  const Array<> found("found", nodes, shape.unknowns);
  factors->prepare({shape, coefficients});
  factors->apply(rhs, found);
  CHECK(distance(on_host(found), on_host(wanted)) < 1e-5);
}

TEST_CASE("The multigrid takes few iterations at any size where unknowns are coupled stiffly") {
  const int cells = GENERATE(8, 41, 160);
  CAPTURE(cells);
  // The rows of u - laplacian(v) and v + laplacian(u), with ghosts at the walls that are zero.
  const StencilShape shape{{cells + 1, cells + 1}, 2, Coupling::full};
  Planes rows(shape.coefficients(), constant(shape.nodes, 0));
  for (const int c : {0, 1}) {
    const double stiffness = (2 * c - 1) * cells * cells;
    rows[shape.block(c) + point(0, 0)] += 1;
    for_each_entry(shape.nodes, [&](int row, int /*column*/, int p) {
      if (p % 2 == 0) return;
      rows[shape.block(c, 1) + p](row) = stiffness;
      rows[shape.block(c, 1) + point(0, 0)](row) -= stiffness;
    });
  }
  const Array<> coefficients = on_device(rows);
  StencilOperator matrix({shape, coefficients});
  matrix.prepare();
  Random random(4);
  const Array<> rhs = on_device({random.plane(shape.nodes, 0, 1), random.plane(shape.nodes, 0, 1)});
  const Array<> solution("solution", shape.nodes, 2);
  const Convergence result = make_bicgstab(shape.nodes, 2)->solve(matrix, rhs, solution, {1e-9});
  CHECK(result.converged);
  CHECK(result.iterations <= 6);
}

TEST_CASE("A stiff periodic system is solved in few iterations at any size") {
  const int cells = GENERATE(2, 5, 32, 255);
  const bool periodic_j = GENERATE(false, true);
  CAPTURE(cells, periodic_j);
  const Extent nodes = Extent(cells + 1, cells + 1).with_seam(0).with_seam(1, periodic_j);
  // The rows of u - u_xx - u_yy, with ghosts at the walls that are zero.
  const double stiffness = cells * cells;
  Planes rows(stencil_points, constant(nodes, 0));
  for (const int p : {point(-1, 0), point(1, 0), point(0, -1), point(0, 1)}) rows[p] -= stiffness;
  rows[point(0, 0)] += 1 + 4 * stiffness;
  if (!periodic_j) rows[point(0, -1)].col(0) = rows[point(0, 1)].col(cells) = 0;

  Plane exact = Random(3).plane(nodes, 0, 1);
  exact.row(cells) = exact.row(0);
  if (periodic_j) exact.col(cells) = exact.col(0);
  Plane padded = constant({cells + 3, cells + 3}, 0);
  padded.block(1, 1, cells + 1, cells + 1) = exact;
  padded.row(0) = padded.row(cells);
  padded.row(cells + 2) = padded.row(2);
  padded.col(0) = padded.col(cells);
  padded.col(cells + 2) = padded.col(2);
  Plane image = constant(nodes, 0);
  for (int p = 0; p < stencil_points; ++p)
    image += rows[p] * padded.block(p % 3, p / 3, cells + 1, cells + 1);

  const Array<> coefficients = on_device(rows);
  const Array<> solution("solution", nodes);
  const Stencil matrix{{nodes}, coefficients};
  StencilOperator prepared(matrix);
  prepared.prepare();
  const auto solver = make_bicgstab(matrix.shape.nodes, 1);
  const std::vector<double> rhs(image.data(), image.data() + image.size());
  const Convergence result = solver->solve(prepared, upload("rhs", nodes, rhs), solution, {1e-13});
  CHECK(result.converged);
  CHECK(result.iterations <= 10);
  CHECK(distance(on_host(solution), {exact}) < 1e-6);
}

TEST_CASE("Both solvers take any size and anisotropy, and a new matrix") {
  const std::string name = GENERATE("multigrid", "ilu");
  const unsigned seed = GENERATE(range(0U, 20U));
  Random random(seed);
  const StencilShape shape{random.extent(45), 1 + static_cast<int>(seed % 2), Coupling::separate};
  CAPTURE(name, seed, shape.nodes.nx(), shape.nodes.ny());
  const System first(shape, random, std::pow(10, random.between(-2, 2)));
  const auto solver = std::make_unique<Prepared>(name, first);
  check_against_eigen(*solver, first, random);
  const System second(shape, random, std::pow(10, random.between(-2, 2)));
  solver->prepare(second);
  check_against_eigen(*solver, second, random);
}

TEST_CASE("A solver keeps its contract") {
  const std::string name = GENERATE("multigrid", "ilu");
  CAPTURE(name);
  Random random(2);
  const System system({{30, 21}, 2, Coupling::full}, random);
  const auto solver = std::make_unique<Prepared>(name, system);
  const Eigen::VectorXd rhs = system.random_rhs(random);

  SECTION("the true residual meets a relative limit, in any units") {
    const double unit = GENERATE(1e-20, 1.0, 1e20);
    const double limit = GENERATE(1e-2, 1e-8);
    CAPTURE(unit, limit);
    const Solved solved = solve(*solver, system, unit * rhs, {limit, 0});
    CHECK(solved.convergence.converged);
    CHECK((system.matrix * solved.solution / unit - rhs).norm() <= limit * rhs.norm());
  }
  SECTION("an absolute limit is a root mean square over the nodes") {
    const Solved solved = solve(*solver, system, rhs, {0, 1e-6});
    CHECK(solved.convergence.converged);
    CHECK((system.matrix * solved.solution - rhs).norm() <= 1e-6 * std::sqrt(30 * 21));
  }
  SECTION("zero gives zero") {
    const Solved solved = solve(*solver, system, 0 * rhs, {1e-8, 0});
    CHECK(solved.convergence.converged);
    CHECK(solved.solution.norm() == 0);
  }
  SECTION("too few iterations are reported") {
    const Convergence convergence = solve(*solver, system, rhs, {1e-12, 0, 1}).convergence;
    CHECK_FALSE(convergence.converged);
    CHECK(convergence.iterations == 1);
  }
  SECTION("a value that is not finite fails that solve, and not the next") {
    Eigen::VectorXd broken = rhs;
    broken[100] = GENERATE(as<double>(), NAN, INFINITY);
    CAPTURE(broken[100]);
    CHECK_FALSE(solve(*solver, system, broken, {1e-8, 0}).convergence.converged);
    solver->prepare(system);
    check_against_eigen(*solver, system, random);
  }
  SECTION("the preconditioner serves for a nearby matrix") {
    check_against_eigen(*solver, System(system.shape, random), random);
  }
}

TEST_CASE("Multigrid needs few iterations on Poisson's equation, at any size and anisotropy") {
  const Extent nodes = GENERATE(values<Extent>({{33, 33}, {100, 75}, {190, 258}}));
  const double stretch = GENERATE(1e-2, 1.0, 1e2);
  CAPTURE(nodes.nx(), nodes.ny(), stretch);
  Planes planes(stencil_points, constant(nodes, 0));
  const double laplacian[] = {0, -1, 0, -stretch, 2 + 2 * stretch, -stretch, 0, -1, 0};
  for_each_entry(nodes, [&](int row, int /*column*/, int p) { planes[p](row) = laplacian[p]; });
  const Array<> coefficients = on_device(planes);
  const Stencil matrix{{nodes}, coefficients};
  StencilOperator prepared(matrix);
  prepared.prepare();
  const auto solver = make_bicgstab(matrix.shape.nodes, 1);
  const Array<> solution("solution", nodes);
  CHECK(
      solver->solve(prepared, on_device({constant(nodes, 1)}), solution, {1e-8, 0, 10}).converged);
}

TEST_CASE("The incomplete factors have Huang's 13 points") {
  const Extent nodes = GENERATE(values<Extent>({{3, 3}, {7, 6}, {4, 9}, {102, 34}}));
  CAPTURE(nodes.nx(), nodes.ny());
  Random random(3);
  const System system({nodes}, random);
  const int count = static_cast<int>(nodes.count());

  // Gaussian elimination that drops everything outside the pattern.
  const auto kept = [&](int row, int column) {
    const int di = column % nodes.nx() - row % nodes.nx();
    const int dj = column / nodes.nx() - row / nodes.nx();
    const bool first_line = std::max(row, column) < nodes.nx();  // no line before it causes fill
    const bool fill = std::abs(di) == 2 && di * dj <= 0 && !first_line;
    return std::abs(dj) <= 1 && (std::abs(di) <= 1 || fill);
  };
  Eigen::MatrixXd factors = system.matrix;
  std::size_t entries = 0;
  for (int row = 0; row < count; ++row) {
    for (int k = 0; k < count; ++k) {
      if (!kept(row, k)) continue;
      ++entries;
      if (k >= row) continue;
      factors(row, k) /= factors(k, k);
      for (int column = k + 1; column < count; ++column) {
        if (kept(row, column)) factors(row, column) -= factors(row, k) * factors(k, column);
      }
    }
  }
  const Eigen::VectorXd rhs = system.random_rhs(random);
  const Eigen::VectorXd expected = factors.triangularView<Eigen::Upper>().solve(
      factors.triangularView<Eigen::UnitLower>().solve(rhs));

  kernels::IncompleteLu ilu(nodes);
  ilu.factor(system.coefficients);
  const Array<> solution("solution", nodes);
  ilu.solve(as_field(nodes, rhs), solution);
  CHECK(ilu.entries() == entries);
  CHECK((as_vector(solution) - expected).norm() < 1e-12 * expected.norm());
}

/// 1 + a times the fourth difference along j of a periodic field, which reads two ghosts. Its
/// preconditioner is the multigrid of a compact matrix.
class WideOperator : public Operator {
 public:
  static constexpr double weight = 3;

  explicit WideOperator(const Extent& nodes)
      : wide_("wide", nodes.with_ghosts(2)),
        coefficients_("coefficients", nodes, stencil_points),
        compact_({{nodes}, coefficients_}) {
    kernels::fill(1 + 4 * weight, coefficients_.slice(point(0, 0)));
    for (const int side : {-1, 1}) kernels::fill(-2 * weight, coefficients_.slice(point(0, side)));
    compact_.prepare();
  }

  void apply(ConstField x, Field product) const override {
    kernels::copy(x, wide_);
    kernels::join_seams(wide_);
    kernels::scale(1 + 6 * weight, x, product);
    for (const int offset : {-2, -1, 1, 2})
      kernels::combine(1, product, weight * (offset % 2 == 0 ? 1 : -4), wide_.rows(offset, x.ny()),
                       product);
  }
  void precondition(ConstField rhs, Field solution) override {
    compact_.precondition(rhs, solution);
  }

 private:
  Array<> wide_;
  Array<> coefficients_;
  StencilOperator compact_;
};

TEST_CASE("Both solvers take an operator that is wider than its preconditioner") {
  const Extent nodes = Extent(4, 25).with_seam(1);
  const double angle = 2 * M_PI * 5 / 24;
  const auto waves = [&](bool are_damped) {
    std::vector<double> values(nodes.count());
    for (std::size_t n = 0; n < values.size(); ++n) {
      const int j = static_cast<int>(n) / nodes.nx();
      for (const double k : {angle, 2 * angle})
        values[n] += std::sin(k * j) /
                     (are_damped ? 1 + WideOperator::weight * std::pow(2 * std::sin(k / 2), 4) : 1);
    }
    return upload("waves", nodes, values);
  };
  WideOperator matrix(nodes);
  const Array<> solution("solution", nodes);
  const auto solver = (GENERATE(true, false) ? make_bicgstab : make_conjugate_residuals)(nodes, 1);
  REQUIRE(solver->solve(matrix, waves(false), solution, {1e-12}).converged);
  CHECK(distance(on_host(solution), on_host(waves(true))) < 1e-10);
}

}  // namespace kinemesh::test
