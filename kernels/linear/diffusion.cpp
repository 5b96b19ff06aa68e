#include "kernels/linear/diffusion.hpp"

#include "kernels/halo/halo.hpp"
#include "kernels/linear/links.hpp"

namespace kinemesh::kernels {
namespace {

using Conductivities = FieldView<const float>;

/// The conductance of a link from an unknown, or with a `sense` of -1 of that into it: from the K
/// that both ends touch. `lowest` is the first of those round the unknown.
template <int D>
KOKKOS_INLINE_FUNCTION double conductance(const Conductivities& k, const Index<D>& lowest,
                                          Link<D> link, int sense) {
  const int along_b = sense * link.step_along_b();
  const double sum = sum_of<corner_count<D>>([&](int n) -> double {
    const bool shared =
        is_far(n, link.a) == (sense > 0) && (along_b == 0 || is_far(n, link.b) == (along_b > 0));
    return shared ? k(lowest.corner(n), symmetric_entry(link.a, link.b)) : -0.0;
  });
  return (link.a > link.b ? -2.0 : 2.0) / corner_count<D> * sum;
}

template <int D>
KOKKOS_INLINE_FUNCTION void store_row(const Field& matrix, const Index<D>& row, Link<D> link,
                                      double ahead, double behind) {
  if constexpr (D == 3) {
    matrix(row, link.number()) = ahead;
  } else {
    const Index<D> step = link.from({});
    matrix(row, point(step[0], step[1])) = ahead;
    matrix(row, point(-step[0], -step[1])) = behind;
  }
}

template <int D>
void assemble(Conductivities k, Unknowns unknowns, double dominance, Field matrix) {
  const int first = unknowns == Unknowns::at_nodes ? 0 : corner_count<D> - 1;
  for_each_index<D>(
      "diffusion::assemble", matrix.distinct(), KOKKOS_LAMBDA(Index<D> row) {
        matrix(row, D == 3 ? solid_centre : point(0, 0)) =
            dominance * sum_of<Link<D>::count>([&](int n) {
              const Link<D> link = Link<D>::numbered(n);
              const double ahead = conductance(k, row.cell(first), link, 1);
              const double behind = conductance(k, row.cell(first), link, -1);
              store_row(matrix, row, link, -ahead, -behind);
              return ahead + behind;
            });
      });
}

}  // namespace

void assemble_diffusion(FieldView<const float> conductivities, Unknowns unknowns, double dominance,
                        Field coefficients) {
  (coefficients.is_solid() ? assemble<3> : assemble<2>)(conductivities, unknowns, dominance,
                                                        coefficients);
  join_seams(coefficients);
}

}  // namespace kinemesh::kernels
