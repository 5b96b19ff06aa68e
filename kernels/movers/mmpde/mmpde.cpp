#include "kernels/movers/mmpde/mmpde.hpp"

#include "kernels/core/algebra.hpp"
#include "kernels/core/walls.hpp"
#include "kernels/geometry/geometry.hpp"
#include "kernels/halo/halo.hpp"

namespace kinemesh::kernels {
namespace {

/// The weights of a node's two neighbours along one direction.
struct Neighbours {
  double behind;
  double ahead;

  KOKKOS_INLINE_FUNCTION double sum() const { return behind + ahead; }

  /// In the matrix of a shift the drift cancels, since the monitor stays behind in space.
  KOKKOS_INLINE_FUNCTION Neighbours in_matrix(bool of_shift) const {
    return {of_shift ? sum() / 2 : behind, of_shift ? sum() / 2 : ahead};
  }
};

KOKKOS_INLINE_FUNCTION Neighbours upwinded(double diffusion, double drift) {
  return {diffusion + (std::fabs(drift) - drift) / 2, diffusion + (std::fabs(drift) + drift) / 2};
}

KOKKOS_INLINE_FUNCTION Vector pull(const ConstField& mesh, int i, int j, int di, int dj,
                                   Neighbours weights) {
  const Vector here = vector_at(mesh, i, j);
  return weights.behind * (vector_at(mesh, i - di, j - dj) - here) +
         weights.ahead * (vector_at(mesh, i + di, j + dj) - here);
}

KOKKOS_INLINE_FUNCTION bool is_pinned(WallNodes walls, Outward out) {
  return walls == WallNodes::fixed || (out.i != 0 && out.j != 0);
}

}  // namespace

template <Motion Sought>
void assemble_interior(const MmpdeTerms& terms, ConstField mesh, ConstField monitor, double rate,
                       Field a, Field rhs) {
  // The computational domain is the unit square.
  const Vector spacing{1.0 / (mesh.nx() - 1), 1.0 / (mesh.ny() - 1)};
  const Vector per_width{1 / terms.widths.x, 1 / terms.widths.y};
  const double balanced =
      terms.balance == Balance::coefficients ? 1 : 0;  // a branch would cost the SIMD
  for_each(
      Sought == Motion::shift ? "mmpde::assemble_shift" : "mmpde::assemble_displacement",
      mesh.inner(), KOKKOS_LAMBDA(int i, int j, int) {
        constexpr bool shift = Sought == Motion::shift;
        const Geometry<2> local = geometry_at(mesh, i, j);
        const Tensor g = tensor_at(monitor, i, j);
        const Tensor h = inverse(g);
        const Vector grad_i = local.gradient({1, 0});
        const Vector grad_j = local.gradient({0, 1});
        const Vector flow_i = h * grad_i;
        const Vector flow_j = h * grad_j;
        // (27) in index space, with the derivative of the inverse as -H G' H.
        const Vector change =
            0.5 * ((tensor_at(monitor, i + 1, j) - tensor_at(monitor, i - 1, j)) * flow_i +
                   (tensor_at(monitor, i, j + 1) - tensor_at(monitor, i, j - 1)) * flow_j);
        const double a11 = dot(grad_i, flow_i);
        const double a22 = dot(grad_j, flow_j);
        const double b1 = dot(flow_i, change);
        const double b2 = dot(flow_j, change);
        const double size = square(a11 * square(spacing.x)) + square(b1 * spacing.x) +
                            square(a22 * square(spacing.y)) + square(b2 * spacing.y);
        const double unbalanced = determinant(g) * square(per_width.x * per_width.y);
        const double p = 1 / std::sqrt(balanced * size + (1 - balanced) * unbalanced);
        const Neighbours along_i = upwinded(p * a11, p * b1);
        const Neighbours along_j = upwinded(p * a22, p * b2);
        const double mixed = 0.5 * p * dot(grad_i, flow_j);

        a(i, j, point(-1, -1)) = -mixed;
        a(i, j, point(0, -1)) = -along_j.in_matrix(shift).behind;
        a(i, j, point(1, -1)) = mixed;
        a(i, j, point(-1, 0)) = -along_i.in_matrix(shift).behind;
        a(i, j, point(0, 0)) = rate + along_i.sum() + along_j.sum();
        a(i, j, point(1, 0)) = -along_i.in_matrix(shift).ahead;
        a(i, j, point(-1, 1)) = mixed;
        a(i, j, point(0, 1)) = -along_j.in_matrix(shift).ahead;
        a(i, j, point(1, 1)) = -mixed;

        const Vector twist = vector_of<2>([&](int c) {
          return second_difference(mesh, Index<2>{i, j}, 0, 1, c);
        });
        const Vector force =
            pull(mesh, i, j, 1, 0, along_i) + pull(mesh, i, j, 0, 1, along_j) + (4 * mixed) * twist;
        rhs(i, j, 0) = shift ? spacing.x * dot(grad_i, force) : per_width.x * force.x;
        rhs(i, j, 1) = shift ? spacing.y * dot(grad_j, force) : per_width.y * force.y;
      });
}

void assemble_walls(const MmpdeTerms& terms, ConstField mesh, ConstField monitor, double rate,
                    Field a, Field rhs) {
  const bool shift = terms.motion == Motion::shift;
  for_each_on_walls(
      "mmpde::assemble_walls", mesh.extent(), 1, KOKKOS_LAMBDA(int i, int j, int, Outward out) {
        for (int p = 0; p < a.components(); ++p) a(i, j, p) = 0;
        for (int p = point(0, 0); p < a.components(); p += stencil_points) a(i, j, p) = rate + 1;
        store(rhs, i, j, Vector{0, 0});
        if (is_pinned(terms.walls, out)) return;

        const int di = out.i == 0 ? 1 : 0;
        const int dj = 1 - di;  // also the axis along the wall
        const double cells = dj == 0 ? mesh.nx() - 1 : mesh.ny() - 1;
        const double local_width =
            0.5 * cells * (mesh(i + di, j + dj, dj) - mesh(i - di, j - dj, dj));
        const double width = shift ? local_width : (dj == 0 ? terms.widths.x : terms.widths.y);
        if (terms.walls == WallNodes::orthogonal) {
          // The node keeps level with the one inside. The weight matches the interior's rows.
          const double weight = square(out.i != 0 ? mesh.nx() - 1 : mesh.ny() - 1);
          a(i, j, stencil_points * dj + point(0, 0)) = weight;
          a(i, j, stencil_points * dj + point(-out.i, -out.j)) = -weight;
          rhs(i, j, dj) = weight * (mesh(i - out.i, j - out.j, dj) - mesh(i, j, dj)) / width;
          return;
        }
        // (15), expanded and upwinded like the interior.
        const double m = monitor(i, j, 2 * dj);
        const double slope =
            0.5 * (monitor(i + di, j + dj, 2 * dj) - monitor(i - di, j - dj, 2 * dj));
        const double p = square(cells) / std::sqrt(square(m) + square(slope * cells));
        const Neighbours along = upwinded(p * m, p * slope);
        const int block = a.components() > stencil_points ? stencil_points * dj : 0;
        a(i, j, block + point(-di, -dj)) = -along.in_matrix(shift).behind;
        a(i, j, block + point(0, 0)) = rate + along.sum();
        a(i, j, block + point(di, dj)) = -along.in_matrix(shift).ahead;
        store(rhs, i, j, (1 / width) * pull(mesh, i, j, di, dj, along));
      });
}

void assemble_mmpde(const MmpdeTerms& terms, ConstField mesh, ConstField monitor, double step,
                    Field coefficients, Field rhs) {
  const Field first = coefficients.slice(0, stencil_points);
  const auto assemble = terms.motion == Motion::shift ? assemble_interior<Motion::shift>
                                                      : assemble_interior<Motion::displacement>;
  assemble(terms, mesh, monitor, 1 / step, first, rhs);
  if (terms.coupling() == Coupling::separate) {
    copy(first, coefficients.slice(stencil_points, stencil_points));
  }
  assemble_walls(terms, mesh, monitor, 1 / step, coefficients, rhs);
}

void confine(WallNodes walls, Field motion, bool is_held) {
  for_each_on_walls(
      "mmpde::confine", motion.extent(), 2, KOKKOS_LAMBDA(int i, int j, int c, Outward out) {
        if ((c == 0 ? out.i : out.j) != 0 || is_pinned(walls, out)) motion(i, j, c) = 0;
      });
  for (const int axis : {0, 1}) {
    const bool is_free = motion.periodic(1 - axis) || walls == WallNodes::orthogonal;
    if (motion.periodic(axis) && is_free && !is_held) subtract_mean(motion.slice(axis));
  }
  join_seams(motion);
}

void displace(Vector widths, ConstField mesh, ConstField displacement, double share, Field moved) {
  for_each(
      "mmpde::displace", mesh.values(), KOKKOS_LAMBDA(int i, int j, int c) {
        moved(i, j, c) =
            mesh(i, j, c) + share * (c == 0 ? widths.x : widths.y) * displacement(i, j, c);
      });
}

}  // namespace kinemesh::kernels
