#include "kernels/pde/subcells.hpp"

#include "kernels/core/loop.hpp"
#include "kernels/formula/quadrature.hpp"
#include "kernels/halo/halo.hpp"
#include "kernels/pde/control_volumes.hpp"
#include "kernels/pde/face_flow.hpp"

namespace kinemesh::kernels {
namespace {

constexpr int gauss_points = 3;

struct LinkMeans {
  const ConstField& fields;
  int i;
  int j;
  int axis;

  KOKKOS_INLINE_FUNCTION double operator()(int c) const {
    return 0.5 * (fields(i, j, c) + fields(i + 1 - axis, j + axis, c));
  }
};

}  // namespace

double integrate_cells(ScalarCode formula, double time, ConstField mesh, Vector widths,
                       double allowance, bool is_round, Field loads) {
  const Vector per_width{1 / widths.x, 1 / widths.y};
  for_each_alone(
      "subcells::integrate_cells", mesh.cells(), KOKKOS_LAMBDA(int i, int j) {
        const Cell cell = cell_at(mesh, i, j);
        const Geometry<2> middle = cell.geometry(0.5, 0.5);
        const auto length = [&](Vector side) {
          return std::fabs(side.x) * per_width.x + std::fabs(side.y) * per_width.y;
        };
        const Integrand<> integrand{formula, time};
        const Integral integral = Quadrature<2, gauss_points>(
            integrand, cell, {length(middle[0]), length(middle[1])})(allowance);
        for (int corner = 0; corner < 4; ++corner) {
          // A node's area has a quarter of each cell, so that is what a constant must give it.
          const double under_hat =
              cell.geometry((1 + corner % 2) / 3.0, corner < 2 ? 1 / 3.0 : 2 / 3.0).jacobian();
          double excess = 1 - under_hat / cell.area();
          if (is_round) {
            // There it has the quarter next to it, whose middle is nearer than that of the hat.
            const auto weight = [&](double near) {
              const double s = corner % 2 == 0 ? near : 1 - near;
              const double t = corner < 2 ? near : 1 - near;
              return cell.geometry(s, t).jacobian() * cell.position(s, t).x;
            };
            excess = (weight(0.25) - weight(1 / 3.0)) / weight(0.5);
          }
          loads(i, j, corner) = integral.by_corner[corner] + integral.total() / 4 * excess;
        }
        loads(i, j, 4) = integral.bound;
      });
  return reduce_one<Sum>(
      "subcells::sum_bounds", mesh.cells(),
      KOKKOS_LAMBDA(int i, int j, int) { return loads(i, j, 4); });
}

void gather_loads(ConstField loads, ConstField area, Field means) {
  for_each(
      "subcells::gather_loads", means.nodes(), KOKKOS_LAMBDA(int i, int j, int) {
        means(i, j) = ((loads(i, j, 0) + loads(i - 1, j - 1, 3)) +
                       (loads(i - 1, j, 1) + loads(i, j - 1, 2))) /
                      area(i, j);
      });
}

void measure_links(ScalarCode resistivity, double time, ConstField mesh, ConstField fields,
                   Field links) {
  constexpr double doubted_share = 1e-4;
  for (const int axis : {0, 1}) {
    for_each_alone(
        "subcells::measure_links", faces_across(axis, mesh.extent()), KOKKOS_LAMBDA(int i, int j) {
          const Integrand<LinkMeans> integrand{resistivity, time, {fields, i, j, axis}};
          const Vector from = vector_at(mesh, i, j);
          const Vector to = vector_at(mesh, i + 1 - axis, j + axis);
          const int first = link_components * axis;
          links(i, j, first + link_resistivity) =
              mean_along<gauss_points>(integrand, from, to, doubted_share);
          links(i, j, first + link_diffusion) = 0.5 * (1 / integrand(from) + 1 / integrand(to));
        });
  }
  join_seams(links);
}

void weigh_faces(int direction, ConstField links, Field faces) {
  for (const int axis : {0, 1}) {
    for_each(
        "subcells::weigh_faces", faces_across(axis, faces.extent()),
        KOKKOS_LAMBDA(int i, int j, int) {
          // The difference along the face is that of four links, of which a wall lacks two.
          double sum = 0;
          double count = 0;
          for (int n = 0; n < 4; ++n) {
            const int ahead = n % 2;
            const int aside = n / 2;
            const double resistivity =
                links(i + (axis == 0 ? ahead : -aside), j + (axis == 0 ? -aside : ahead),
                      link_components * (1 - axis) + link_resistivity);
            sum += resistivity;
            count += resistivity > 0 ? 1 : 0;
          }
          const int link = link_components * axis;
          const int face = face_components * axis + direction;
          const double nodal = links(i, j, link + link_diffusion);
          faces(i, j, face + face_across) /= nodal * links(i, j, link + link_resistivity);
          faces(i, j, face + face_along) /= nodal * (sum / count);
        });
  }
}

void average_on_faces(const Box& faces, ScalarCode formula, double time, ConstField sites,
                      Field means) {
  // The error meets the whole background of a field, which may be a million times its range.
  constexpr double doubted_share = 1e-11;
  for_each_alone(
      "subcells::average_on_faces", faces, KOKKOS_LAMBDA(int i, int j) {
        const Vector middle = vector_at(sites, i, j, site_middle);
        const Vector half = 0.5 * turned_right(vector_at(sites, i, j, site_normal));
        means(i, j) =
            mean_along<8>(Integrand<>{formula, time}, middle - half, middle + half, doubted_share);
      });
}

}  // namespace kinemesh::kernels
