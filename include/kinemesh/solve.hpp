// Solves a PDE that is given as a functor, on a moving mesh. docs/library.md is the guide.
#pragma once

#include <vector>

#include "kinemesh/detail/kernels.hpp"

namespace kinemesh {

/// Returns the start and each output. Throws InputError or Failure. A Pde has:
///
///     static constexpr int fields;
///     KOKKOS_FUNCTION PdeTerms terms(Event at, const Local* u, int field) const;
///     KOKKOS_FUNCTION double initial(Event at, int field) const;
///     KOKKOS_FUNCTION double boundary(Event at, Wall wall, int field) const;
///     WallCondition condition(Wall wall, int field) const;
///
/// It may also have any of these. The first stands in place of the other `boundary`.
///
///     KOKKOS_FUNCTION Real boundary(Event at, Wall wall, const Local* u, int field) const;
///     KOKKOS_FUNCTION double wall_gradient(Event at, Wall wall, int field) const;
///     KOKKOS_FUNCTION Inertia inertia(Event at, const Local* u, int field) const;
///     KOKKOS_FUNCTION Real curvature_source(Event, const Local*, const Hessian*, int field) const;
///     KOKKOS_FUNCTION Real wall_speed(Event at, Wall wall, const Local* u) const;
///     bool wall_moves(Wall wall) const;
///     bool is_algebraic(int field) const;
///     static constexpr bool is_axisymmetric;
template <class Pde>
std::vector<Output> solve(const Pde& pde, const Inputs& mesh, const Times& times,
                          const MoverOptions& options = {}, const Execution& execution = {}) {
  return detail::solve(detail::functor_of(pde, execution), mesh, times, options, execution);
}

/// The steady state, from `initial` as a guess.
template <class Pde>
Output solve_steady(const Pde& pde, const Inputs& mesh, const MoverOptions& options = {},
                    const Execution& execution = {}) {
  return detail::solve(detail::functor_of(pde, execution), mesh, std::nullopt, options, execution)
      .back();
}

}  // namespace kinemesh
