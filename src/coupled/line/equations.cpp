#include "coupled/line/equations.hpp"

#include "formula/divergence.hpp"
#include "kernels/pde/fading_diffusion.hpp"

namespace kinemesh::line {

Equations::Equations(const Model& model) : terms_(model), subcells_(model), domain_(model.domain) {
  for (const Unknown& unknown : model.unknowns) {
    const Expression flux = unknown.terms.flux(0).expression.with(definitions_of(model.givens));
    is_solenoidal_.push_back(is_solenoidal({flux}, model.names, model.region()));
    may_fade_.push_back(unknown.sets_own_diffusion());
  }
}

template <class Number>
void Equations::add_differences(const Shape<Number>& shape, const Profile<Number>& rates,
                                TermValues<Number>& at_nodes, Columns<Number>& residuals) const {
  const Column<Number>& x = shape.nodes.x;
  const int cells = shape.links.cells;
  Columns<Number> halves(2, Column<Number>(cells));
  Column<Number> volumes(cells + 1);
  Column<Number> faces(cells, 1);
  for (int j = 0; j < cells; ++j) {
    if (domain_.symmetry == SymmetryKind::slab) {
      halves[0][j] = halves[1][j] = 0.5 * shape.widths[j];
    } else {
      const Number middle = 0.5 * (x[j] + x[j + 1]);
      faces[j] = section(middle);
      for (const int side : {0, 1}) {  // Simpson's rule is exact here
        const Number& end = x[j + side];
        halves[side][j] =
            shape.widths[j] * (section(end) + 4 * section(0.5 * (end + middle)) + faces[j]) / 12;
      }
    }
    for (const int side : {0, 1}) volumes[j + side] += halves[side][j];
  }
  subcells_.average_sources(shape, halves, at_nodes.source);
  for (int c = 0; c < count(); ++c) {
    const Column<Number>& flux = at_nodes.flux[c];
    Column<Number> diffusion = means(at_nodes.diffusion[c]);
    subcells_.average_diffusion(c, shape, diffusion);
    for (int i = 0; i <= cells; ++i) {
      residuals[c][i] += volumes[i] * (rates.fields[c][i] - rates.x[i] * shape.nodes.slopes[c][i] -
                                       at_nodes.source[c][i]);
    }
    for (int j = 0; j < cells; ++j) {
      // A radial flow without divergence carries a constant through every section alike.
      const Number carried =
          is_solenoidal_[c] ? (section(x[j]) * flux[j] + section(x[j + 1]) * flux[j + 1]) / faces[j]
                            : flux[j] + flux[j + 1];
      if (may_fade_[c]) {
        diffusion[j] += kernels::added_conductance(
            at_nodes.diffusion[c][j], at_nodes.diffusion[c][j + 1],
            0.5 * (rates.x[j] + rates.x[j + 1]) * shape.widths[j], diffusion[j]);
      }
      const Number flow = faces[j] * (0.5 * carried - diffusion[j] * shape.slopes[c][j]);
      residuals[c][j] += flow;
      residuals[c][j + 1] -= flow;
    }
  }
}

template void Equations::add_differences(const Shape<double>&, const Profile<double>&,
                                         TermValues<double>&, Columns<double>&) const;
template void Equations::add_differences(const Shape<Dual>&, const Profile<Dual>&,
                                         TermValues<Dual>&, Columns<Dual>&) const;

}  // namespace kinemesh::line
