#include "kernels/pde/gradient_flux.hpp"

#include "kernels/core/loop.hpp"
#include "kernels/geometry/geometry.hpp"
#include "kernels/halo/halo.hpp"
#include "kernels/pde/control_volumes.hpp"

namespace kinemesh::kernels {
namespace {

/// du and dv on the face after node (i, j).
KOKKOS_INLINE_FUNCTION Vector differences(const ConstField& u, int axis, int i, int j, int c) {
  const int di = 1 - axis;
  const int dj = axis;
  return {u(i + di, j + dj, c) - u(i, j, c),
          0.25 * ((u(i + dj, j + di, c) - u(i - dj, j - di, c)) +
                  (u(i + 1, j + 1, c) - u(i + di - dj, j + dj - di, c)))};
}

KOKKOS_INLINE_FUNCTION Vector gradient_on(const ConstField& slopes, const ConstField& u, int axis,
                                          int i, int j, int c) {
  const Vector rise = differences(u, axis, i, j, c);
  return rise.x * vector_at(slopes, i, j, slope_by_across) +
         rise.y * vector_at(slopes, i, j, slope_by_along);
}

/// How something on a face depends on an unknown's mean there, and on its gradient.
struct Response {
  double to_value;
  Vector to_gradient;
};

/// Adds to each row `factor` times the derivatives of an outflow through its two faces across one
/// axis. response(i, j, p, q) is that of the flow along the axis through face (p, q), for row (i,
/// j).
template <int Axis, class Factor, class Respond>
void add_rows(const char* label, ConstField slopes, Field block, const Factor& factor,
              const Respond& response) {
  constexpr int di = 1 - Axis;
  constexpr int dj = Axis;
  for_each(
      label, block.nodes(), KOKKOS_LAMBDA(int i, int j, int) {
        double row[stencil_points] = {};
        unrolled<2>([&](int after) {
          const int p = i - di * (1 - after);
          const int q = j - dj * (1 - after);
          const int out = 2 * after - 1;
          const Response flow = response(i, j, p, q);
          const double across = dot(flow.to_gradient, vector_at(slopes, p, q, slope_by_across));
          const double along =
              0.25 * out * dot(flow.to_gradient, vector_at(slopes, p, q, slope_by_along));
          row[point(0, 0)] += 0.5 * out * flow.to_value - across;
          row[point(out * di, out * dj)] += 0.5 * out * flow.to_value + across;
          row[point(dj, di)] += along;
          row[point(-dj, -di)] -= along;
          row[point(out * di + dj, out * dj + di)] += along;
          row[point(out * di - dj, out * dj - di)] -= along;
        });
        const double share = factor(i, j);
        unrolled<stencil_points>([&](int n) { block(i, j, n) += share * row[n]; });
      });
}

template <int Axis>
void add_flux_rows(const StageGeometry& geometry, double weight, ConstField slopes,
                   ConstField derivatives, Field block) {
  const ConstField faces = geometry.faces;
  const ConstField stage_area = geometry.stage_area;
  add_rows<Axis>(
      "gradient_flux::jacobian", slopes, block,
      KOKKOS_LAMBDA(int i, int j) { return weight / stage_area(i, j); },
      KOKKOS_LAMBDA(int, int, int p, int q) {
        const Vector normal = vector_at(faces, p, q, face_components * Axis + face_normal);
        const auto through = [&](int by) {
          return dot(vector_at(derivatives, p, q, 2 * by), normal);
        };
        return Response{through(0), {through(1), through(2)}};
      });
}

template <int Axis>
void add_hessian_rows(const StageGeometry& geometry, double weight, ConstField slopes,
                      ConstField derivatives, Field block) {
  add_rows<Axis>(
      "gradient_flux::hessian_jacobian", slopes, block,
      KOKKOS_LAMBDA(int i, int j) {
        return -weight * geometry.area(i, j) /
               (geometry.plane_area(i, j) * geometry.stage_area(i, j));
      },
      KOKKOS_LAMBDA(int i, int j, int p, int q) {
        return Response{0, through_hessian(tensor_at(derivatives, i, j),
                                           vector_at(slopes, p, q, slope_normal))};
      });
}

}  // namespace

void measure_face_slopes(int axis, ConstField mesh, Field slopes) {
  for_each(
      "gradient_flux::measure", faces_across(axis, mesh.extent()),
      KOKKOS_LAMBDA(int i, int j, int) {
        const Vector of_x = differences(mesh, axis, i, j, 0);
        const Vector of_y = differences(mesh, axis, i, j, 1);
        const Geometry<2> local{{{of_x.x, of_y.x}, {of_x.y, of_y.y}}};
        store(slopes, i, j, vector_at(mesh, i, j) + 0.5 * local[0], slope_site);
        store(slopes, i, j, local.gradient({1, 0}), slope_by_across);
        store(slopes, i, j, local.gradient({0, 1}), slope_by_along);
        store(slopes, i, j, (1.0 - 2 * axis) * local.normal(0), slope_normal);
      });
  join_seams(slopes);
}

void face_gradients(int axis, ConstField slopes, ConstField fields, Field gradients) {
  for_each(
      "gradient_flux::gradients", faces_across(axis, fields.extent()).times(fields.components()),
      KOKKOS_LAMBDA(int i, int j, int c) {
        store(gradients, i, j, gradient_on(slopes, fields, axis, i, j, c), 2 * c);
      });
}

void add_gradient_flux(const StageGeometry& geometry, const StageEquation& equation,
                       const OnFaces& flux, Field residual) {
  const ConstField faces = geometry.faces;
  const ConstField stage_area = geometry.stage_area;
  const double weight = equation.weight / equation.scale;
  for_each(
      "gradient_flux::residual", residual.nodes(), KOKKOS_LAMBDA(int i, int j, int) {
        const auto flow = [&](int axis, int p, int q) {
          return dot(vector_at(flux.across[axis], p, q),
                     vector_at(faces, p, q, face_components * axis + face_normal));
        };
        residual(i, j) -=
            weight / stage_area(i, j) *
            ((flow(0, i, j) - flow(0, i - 1, j)) + (flow(1, i, j) - flow(1, i, j - 1)));
      });
}

void add_gradient_flux_jacobian(const StageGeometry& geometry, const StageEquation& equation,
                                const OnFaces& slopes, const OnFaces& derivatives, double scale,
                                Field block) {
  const double weight = equation.weight * scale / equation.scale;
  add_flux_rows<0>(geometry, weight, slopes.across[0], derivatives.across[0], block);
  add_flux_rows<1>(geometry, weight, slopes.across[1], derivatives.across[1], block);
}

void conservative_hessian(const OnFaces& slopes, ConstField plane_area, ConstField u,
                          Field result) {
  for_each(
      "gradient_flux::hessian", result.nodes(), KOKKOS_LAMBDA(int i, int j, int) {
        Tensor sum{0, 0, 0};
        unrolled<4>([&](int face) {
          const int axis = face / 2;
          const int before = 1 - face % 2;
          const int p = i - before * (1 - axis);
          const int q = j - before * axis;
          const Vector normal = vector_at(slopes.across[axis], p, q, slope_normal);
          sum = sum + hessian_share(((1 - 2 * before) / plane_area(i, j)) * normal,
                                    gradient_on(slopes.across[axis], u, axis, p, q, 0));
        });
        store(result, Index<2>{i, j}, sum);
      });
}

void add_hessian_jacobian(const StageGeometry& geometry, const StageEquation& equation,
                          const OnFaces& slopes, ConstField derivatives, double scale,
                          Field block) {
  const double weight = equation.weight * scale / equation.scale;
  add_hessian_rows<0>(geometry, weight, slopes.across[0], derivatives, block);
  add_hessian_rows<1>(geometry, weight, slopes.across[1], derivatives, block);
}

}  // namespace kinemesh::kernels
