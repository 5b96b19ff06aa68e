// Solves a PDE that is given as a functor, on a moving mesh. docs/library.md is the guide.
#pragma once

#include <Kokkos_Core.hpp>

#include "kinemesh/detail/functor.hpp"
#include "kinemesh/error.hpp"

namespace kinemesh {
namespace detail {

using DeviceSpace = Kokkos::DefaultExecutionSpace;

template <class Kernel>
void launch(const char* label, const Execution& execution, const Kernel& kernel) {
  const auto* instance = static_cast<const DeviceSpace*>(execution.instance());
  const int count = kernel.results.nx * kernel.results.ny;
  Kokkos::parallel_for(
      label, Kokkos::RangePolicy<DeviceSpace>(instance ? *instance : DeviceSpace(), 0, count),
      kernel);
}

/// The initial values of one field or, if `OnWall`, its data on one wall.
template <class Pde, bool OnWall>
struct DataKernel {
  Pde pde;
  Wall wall;
  int field;
  double time;
  Rows<const double> points;
  Rows<double> results;

  KOKKOS_INLINE_FUNCTION void operator()(int node) const {
    const int i = node % results.nx;
    const int j = node / results.nx;
    const Event at{points(i, j, 0), points(i, j, 1), time};
    results(i, j) = OnWall ? pde.boundary(at, wall, field) : pde.initial(at, field);
  }
};

template <class Pde>
struct TermsKernel {
  Pde pde;
  double time;
  Rows<const double> mesh;
  Rows<const double> fields;
  Rows<const double> gradients;
  Rows<double> results;

  KOKKOS_INLINE_FUNCTION void operator()(int node) const {
    using namespace layout;
    constexpr int count = Pde::fields;
    const int i = node % results.nx;
    const int j = node / results.nx;
    for (int varied = 0; varied < count; ++varied) {
      Local u[count];
      for (int c = 0; c < count; ++c)
        u[c] = {fields(i, j, c), gradients(i, j, 2 * c), gradients(i, j, 2 * c + 1)};
      u[varied].value.slopes[0] = u[varied].x.slopes[1] = u[varied].y.slopes[2] = 1;
      for (int c = 0; c < count; ++c) {
        const PdeTerms found = pde.terms(Event{mesh(i, j, 0), mesh(i, j, 1), time}, u, c);
        const Real terms[term_components] = {found.flux_x, found.flux_y, found.diffusion_x,
                                             found.diffusion_y, found.source};
        const int shift = (varied - c + count) % count;
        const int slopes = first_slope(count, c, shift);
        for (int n = 0; n < term_components; ++n) {
          results(i, j, term_components * c + n) = terms[n].value;
          results(i, j, slopes + n) = terms[n].slopes[0];
        }
        results(i, j, slopes + slope_by_gradient) = found.source.slopes[1];
        results(i, j, slopes + slope_by_gradient + 1) = found.source.slopes[2];
      }
    }
  }
};

template <bool OnWall, class Pde>
PointKernel data_of(const Pde& pde, Wall wall, int field, const Execution& execution) {
  return [=](double time, Rows<const double> points, Rows<double> results) {
    launch("kinemesh::functor::data", execution,
           DataKernel<Pde, OnWall>{pde, wall, field, time, points, results});
  };
}

}  // namespace detail

/// Returns the start and each output. Throws InputError or Failure. A Pde has:
///
///     static constexpr int fields;
///     KOKKOS_FUNCTION PdeTerms terms(Event at, const Local* u, int field) const;
///     KOKKOS_FUNCTION double initial(Event at, int field) const;
///     KOKKOS_FUNCTION double boundary(Event at, Wall wall, int field) const;
///     WallCondition condition(Wall wall, int field) const;
template <class Pde>
std::vector<Output> solve(const Pde& pde, const Inputs& mesh, const Times& times,
                          const MoverOptions& options = {}, const Execution& execution = {}) {
  using detail::Rows;
  const detail::Functor functor{
      Pde::fields,
      [&](int field) { return detail::data_of<false>(pde, Wall::left, field, execution); },
      [&](Wall wall, int field) { return pde.condition(wall, field); },
      [&](Wall wall, int field) { return detail::data_of<true>(pde, wall, field, execution); },
      [&](double time, Rows<const double> nodes, Rows<const double> fields,
          Rows<const double> gradients, Rows<double> results) {
        detail::launch("kinemesh::functor::terms", execution,
                       detail::TermsKernel<Pde>{pde, time, nodes, fields, gradients, results});
      }};
  return detail::solve(functor, mesh, times, options, execution);
}

}  // namespace kinemesh
