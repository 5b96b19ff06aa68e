#include "kernels/movers/mmpde/restraints.hpp"

#include "kernels/core/loop.hpp"
#include "kernels/movers/restraints.hpp"

namespace kinemesh::kernels {

void tie_layers(const MmpdeTerms& terms, ConstField log_aspects, ConstField mesh, double rate,
                Field coefficients, Field rhs) {
  const bool shift = terms.motion == Motion::shift;
  const Vector widths = terms.widths;
  const bool walls_hold = terms.walls != WallNodes::orthogonal;
  for_each(
      "restraints::tie_layers", mesh.inner().times(2), KOKKOS_LAMBDA(int i, int j, int along) {
        const int di = along;  // the step to the next layer
        const int dj = 1 - along;
        const auto tie = [&](int way) {
          const double twice_log = log_aspects(i, j) + log_aspects(i + way * di, j + way * dj);
          const double edge = i * di + j * dj + 0.5 * way;
          const double layers = min(edge, mesh.extent()[1 - along] - 1 - edge);
          const double held = walls_hold && !mesh.periodic(1 - along) ? std::exp(-layers / 2) : 0;
          return tie_between_layers(along == 0 ? twice_log : -twice_log, held);
        };
        const auto a = [&](int entry) -> double& {
          return coefficients(i, j, stencil_points * along + entry);
        };
        const double weight = a(point(0, 0)) - rate;
        const double local_width = 0.5 * (mesh.extent()[along] - 1) *
                                   (mesh(i + dj, j + di, along) - mesh(i - dj, j - di, along));
        const double width = shift ? local_width : (along == 0 ? widths.x : widths.y);
        for (int way = -1; way <= 1; way += 2) {
          const double shear = mesh(i + way * di, j + way * dj, along) - mesh(i, j, along);
          const double stiffness = weight * tie(way);
          rhs(i, j, along) += stiffness * shear / width;
          a(point(way * di, way * dj)) -= stiffness;
          a(point(0, 0)) += stiffness;
        }
      });
}

void pin_rows(ConstField pins, Field coefficients) {
  for_each(
      "restraints::pin_rows", coefficients.values(), KOKKOS_LAMBDA(int i, int j, int c) {
        if (pins(i, j) != 0 && c % stencil_points != point(0, 0)) coefficients(i, j, c) = 0;
      });
}

void hold_closed_wall(const MmpdeTerms& terms, Side side, double start, ConstField mesh,
                      double rate, ConstField coefficients, Field rhs) {
  const int along = mesh.periodic(0) ? 0 : 1;
  const Box wall = mesh.extent().shortened(along).nodes_on(side);  // without the closing node
  const double count = mesh.extent().distinct(along);
  const double width = along == 0 ? terms.widths.x : terms.widths.y;
  const int diagonal = StencilShape{mesh.extent(), 2, terms.coupling()}.block(along) + point(0, 0);
  const Values<3> sums = reduce<Sum, 3>(
      "restraints::measure_closed_wall", wall, KOKKOS_LAMBDA(int i, int j, int) {
        const double offset = (mesh(i, j, along) - start) / width - (along == 0 ? i : j) / count;
        const double weight = 1 / (coefficients(i, j, diagonal) - rate);
        return Values<3>{{offset, weight * rhs(i, j, along), weight}};
      });
  // Upwinding drives the wall round, and shifts of unlike lengths would never agree on an offset
  // that stops it. These weights find that drift in the matrix of a shift.
  const double drift = terms.motion == Motion::shift ? sums[1] / sums[2] : 0;
  const double excess = drift + rate * sums[0] / count;
  for_each(
      "restraints::hold_closed_wall", wall,
      KOKKOS_LAMBDA(int i, int j, int) { rhs(i, j, along) -= excess; });
}

}  // namespace kinemesh::kernels
