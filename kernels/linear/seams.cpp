#include "kernels/linear/seams.hpp"

#include <climits>
#include <optional>

#include "kernels/core/walls.hpp"
#include "kernels/halo/blocks.hpp"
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
  if (shift.j != 0) {
    window.emplace(field, periods.ny, [&](int rank) {
      const Extent block = nodes.blocks->on_rank(nodes, rank);
      const int end = block.end(1) + (block.held_rows() > 0);
      return Box{-1, nodes.nx + 1, block.begin(1) + shift.j, end + shift.j};
    });
  }
  const ConstField source = window ? *window : field;
  const int rows = nodes.is_divided() ? INT_MAX : periods.ny;
  for (const int along_i : {shift.i, shift.i - periods.nx}) {
    Box run = box;
    run.i0 = std::max(0, -along_i);
    run.i1 = std::min(periods.nx, periods.nx - along_i);
    if (run.count() == 0) continue;
    for_each(
        label, run, KOKKOS_LAMBDA(int i, int j, int c) {
          visit(i, j, c, source(i + along_i, (j + shift.j) % rows, c));
        });
  }
}

}  // namespace

void cut_open(ConstField closed, Node cut, Field opened) {
  for_each_shifted(
      "seams::cut_open", opened.values(), closed, opened.extent(), cut,
      KOKKOS_LAMBDA(int i, int j, int c, double value) { opened(i, j, c) = value; });
}

void cut_open_matrix(ConstField closed, Node cut, Field opened) {
  cut_open(closed.slice(0, opened.components()), cut, opened);
  for_each_on_rim(
      "seams::cut_coefficients", opened.values(), KOKKOS_LAMBDA(int i, int j, int c) {
        const int p = i + c % 3 - 1;
        const int q = j + c % stencil_points / 3 - 1;
        if (p < 0 || p == opened.nx() || q < 0 || q == opened.ny()) opened(i, j, c) = 0;
      });
}

void add_closed(ConstField opened, Node cut, Field closed) {
  const Extent periods = opened.extent();
  const Node back{(periods.nx - cut.i) % periods.nx, (periods.ny - cut.j) % periods.ny};
  for_each_shifted(
      "seams::add_closed", closed.distinct().times(closed.components()), opened, periods, back,
      KOKKOS_LAMBDA(int i, int j, int c, double value) { closed(i, j, c) += value; });
  join_seams(closed);
}

}  // namespace kinemesh::kernels
