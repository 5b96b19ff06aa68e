// Each kernel, with the bytes that it must move and its arithmetic, both for one node.
#include <algorithm>
#include <functional>

#include "grid/mesh.hpp"
#include "grid/resampler.hpp"
#include "kernels/core/threads.hpp"
#include "kernels/linear/product.hpp"
#include "kernels/monitor/monitor.hpp"
#include "kernels/movers/mmpde/mmpde.hpp"
#include "kernels/pde/control_volumes.hpp"
#include "kernels/pde/finite_volumes.hpp"
#include "linear/multigrid.hpp"
#include "perf/benchmarks.hpp"
#include "perf/csr_product.hpp"
#include "perf/limits.hpp"
#include "perf/timing.hpp"

namespace kinemesh::perf {
namespace {

/// The arrays of one benchmark, and the loop that times it.
class Bench {
 public:
  Bench(benchmark::State& state, int side)
      : nodes{side, side}, mesh(uniform_mesh({{0, 0}, {1, 1}, nodes})), state_(state) {}

  Field field(int components, double value = 1) {
    const Field made = arrays_.emplace_back("bench", nodes, components);
    kernels::fill(value, made);
    return made;
  }

  Field monitor() {
    const Field identity = field(tensor_components);
    kernels::fill(0, identity.slice(1));
    return identity;
  }

  void assemble(ConstField monitor, Field coefficients, Field rhs) const {
    kernels::assemble_mmpde({{1, 1}, Balance::coefficients, WallNodes::slide, Motion::shift}, mesh,
                            monitor, 4, coefficients, rhs);
  }

  Stencil matrix(int unknowns) {
    const Field coefficients = field(stencil_points);
    assemble(monitor(), coefficients, field(2));
    return {{nodes, unknowns}, coefficients};
  }

  void time(double bytes, double flops, const std::function<void()>& kernel) {
    const int calls = std::max(1, static_cast<int>(1e5 / nodes.count()));
    kernel();
    double best = 1e300;
    while (state_.KeepRunning()) {
      const double seconds = seconds_of([&] {
        for (int n = 0; n < calls; ++n) kernel();
      });
      state_.SetIterationTime(seconds);
      best = std::min(best, seconds / calls);
    }
    state_.counters["nodes_a_second"] = static_cast<double>(nodes.count()) / best;
    state_.counters["bytes_a_node"] = bytes;
    state_.counters["flops_a_node"] = flops;
  }

  const Extent nodes;
  const Array<> mesh;

