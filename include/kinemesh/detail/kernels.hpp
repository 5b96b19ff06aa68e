// The kernels that solve.hpp makes of a caller's functor. They may change in any release.
#pragma once

#include <Kokkos_Core.hpp>
#include <type_traits>

#include "kinemesh/detail/functor.hpp"

namespace kinemesh::detail {

/// Whether a Pde has the member that `Call` calls, with that result.
template <class Pde, template <class> class Call, class Result, class = void>
inline constexpr bool offers = false;
template <class Pde, template <class> class Call, class Result>
inline constexpr bool offers<Pde, Call, Result, std::void_t<Call<Pde>>> =
    std::is_same_v<std::decay_t<Call<Pde>>, Result>;

using Locals = const Local*;
using Hessians = const Hessian*;
template <class Pde>
using InertiaCall = decltype(std::declval<const Pde&>().inertia(Event{}, Locals{}, 0));
template <class Pde>
using CurvatureCall =
    decltype(std::declval<const Pde&>().curvature_source(Event{}, Locals{}, Hessians{}, 0));
template <class Pde>
using RobinCall = decltype(std::declval<const Pde&>().boundary(Event{}, Wall{}, Locals{}, 0));
template <class Pde>
using SecondCall = decltype(std::declval<const Pde&>().wall_gradient(Event{}, Wall{}, 0));
template <class Pde>
using SpeedCall = decltype(std::declval<const Pde&>().wall_speed(Event{}, Wall{}, Locals{}));
template <class Pde>
using AlgebraicCall = decltype(std::declval<const Pde&>().is_algebraic(0));
template <class Pde>
using AxisymmetricMember = decltype(Pde::is_axisymmetric);

template <class Kernel>
void launch(const char* label, const Execution& execution, const Rows<double>& points,
            const Kernel& kernel) {
  using Space = Kokkos::DefaultExecutionSpace;
  const auto* instance = static_cast<const Space*>(execution.instance());
  Kokkos::parallel_for(
      label, Kokkos::RangePolicy<Space>(instance ? *instance : Space(), 0, points.nx * points.ny),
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
    if constexpr (OnWall) {
      results(i, j) = pde.boundary(at, wall, field);
    } else {
      results(i, j) = pde.initial(at, field);
    }
  }
};

template <bool OnWall, class Pde>
PointKernel data_of(const Pde& pde, Wall wall, int field, const Execution& execution) {
  return [=](double time, Rows<const double> points, Rows<double> results) {
    launch("kinemesh::functor::data", execution, results,
           DataKernel<Pde, OnWall>{pde, wall, field, time, points, results});
  };
}

template <class Pde>
struct TermsKernel {
  static constexpr int count = Pde::fields;

  Pde pde;
  Evaluation asked;

  KOKKOS_INLINE_FUNCTION void operator()(int node) const {
    const int i = node % asked.results.nx;
    const int j = node / asked.results.nx;
    for (int varied = 0; varied < count; ++varied) {
      Local u[count];
      read(i, j, u);
      u[varied].value.slopes[0] = u[varied].x.slopes[1] = u[varied].y.slopes[2] = 1;
      for (int c = 0; c < count; ++c) {
        const Point point{i, j, {asked.points(i, j, 0), asked.points(i, j, 1), asked.time},
                          u, c, varied};
        asked.site == layout::Site::walls ? write_on_wall(point) : write_terms(point);
      }
    }
  }

 private:
  struct Point {
    int i;
    int j;
    Event at;
    const Local* u;
    int equation;
    int varied;
  };

  KOKKOS_INLINE_FUNCTION void read(int i, int j, Local* u) const {
    for (int c = 0; c < count; ++c)
      u[c] = {asked.fields(i, j, c), asked.gradients(i, j, 2 * c),
              asked.gradients(i, j, 2 * c + 1)};
  }

  /// The slopes are the derivatives from `first_by` on.
  KOKKOS_INLINE_FUNCTION void write(const Point& point, int term, const Real& found,
                                    int first_by = 0) const {
    const int* slots = asked.slots[point.varied * count + point.equation].of[term];
    if (slots[0] >= 0 && first_by == 0) asked.results(point.i, point.j, slots[0]) = found.value;
    for (int n = 0; n < Real::directions; ++n) {
      if (const int slot = slots[1 + first_by + n]; slot >= 0)
        asked.results(point.i, point.j, slot) = found.slopes[n];
    }
  }

