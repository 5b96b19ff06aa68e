#include "kernels/linear/solid_multigrid.hpp"

#include "kernels/linear/links.hpp"

namespace kinemesh::kernels {
namespace {

constexpr int ground = 3;

template <class Functor>
void for_each_cell(const char* label, const Network& network, const Functor& functor) {
  for_each_index<3>(label, network.rhs.nodes(), functor);
}

KOKKOS_INLINE_FUNCTION float diagonal(const Singles& links, const Index<3>& cell) {
  float sum = links(cell, ground);
  unrolled<3>([&](int a) { sum += links(cell, a) + links(cell.moved(a, -1), a); });
  return sum;
}

KOKKOS_INLINE_FUNCTION float residual(const Network& network, const Singles& x,
                                      const Index<3>& cell) {
  const float here = x(cell);
  float sum = network.rhs(cell) - network.links(cell, ground) * here;
  unrolled<3>([&](int a) {
    sum += network.links(cell, a) * (x(cell.moved(a, 1)) - here) +
           network.links(cell.moved(a, -1), a) * (x(cell.moved(a, -1)) - here);
  });
  return sum;
}

/// Which fine cells a coarse one holds.
struct Merger {
  Index<3> halved;  ///< 1 or 0 for each axis

  Merger(const Network& fine, const Network& coarse)
      : halved{{fine.cells[0] != coarse.cells[0], fine.cells[1] != coarse.cells[1],
                fine.cells[2] != coarse.cells[2]}} {}

  KOKKOS_INLINE_FUNCTION Index<3> parent(Index<3> cell) const {
    unrolled<3>([&](int a) { cell[a] >>= halved[a]; });
    return cell;
  }

  /// Over the children, or with `flat` over the first ones along that axis, moved by `steps`.
  /// The second child of a last cell may be a ghost, which is zero.
  KOKKOS_INLINE_FUNCTION float sum(const Singles& fine, Index<3> cell, int c, int flat = -1,
                                   int steps = 0) const {
    unrolled<3>([&](int a) { cell[a] = (cell[a] << halved[a]) + (a == flat ? steps : 0); });
    const int doubled = (halved[0] | halved[1] << 1 | halved[2] << 2) & ~(flat < 0 ? 0 : 1 << flat);
    float total = 0;
    unrolled<corner_count<3>>([&](int n) {
      if ((n & ~doubled) == 0) total += fine(cell.corner(n), c);
    });
    return total;
  }
};

void sweep(const Network& network, float weight, Singles from, Singles to) {
  for_each_cell(
      "solid_multigrid::sweep", network, KOKKOS_LAMBDA(Index<3> cell) {
        to(cell) =
            from(cell) + weight * residual(network, from, cell) / diagonal(network.links, cell);
      });
}

}  // namespace

void load_network(const Stencil& matrix, const Network& finest) {
  const ConstField entries = matrix.coefficients;
  for_each_cell(
      "solid_multigrid::load_network", finest, KOKKOS_LAMBDA(Index<3> cell) {
        store(finest.links, cell, vector_of<3>([&](int a) {
                return -entries(cell, Link<3>{a, a}.number());
              }));
        const double sum =
            entries(cell, solid_centre) + sum_of<Link<3>::count>([&](int n) {
              return entries(cell, n) + entries(Link<3>::numbered(n).from(cell, -1), n);
            });
        finest.links(cell, ground) = static_cast<float>(max(sum, 0.0));
      });
}

void load_rhs(ConstField rhs, const Network& finest) {
  for_each_cell(
      "solid_multigrid::load_rhs", finest,
      KOKKOS_LAMBDA(Index<3> cell) { finest.rhs(cell) = static_cast<float>(rhs(cell)); });
}

void unload_solution(const Network& finest, Field solution) {
  for_each_cell(
      "solid_multigrid::unload_solution", finest,
      KOKKOS_LAMBDA(Index<3> cell) { solution(cell) = finest.solution(cell); });
}

Triple mean_conductances(const Network& network) {
  const Singles links = network.links;
  const Values<3> sums = reduce_indices<3, Sum, 3>(
      "solid_multigrid::sum_conductances", links.nodes(), KOKKOS_LAMBDA(Index<3> cell) {
        return Values<3>{{links(cell, 0), links(cell, 1), links(cell, 2)}};
      });
  Triple means{};
  for (int a = 0; a < 3; ++a) {
    const std::size_t count = network.cells.resized(a, network.cells[a] - 1).count();
    if (count > 0) means.at(a) = sums[a] / static_cast<double>(count);
  }
  return means;
}

void coarsen_network(const Network& fine, const Network& coarse) {
  const Merger merger(fine, coarse);
  for_each_cell(
      "solid_multigrid::coarsen_network", coarse, KOKKOS_LAMBDA(Index<3> cell) {
        coarse.links(cell, ground) = merger.sum(fine.links, cell, ground);
        unrolled<3>([&](int a) {
          const auto resistance = [&](int steps) {
            const float conductance = merger.sum(fine.links, cell, a, a, steps);
            return conductance > 0 ? 1 / conductance : 0;
          };
          // From centre to centre: half a link in each merged cell, and the one between them.
          float total = 0;
          if (cell[a] + 1 < coarse.cells[a]) {
            total = merger.halved[a] ? resistance(1) + (resistance(0) + resistance(2)) / 2
                                     : resistance(0);
          }
          coarse.links(cell, a) = total > 0 ? 1 / total : 0;
        });
      });
}

void relax(const Network& network, Start start) {
  // The inverse roots of Chebyshev's parabola on the eigenvalues from 1/3 to 2, those of rough
  // errors.
  constexpr float first = 0.5695F;
  constexpr float second = 1.7319F;
  if (start == Start::zero) {
    for_each_cell(
        "solid_multigrid::first_sweep", network, KOKKOS_LAMBDA(Index<3> cell) {
          network.spare(cell) = first * network.rhs(cell) / diagonal(network.links, cell);
        });
  } else {
    sweep(network, first, network.solution, network.spare);
  }
  sweep(network, second, network.spare, network.solution);
}

void restrict_residual(const Network& fine, const Network& coarse) {
  for_each_cell(
      "solid_multigrid::residual", fine,
      KOKKOS_LAMBDA(Index<3> cell) { fine.spare(cell) = residual(fine, fine.solution, cell); });
  const Merger merger(fine, coarse);
  for_each_cell(
      "solid_multigrid::restrict_residual", coarse,
      KOKKOS_LAMBDA(Index<3> cell) { coarse.rhs(cell) = merger.sum(fine.spare, cell, 0); });
}

void add_correction(const Network& coarse, const Network& fine) {
  const Merger merger(fine, coarse);
  for_each_cell(
      "solid_multigrid::add_correction", fine, KOKKOS_LAMBDA(Index<3> cell) {
        fine.solution(cell) += coarse.solution(merger.parent(cell));
      });
}

}  // namespace kinemesh::kernels
