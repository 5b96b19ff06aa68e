#include "kernels/linear/schwarz.hpp"

#include <optional>

#include "kernels/core/walls.hpp"
#include "kernels/halo/halo.hpp"
#include "kernels/halo/window.hpp"
#include "kernels/linear/stencil.hpp"

namespace kinemesh::kernels {
namespace {

/// Calls visit(i, j, c, value) for each value of `box`, with that of `source` so many nodes further
/// round the periods. A row is taken in the two runs that vectorise.
template <class Visit>
void for_each_shifted(const char* label, const Box& box, ConstField field, Extent periods,
                      Node shift, const Visit& visit) {
  const Extent nodes = field.extent();
  std::optional<Window<double>> window;
  if (shift[1] != 0) {
    window.emplace(field, periods.ny(), nodes, [&](const Axis& rows) {
      return nodes.padded().with(1, {rows.begin + shift[1], rows.end + 1 + shift[1]});
    });
  }
  const ConstField source = window ? *window : field;
  const int rows = window ? window->period() : periods.ny();
  for (const int along_i : {shift[0], shift[0] - periods.nx()}) {
    Box run = box;
    run[0].first = std::max(0, -along_i);
    run[0].end = std::min(periods.nx(), periods.nx() - along_i);
    if (run.count() == 0) continue;
    for_each(
        label, run, KOKKOS_LAMBDA(int i, int j, int c) {
          visit(i, j, c, source(i + along_i, (j + shift[1]) % rows, c));
        });
  }
}

}  // namespace

void open_at(ConstField closed, Node opening, Field opened) {
  for_each_shifted(
      "schwarz::open_at", opened.values(), closed, opened.extent(), opening,
      KOKKOS_LAMBDA(int i, int j, int c, double value) { opened(i, j, c) = value; });
}

void open_matrix(ConstField closed, Node opening, Field opened) {
  open_at(closed.slice(0, opened.components()), opening, opened);
  for (const int axis : {0, 1}) {
    for_each_across(
        "schwarz::drop_coefficients", opened.extent(), axis, opened.components(),
        KOKKOS_LAMBDA(Node node, int c, int outward) {
          if ((axis == 0 ? c : c / 3) % 3 - 1 == outward) opened(node, c) = 0;
        });
  }
}

void add_closed(ConstField opened, Node opening, Field closed) {
  const Extent periods = opened.extent();
  const Node back{(periods.nx() - opening[0]) % periods.nx(),
                  (periods.ny() - opening[1]) % periods.ny()};
  for_each_shifted(
      "schwarz::add_closed", closed.distinct().times(closed.components()), opened, periods, back,
      KOKKOS_LAMBDA(int i, int j, int c, double value) { closed(i, j, c) += value; });
  join_seams(closed);
}

// The wake's upper half is the first side of the cut, and its lower half the other, turned round.
void gather_wake(ConstField whole, Field wake) {
  const int middle = whole.ny() - 1;
  for_each(
      "schwarz::gather_wake", wake.values(), KOKKOS_LAMBDA(int i, int j, int c) {
        wake(i, j, c) =
            j >= middle ? whole(i, j - middle, c) : whole(whole.nx() - 1 - i, middle - j, c);
      });
}

void gather_wake_matrix(ConstField whole, Field wake) {
  const int middle = whole.ny() - 1;
  for_each(
      "schwarz::gather_wake_matrix", wake.values(), KOKKOS_LAMBDA(int i, int j, int c) {
        const int entry = c % stencil_points;
        const int turned = c - entry + (stencil_points - 1 - entry);
        const double upper = j >= middle ? whole(i, j - middle, c) : 0;
        const double lower = j <= middle ? whole(whole.nx() - 1 - i, middle - j, turned) : 0;
        const bool leaves = i == wake.nx() - 1 && entry % 3 == 2;
        wake(i, j, c) = leaves ? 0 : upper + lower;
      });
}

void add_from_wake(ConstField wake, Field whole) {
  const int middle = whole.ny() - 1;
  for_each(
      "schwarz::add_from_wake", Box({0, wake.nx()}, {0, whole.ny()}).times(whole.components()),
      KOKKOS_LAMBDA(int i, int j, int c) {
        whole(i, j, c) += wake(i, middle + j, c);
        whole(whole.nx() - 1 - i, j, c) += wake(i, middle - j, c);
      });
}

}  // namespace kinemesh::kernels