  KOKKOS_INLINE_FUNCTION void write_terms(const Point& point) const {
    using namespace layout;
    const int c = point.equation;
    const Plan& plan = asked.plans[c];
    const PdeTerms found = pde.terms(point.at, point.u, c);
    const bool on_faces = asked.site == Site::faces;
    for (int axis = 0; axis < 2; ++axis) {
      const Real flux =
          plan.flux_on_faces == on_faces ? (axis == 0 ? found.flux_x : found.flux_y) : 0;
      const Real diffusion = plan.diffusion_on_faces == on_faces
                                 ? (axis == 0 ? found.diffusion_x : found.diffusion_y)
                                 : 0;
      if (on_faces) {
        write(point, term_gradient_flux + axis,
              flux - diffusion * (axis == 0 ? point.u[c].x : point.u[c].y));
      } else {
        write(point, term_flux + axis, flux);
        write(point, term_diffusion + axis, diffusion);
      }
    }
    if (on_faces) return;
    write(point, term_source, found.source + curvature_source(point));
    if constexpr (offers<Pde, InertiaCall, Inertia>) {
      const Inertia inertia = pde.inertia(point.at, point.u, c);
      write(point, term_capacity, inertia.capacity);
      write(point, term_storage, inertia.storage);
    }
  }

  /// Also writes its derivatives by the second derivatives.
  KOKKOS_INLINE_FUNCTION Real curvature_source([[maybe_unused]] const Point& point) const {
    if constexpr (offers<Pde, CurvatureCall, Real>) {
      Hessian hessians[count];
      for (int c = 0; c < asked.curved_fields && c < count; ++c) {
        const auto entry = [&](int n) { return asked.hessians(point.i, point.j, 3 * c + n); };
        hessians[c] = {entry(0), entry(1), entry(2)};
      }
      const Real source = pde.curvature_source(point.at, point.u, hessians, point.equation);
      Local plain[count];
      read(point.i, point.j, plain);
      Hessian& varied = hessians[point.varied];
      varied.xx.slopes[0] = varied.xy.slopes[1] = varied.yy.slopes[2] = 1;
      write(point, layout::term_source,
            pde.curvature_source(point.at, plain, hessians, point.equation), 3);
      return source;
    } else {
      return 0;
    }
  }

  KOKKOS_INLINE_FUNCTION Real datum(const Point& point, int field) const {
    if constexpr (offers<Pde, RobinCall, Real>) {
      return pde.boundary(point.at, asked.wall, point.u, field);
    } else {
      return pde.boundary(point.at, asked.wall, field);
    }
  }

  KOKKOS_INLINE_FUNCTION void write_on_wall(const Point& point) const {
    const Plan& plan = asked.plans[point.equation];

    Real slope = datum(point, point.equation);
    if constexpr (offers<Pde, SecondCall, double>) {
      if (plan.has_second) slope = pde.wall_gradient(point.at, asked.wall, point.equation);
    }
    write(point, layout::term_datum, plan.has_second ? slope : datum(point, plan.datum_field));
    write(point, layout::term_wall_slope, slope);
    if constexpr (offers<Pde, SpeedCall, Real>)
      write(point, layout::term_speed, pde.wall_speed(point.at, asked.wall, point.u));
  }
};

template <class Pde>
Functor functor_of(const Pde& pde, const Execution& execution) {
  Functor functor{
      Pde::fields,
      [&](int field) { return data_of<false>(pde, Wall::left, field, execution); },
      [&](Wall wall, int field) { return pde.condition(wall, field); },
      {},
      [&](const Evaluation& asked) {
        launch("kinemesh::functor::terms", execution, asked.results, TermsKernel<Pde>{pde, asked});
      },
      [](int /*field*/) { return false; },
      [](Wall /*wall*/) { return false; },
      offers<Pde, InertiaCall, Inertia>,
      offers<Pde, SecondCall, double>,
      false};
  if constexpr (!offers<Pde, RobinCall, Real>)
    functor.boundary = [&](Wall wall, int field) {
      return data_of<true>(pde, wall, field, execution);
    };
  if constexpr (offers<Pde, AlgebraicCall, bool>)
    functor.is_algebraic = [&](int field) { return pde.is_algebraic(field); };
  if constexpr (offers<Pde, SpeedCall, Real>)
    functor.moves = [&](Wall wall) { return pde.wall_moves(wall); };
  if constexpr (offers<Pde, AxisymmetricMember, bool>)
    functor.is_axisymmetric = Pde::is_axisymmetric;
  return functor;
}

}  // namespace kinemesh::detail