 private:
  benchmark::State& state_;
  std::vector<Array<>> arrays_;
};

constexpr double word = sizeof(double);
constexpr double single = sizeof(float);

void triad_bandwidth(Bench& bench) {
  constexpr int width = 4;  // components, so that it is as far from the cache as the kernels
  const Field a = bench.field(width), b = bench.field(width), c = bench.field(width);
  bench.time(3 * width * word, 2 * width, [&] { triad(b, c, a); });
}

void arithmetic(Bench& bench) {
  const Field values = bench.field(1, 0);
  bench.time(2 * word, polynomial_flops, [&] { polynomial(values); });
}

void monitor(Bench& bench) {
  const Field u = bench.field(1), tensor = bench.field(tensor_components);
  bench.time((6 + 6) * word, 55, [&] {
    kernels::add_slopes(bench.mesh, u, 1, kernels::Summand::first, tensor);
    kernels::monitor_from_slopes(kernels::Anisotropy::arclength, 1, tensor);
  });
}

void smoothing(Bench& bench) {
  const Field source = bench.monitor(), result = bench.monitor();
  bench.time(6 * word, 48, [&] { kernels::smooth(source, {0.25, 0.25}, result); });
}

void assembly(Bench& bench) {
  const Field tensor = bench.monitor(), coefficients = bench.field(stencil_points),
              rhs = bench.field(2);
  bench.time((5 + 11) * word, 190, [&] { bench.assemble(tensor, coefficients, rhs); });
}

void product(Bench& bench) {
  const Stencil matrix = bench.matrix(1);
  const Field x = bench.field(1), y = bench.field(1);
  bench.time(11 * word, 17, [&] { kernels::multiply(matrix, x, y); });
}

void sparse_product(Bench& bench) {
  bench.time(11 * word + 10 * sizeof(int), 17, csr_product(bench.matrix(1).coefficients));
}

/// Both colours, for x and y: the matrix, the right-hand side, the other colour and the result.
void smoother(Bench& bench) {
  const Stencil matrix = bench.matrix(2);
  Multigrid multigrid(matrix.shape);
  multigrid.prepare(matrix);
  multigrid.apply(bench.field(2), bench.field(2));
  const kernels::Level& level = multigrid.finest();
  bench.time((9 + 6) * single, 36, [&] {
    kernels::relax_lines(level.even, level.odd);
    kernels::relax_lines(level.odd, level.even);
  });
}

/// The sum over its steps, each on half the columns, on levels that add up to twice the finest.
void cycle(Bench& bench) {
  constexpr double solve = 3 + 4, restriction = 6 + 6, prolongation = 4, relaxation = 9 + 6;
  const Stencil matrix = bench.matrix(2);
  Multigrid multigrid(matrix.shape);
  multigrid.prepare(matrix);
  const Field rhs = bench.field(2), solution = bench.field(2);
  bench.time((solve + restriction + prolongation + 3 * relaxation) * single + 4 * (word + single),
             145, [&] { multigrid.apply(rhs, solution); });
}

void krylov_update(Bench& bench) {
  const Field solution = bench.field(2), residual = bench.field(2), direction = bench.field(2);
  const kernels::Iteration step{1e-9,           0.5,       bench.field(2),
                                bench.field(2), direction, bench.field(2)};
  bench.time(18 * word, 16,
             [&] { kernels::finish_iteration(step, solution, residual, direction); });
}

void pde_residual(Bench& bench) {
  const Field faces = bench.field(2 * kernels::face_components), residual = bench.field(1);
  const kernels::StageGeometry geometry{bench.mesh, faces, bench.field(1), bench.field(1)};
  const kernels::StageEquation equation{
      bench.field(1), bench.field(1), bench.field(1), bench.field(kernels::term_components), 1, 1};
  bench.time((faces.components() + 2 + 3 + kernels::term_components + 1) * word, 140,
             [&] { kernels::stage_residual(geometry, equation, residual); });
}

/// A mesh from a quarter of the cells each way, as in the two-level strategy.
void transfer(Bench& bench) {
  const Extent coarse{bench.nodes.nx() / 4 + 1, bench.nodes.ny() / 4 + 1};
  const Array<> source = uniform_mesh({{0, 0}, {1, 1}, coarse});
  const Resampler resampler(coarse, bench.nodes, 2, Filter::tent);
  const Field result = bench.field(2);
  bench.time(2 * (1.0 / 16 + 2.0 / 4 + 1) * word, 10, [&] { resampler.apply(source, result); });
}

}  // namespace

void add_kernel_benchmarks() {
  const std::pair<const char*, void (*)(Bench&)> kernels[] = {
      {"triad", triad_bandwidth},       {"arithmetic", arithmetic},     {"monitor", monitor},
      {"smoothing", smoothing},         {"assembly", assembly},         {"product", product},
      {"csr_product", sparse_product},  {"smoother", smoother},         {"v_cycle", cycle},
      {"krylov_update", krylov_update}, {"pde_residual", pde_residual}, {"transfer", transfer}};
  for (const int nodes : {cached_nodes, large_nodes}) {
    for (const auto& entry : kernels) {
      add(std::string("kernel/") + entry.first, nodes, [entry](benchmark::State& state, int side) {
        Bench bench(state, side);
        entry.second(bench);
      })->Iterations(nodes == large_nodes ? 20 : 200);
    }
  }
  add("one_thread/arithmetic", large_nodes, [](benchmark::State& state, int side) {
    const host::OneThread one_thread;
    Bench bench(state, side);
    arithmetic(bench);
  })->Iterations(5);
}

}  // namespace kinemesh::perf
