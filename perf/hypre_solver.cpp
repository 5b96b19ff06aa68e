#include <HYPRE_struct_ls.h>
#include <mpi.h>

#include <cstdlib>

#include "kernels/linear/stencil.hpp"
#include "perf/peers.hpp"
#include "perf/timing.hpp"

namespace kinemesh::perf {
namespace {

void start_hypre() {
  static const struct Library {
    Library() {
      setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);  // one rank needs no daemon
      MPI_Init(nullptr, nullptr);
      HYPRE_Init();
    }
    ~Library() {
      HYPRE_Finalize();
      MPI_Finalize();
    }
  } library;
}

/// The system in hypre's structured form.
class StructSystem {
 public:
  explicit StructSystem(HostSystem system) {
    upper_[0] = system.nodes.nx() - 1;
    upper_[1] = system.nodes.ny() - 1;
    HYPRE_StructGridCreate(MPI_COMM_SELF, 2, &grid_);
    HYPRE_StructGridSetExtents(grid_, lower_, upper_);
    HYPRE_StructGridAssemble(grid_);
    HYPRE_StructStencilCreate(2, stencil_points, &stencil_);
    for (int p = 0; p < stencil_points; ++p) {
      int offset[] = {p % 3 - 1, p / 3 - 1};
      HYPRE_StructStencilSetElement(stencil_, p, offset);
    }
    HYPRE_StructMatrixCreate(MPI_COMM_SELF, grid_, stencil_, &matrix);
    HYPRE_StructMatrixInitialize(matrix);
    for (int p = 0; p < stencil_points; ++p) {
      HYPRE_StructMatrixSetBoxValues(matrix, lower_, upper_, 1, &p,
                                     &system.coefficients[p * system.nodes.count()]);
    }
    HYPRE_StructMatrixAssemble(matrix);
    rhs = vector_of(system.rhs);
    solution = vector_of(std::vector<double>(system.nodes.count()));
  }

  ~StructSystem() {
    HYPRE_StructVectorDestroy(solution);
    HYPRE_StructVectorDestroy(rhs);
    HYPRE_StructMatrixDestroy(matrix);
    HYPRE_StructStencilDestroy(stencil_);
    HYPRE_StructGridDestroy(grid_);
  }
  StructSystem(const StructSystem&) = delete;
  StructSystem& operator=(const StructSystem&) = delete;

  void read_solution(double* values) {
    HYPRE_StructVectorGetBoxValues(solution, lower_, upper_, values);
  }

  HYPRE_StructMatrix matrix{};
  HYPRE_StructVector rhs{};
  HYPRE_StructVector solution{};

 private:
  HYPRE_StructVector vector_of(std::vector<double> values) {
    HYPRE_StructVector vector{};
    HYPRE_StructVectorCreate(MPI_COMM_SELF, grid_, &vector);
    HYPRE_StructVectorInitialize(vector);
    HYPRE_StructVectorSetBoxValues(vector, lower_, upper_, values.data());
    HYPRE_StructVectorAssemble(vector);
    return vector;
  }

  int lower_[2] = {0, 0};
  int upper_[2] = {0, 0};
  HYPRE_StructGrid grid_{};
  HYPRE_StructStencil stencil_{};
};

/// One V(1,1) cycle from zero.
HYPRE_StructSolver attach_cycle(HYPRE_StructSolver krylov, HypreCycle kind) {
  HYPRE_StructSolver cycle{};
  if (kind == HypreCycle::smg) {
    HYPRE_StructSMGCreate(MPI_COMM_SELF, &cycle);
    HYPRE_StructSMGSetMaxIter(cycle, 1);
    HYPRE_StructSMGSetTol(cycle, 0);
    HYPRE_StructSMGSetZeroGuess(cycle);
    HYPRE_StructBiCGSTABSetPrecond(krylov, HYPRE_StructSMGSolve, HYPRE_StructSMGSetup, cycle);
  } else {
    HYPRE_StructPFMGCreate(MPI_COMM_SELF, &cycle);
    HYPRE_StructPFMGSetMaxIter(cycle, 1);
    HYPRE_StructPFMGSetTol(cycle, 0);
    HYPRE_StructPFMGSetZeroGuess(cycle);
    HYPRE_StructBiCGSTABSetPrecond(krylov, HYPRE_StructPFMGSolve, HYPRE_StructPFMGSetup, cycle);
  }
  return cycle;
}

}  // namespace

Solution solve_by_hypre(const HostSystem& system, HypreCycle cycle) {
  start_hypre();
  StructSystem form(system);
  HYPRE_StructSolver krylov{};
  HYPRE_StructBiCGSTABCreate(MPI_COMM_SELF, &krylov);
  HYPRE_StructBiCGSTABSetTol(krylov, relative_tolerance);
  HYPRE_StructBiCGSTABSetMaxIter(krylov, 1000);
  HYPRE_StructSolver preconditioner = attach_cycle(krylov, cycle);

  Solution solution{std::vector<double>(system.nodes.count())};
  solution.seconds = seconds_of([&] {
    HYPRE_StructBiCGSTABSetup(krylov, form.matrix, form.rhs, form.solution);
    HYPRE_StructBiCGSTABSolve(krylov, form.matrix, form.rhs, form.solution);
  });
  HYPRE_StructBiCGSTABGetNumIterations(krylov, &solution.iterations);
  form.read_solution(solution.values.data());
  (cycle == HypreCycle::smg ? HYPRE_StructSMGDestroy : HYPRE_StructPFMGDestroy)(preconditioner);
  HYPRE_StructBiCGSTABDestroy(krylov);
  return solution;
}

}  // namespace kinemesh::perf
