#include "kernels/pde/finite_volumes.hpp"

#include "kernels/core/loop.hpp"
#include "kernels/geometry/geometry.hpp"
#include "kernels/pde/control_volumes.hpp"

namespace kinemesh::kernels {
namespace {

/// The face between node (i, j) and its neighbour (i + Di, j + Dj), seen from the node.
template <int Di, int Dj>
struct Face {
  static constexpr int ti = Dj * Dj;  // the direction along the face
  static constexpr int tj = Di * Di;

  Vector normal;  // outward, as is the sweep
  double sweep;
  Vector across;
  Vector along;
  Vector slope;      // the outward diffusive flux is -dot(diffusion, slope)
  Vector diffusion;  // the mean of the two nodes'

  KOKKOS_INLINE_FUNCTION Face(const ConstField& faces, const StageEquation& equation, int i,
                              int j) {
    constexpr double outward = Di + Dj;
    const int p = Di < 0 ? i - 1 : i;
    const int q = Dj < 0 ? j - 1 : j;
    constexpr int first = face_components * ti;
    normal = outward * vector_at(faces, p, q, first + face_normal);
    sweep = (equation.swept ? outward : 0) * faces(p, q, first + face_sweep);
    across = vector_at(faces, p, q, first + face_across);
    along = (0.25 * outward) * vector_at(faces, p, q, first + face_along);
    const ConstField& u = equation.u;
    slope = (u(i + Di, j + Dj) - u(i, j)) * across +
            ((u(i + ti, j + tj) - u(i - ti, j - tj)) +
             (u(i + Di + ti, j + Dj + tj) - u(i + Di - ti, j + Dj - tj))) *
                along;
    diffusion = 0.5 * (vector_at(equation.terms, i, j, term_diffusion) +
                       vector_at(equation.terms, i + Di, j + Dj, term_diffusion));
  }
};

/// The normals round a node sum to zero, so the node's own flux may be taken off every face.
template <int Di, int Dj>
KOKKOS_INLINE_FUNCTION double outflow(const ConstField& faces, const StageEquation& equation, int i,
                                      int j) {
  const Face<Di, Dj> face(faces, equation, i, j);
  const Vector flux = vector_at(equation.terms, i + Di, j + Dj, term_flux) -
                      vector_at(equation.terms, i, j, term_flux);
  const double value = 0.5 * (equation.u(i, j) + equation.u(i + Di, j + Dj)) - equation.start(i, j);
  return 0.5 * dot(flux, face.normal) - face.sweep * value - dot(face.diffusion, face.slope);
}

template <int Di, int Dj>
KOKKOS_INLINE_FUNCTION void add_outflow_slopes(const ConstField& faces,
                                               const StageEquation& equation,
                                               const ConstField& slopes, double own, int i, int j,
                                               double (&row)[stencil_points]) {
  const Face<Di, Dj> face(faces, equation, i, j);
  constexpr int ti = Face<Di, Dj>::ti;
  constexpr int tj = Face<Di, Dj>::tj;
  const auto through_terms = [&](int p, int q, double side) {
    return 0.5 * (side * dot(vector_at(slopes, p, q, term_flux), face.normal) -
                  dot(vector_at(slopes, p, q, term_diffusion), face.slope));
  };
  const double across = dot(face.diffusion, face.across);
  const double along = own * dot(face.diffusion, face.along);
  row[point(0, 0)] += through_terms(i, j, -1) + own * (across - 0.5 * face.sweep);
  row[point(Di, Dj)] += through_terms(i + Di, j + Dj, 1) - own * (across + 0.5 * face.sweep);
  row[point(ti, tj)] -= along;
  row[point(Di + ti, Dj + tj)] -= along;
  row[point(-ti, -tj)] += along;
  row[point(Di - ti, Dj - tj)] += along;
}

}  // namespace

void stage_residual(const StageGeometry& geometry, const StageEquation& equation, Field residual) {
  const ConstField faces = geometry.faces;
  const double per_scale = 1 / equation.scale;
  const double inert = equation.is_inert ? 1 : 0;
  for_each(
      "finite_volumes::residual", residual.nodes(),
      KOKKOS_LAMBDA(int i, int j, int) {
        residual(i, j) =
            outflow<-1, 0>(faces, equation, i, j) + outflow<1, 0>(faces, equation, i, j);
      },
      KOKKOS_LAMBDA(int i, int j, int) { residual(i, j) += outflow<0, -1>(faces, equation, i, j); },
      KOKKOS_LAMBDA(int i, int j, int) { residual(i, j) += outflow<0, 1>(faces, equation, i, j); },
      KOKKOS_LAMBDA(int i, int j, int) {
        const double rate =
            geometry.area(i, j) * equation.terms(i, j, term_source) - residual(i, j);
        const double change =
            (inert * equation.carried(i, j) + equation.weight * rate) / geometry.stage_area(i, j);
        residual(i, j) = per_scale * (change - inert * (equation.u(i, j) - equation.start(i, j)));
      });
}

void stage_rate(const StageGeometry& geometry, const StageEquation& equation, Field rate) {
  const ConstField faces = geometry.faces;
  for_each(
      "finite_volumes::rate", rate.nodes(),
      KOKKOS_LAMBDA(int i, int j, int) {
        rate(i, j) = geometry.area(i, j) * equation.terms(i, j, term_source) -
                     (outflow<-1, 0>(faces, equation, i, j) + outflow<1, 0>(faces, equation, i, j));
      },
      KOKKOS_LAMBDA(int i, int j, int) { rate(i, j) -= outflow<0, -1>(faces, equation, i, j); },
      KOKKOS_LAMBDA(int i, int j, int) { rate(i, j) -= outflow<0, 1>(faces, equation, i, j); });
}

double diffusion_rate(const StageGeometry& geometry, ConstField terms) {
  const ConstField faces = geometry.faces;
  const ConstField area = geometry.area;
  return reduce_one<Max>(
      "finite_volumes::diffusion_rate", area.nodes(), KOKKOS_LAMBDA(int i, int j, int) {
        const auto through = [&](int di, int dj) {
          const int first = face_components * dj * dj + face_across;
          return dot(vector_at(terms, i, j, term_diffusion) +
                         vector_at(terms, i + di, j + dj, term_diffusion),
                     vector_at(faces, i + min(di, 0), j + min(dj, 0), first));
        };
        return 0.5 * (through(-1, 0) + through(1, 0) + through(0, -1) + through(0, 1)) / area(i, j);
      });
}

void stage_jacobian(const StageGeometry& geometry, const StageEquation& equation,
                    const Dependence& dependence, Field block) {
  const ConstField faces = geometry.faces;
  const ConstField slopes = dependence.slopes;
  const double own = dependence.is_own ? 1 : 0;
  const double mass = equation.is_inert ? own : 0;
  const double weight = equation.weight * dependence.scale / equation.scale;
  for_each(
      "finite_volumes::jacobian", block.nodes(), KOKKOS_LAMBDA(int i, int j, int) {
        const double area = geometry.area(i, j);
        const Geometry<2> local = geometry_at(geometry.mesh, i, j);
        const Vector drift = (0.5 * area) * vector_at(slopes, i, j, slope_by_gradient);
        const double by_i = dot(drift, local.gradient({1, 0}));
        const double by_j = dot(drift, local.gradient({0, 1}));
        double row[stencil_points] = {0,     by_j, 0,     by_i, -area * slopes(i, j, term_source),
                                      -by_i, 0,    -by_j, 0};
        add_outflow_slopes<-1, 0>(faces, equation, slopes, own, i, j, row);
        add_outflow_slopes<1, 0>(faces, equation, slopes, own, i, j, row);
        add_outflow_slopes<0, -1>(faces, equation, slopes, own, i, j, row);
        add_outflow_slopes<0, 1>(faces, equation, slopes, own, i, j, row);
        const double factor = weight / geometry.stage_area(i, j);
        for (int p = 0; p < stencil_points; ++p) {
          block(i, j, p) = factor * row[p] + (p == point(0, 0) ? mass : 0);
        }
      });
}

void pointwise_jacobian(const StageGeometry& geometry, const StageEquation& equation,
                        const Dependence& dependence, Field block) {
  const double weight = equation.weight * dependence.scale / equation.scale;
  for_each(
      "finite_volumes::pointwise_jacobian", block.nodes(), KOKKOS_LAMBDA(int i, int j, int) {
        block(i, j) =
            weight / geometry.stage_area(i, j) * (-geometry.area(i, j) * dependence.slopes(i, j));
      });
}

double mean_magnitude(ConstField block) {
  const double sum = reduce_one<Sum>(
      "finite_volumes::mean_magnitude", block.distinct().times(block.components()),
      KOKKOS_LAMBDA(int i, int j, int c) {
        const Extent& nodes = block.extent();
        const bool is_inner = nodes.axis(0).outward(i) == 0 && nodes.axis(1).outward(j) == 0;
        return is_inner ? std::fabs(block(i, j, c)) : 0;
      });
  return sum / block.extent().distinct_count();
}

void upwind_block(Field block) {
  for_each(
      "finite_volumes::upwind_block", block.nodes(), KOKKOS_LAMBDA(int i, int j, int) {
        for (int axis = 0; axis < 2; ++axis) {
          double& before = block(i, j, point(axis - 1, -axis));
          double& after = block(i, j, point(1 - axis, axis));
          // An entry that is zero may be a ghost's, and must stay so.
          const double excess = max(max(before, after), 0.0);
          block(i, j, point(0, 0)) += ((before != 0 ? 1 : 0) + (after != 0 ? 1 : 0)) * excess;
          before -= before != 0 ? excess : 0;
          after -= after != 0 ? excess : 0;
        }
      });
}

void stage_increment(ConstField stage_area, const StageEquation& equation, Field increment) {
  for_each(
      "finite_volumes::increment", increment.nodes(), KOKKOS_LAMBDA(int i, int j, int) {
        increment(i, j) =
            stage_area(i, j) * (equation.u(i, j) - equation.start(i, j)) - equation.carried(i, j);
      });
}

void match_total(ConstField volumes, double factor, ConstField residual, Field update) {
  const Values<2> sums = reduce<Sum, 2>(
      "finite_volumes::lack_of_total", update.distinct(), KOKKOS_LAMBDA(int i, int j, int) {
        return Values<2>{{volumes(i, j) * (factor * residual(i, j) - update(i, j)),
                          volumes(i, j) * std::fabs(update(i, j))}};
      });
  // More than that has left through an open wall.
  const double share = std::fabs(sums[0]) < sums[1] ? sums[0] / sums[1] : 0;
  for_each(
      "finite_volumes::match_total", update.nodes(),
      KOKKOS_LAMBDA(int i, int j, int) { update(i, j) += share * std::fabs(update(i, j)); });
}

Update apply_update(double scale, ConstField change, Field u) {
  const Values<3> extremes = reduce<Max, 3>(
      "finite_volumes::apply_update", u.nodes(), KOKKOS_LAMBDA(int i, int j, int) {
        const double step = scale * change(i, j);
        const double value = u(i, j) + step;
        u(i, j) = value;
        return Values<3>{{std::fabs(step), -value, value}};
      });
  return {extremes[0], -extremes[1], extremes[2]};
}

}  // namespace kinemesh::kernels
