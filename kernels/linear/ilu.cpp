#include "kernels/linear/ilu.hpp"

#include <KokkosKernels_Handle.hpp>
#include <KokkosSparse_spiluk.hpp>
#include <KokkosSparse_sptrsv.hpp>
#include <algorithm>
#include <climits>

#include "kernels/linear/sparse.hpp"
#include "kinemesh/error.hpp"

namespace kinemesh::kernels {
namespace {

// The factors are worked through a diagonal of the mesh at a time, which is too little for threads.
#ifdef KOKKOS_ENABLE_SERIAL
using Execution = std::conditional_t<on_gpu, Space, Kokkos::Serial>;
#else
using Execution = Space;
#endif

template <class T>
using List = Kokkos::View<T*, Execution>;
using Handle =
    KokkosKernels::Experimental::KokkosKernelsHandle<int, int, double, Execution,
                                                     Space::memory_space, Space::memory_space>;

struct Triangle {
  List<int> starts;
  List<int> columns;
  List<double> values;
  Handle solver;

  void allocate(std::size_t rows, std::size_t entries) {
    starts = List<int>(labelled("ilu::starts"), rows + 1);
    columns = List<int>(labelled("ilu::columns"), entries);
  }

  void shrink_to(std::size_t entries) {
    Kokkos::resize(columns, entries);
    values = List<double>(labelled("ilu::values"), entries);
  }

  void plan(bool is_lower) {
    solver.create_sptrsv_handle(KokkosSparse::Experimental::SPTRSVAlgorithm::KINEMESH_ILU_SCHEDULE,
                                starts.size() - 1, is_lower);
    sparse::sptrsv_symbolic(&solver, starts, columns);
  }

  void solve(const List<double>& rhs, const List<double>& solution) {
    sparse::sptrsv_solve(&solver, starts, columns, values, rhs, solution);
  }
};

/// The most rows that are factored at once. Uncut, they grow with the side of the mesh, and their
/// work arrays as the nodes to the power 1.5.
constexpr int longest_level = KINEMESH_ILU_LEVELS_CAN_BE_CUT ? 32 : INT_MAX;

void cut_levels([[maybe_unused]] Handle& factoriser) {
#if KINEMESH_ILU_LEVELS_CAN_BE_CUT
  auto& plan = *factoriser.get_spiluk_handle();
  const auto whole = Kokkos::create_mirror_view_and_copy(Kokkos::HostSpace(), plan.get_level_ptr());
  const auto cut = Kokkos::create_mirror(plan.get_level_ptr());
  int count = 0;
  for (int level = 0; level < plan.get_num_levels(); ++level) {
    for (int first = whole(level); first < whole(level + 1); first += longest_level)
      cut(++count) = std::min(first + longest_level, whole(level + 1));
  }
  Kokkos::deep_copy(plan.get_level_ptr(), cut);
  plan.set_num_levels(count);
  plan.set_level_maxrows(std::min(plan.get_level_maxrows(), longest_level));
#endif
}

Extent countable(Extent nodes) {
  if (nodes.count() <= INT_MAX / stencil_points) return nodes;
  throw InputError("the solver \"ilu\" takes at most " + std::to_string(INT_MAX / stencil_points) +
                   " nodes; use \"multigrid\"");
}

}  // namespace

struct IncompleteLu::Factors {
  SparseBlock<Execution> matrix;
  List<double> vector;
  List<double> halfway;
  Handle factoriser;
  Triangle lower;
  Triangle upper;
  bool planned = false;

  explicit Factors(Extent nodes)
      : matrix(nodes),
        vector(labelled("ilu::vector"), nodes.count()),
        halfway(labelled("ilu::halfway"), nodes.count()) {}
};

IncompleteLu::IncompleteLu(Extent nodes) : factors_(std::make_unique<Factors>(countable(nodes))) {}
IncompleteLu::IncompleteLu(IncompleteLu&&) noexcept = default;
IncompleteLu::~IncompleteLu() = default;

void IncompleteLu::factor(ConstField block) {
  constexpr int fill_level = 1;
  Factors& f = *factors_;
  compress(block, f.matrix);
  if (!f.planned) {
    const std::size_t rows = f.vector.size();
    const std::size_t most_entries = 7 * rows;
    f.factoriser.create_spiluk_handle(
        KokkosSparse::Experimental::SPILUKAlgorithm::KINEMESH_ILU_SCHEDULE, rows, most_entries,
        most_entries);
    f.lower.allocate(rows, most_entries);
    f.upper.allocate(rows, most_entries);
    sparse::spiluk_symbolic(&f.factoriser, fill_level, f.matrix.starts, f.matrix.columns,
                            f.lower.starts, f.lower.columns, f.upper.starts, f.upper.columns);
    cut_levels(f.factoriser);
    f.lower.shrink_to(f.factoriser.get_spiluk_handle()->get_nnzL());
    f.upper.shrink_to(f.factoriser.get_spiluk_handle()->get_nnzU());
  }
  sparse::spiluk_numeric(&f.factoriser, fill_level, f.matrix.starts, f.matrix.columns,
                         f.matrix.values, f.lower.starts, f.lower.columns, f.lower.values,
                         f.upper.starts, f.upper.columns, f.upper.values);
  if (!f.planned) {
    f.lower.plan(true);
    f.upper.plan(false);
    f.planned = true;
  }
}

void IncompleteLu::solve(ConstField rhs, Field solution) {
  Factors& f = *factors_;
  double* vector = f.vector.data();
  for_each(
      "ilu::pack", rhs.nodes(),
      KOKKOS_LAMBDA(int i, int j, int) { vector[j * rhs.nx() + i] = rhs(i, j); });
  f.lower.solve(f.vector, f.halfway);
  f.upper.solve(f.halfway, f.vector);
  for_each(
      "ilu::unpack", rhs.nodes(),
      KOKKOS_LAMBDA(int i, int j, int) { solution(i, j) = vector[j * rhs.nx() + i]; });
}

std::size_t IncompleteLu::entries() const {
  return factors_->lower.values.size() + factors_->upper.values.size() - factors_->vector.size();
}

/// Node (i, j) waits for (i + 2, j - 1), so a level holds the nodes of one i + 3j.
double IncompleteLu::work_bytes(Extent nodes) {
  return 1.0 * sizeof(int) * std::min({(nodes.nx() + 2) / 3, nodes.ny(), longest_level});
}

}  // namespace kinemesh::kernels
