#include "coupled/line/equations.hpp"

#include "formula/divergence.hpp"
#include "kernels/pde/fading_diffusion.hpp"

namespace kinemesh::line {

Equations::Equations(const Model& model) : terms_(model), subcells_(model), domain_(model.domain) {
  if (model.beyond_basic || model.is_steady()) general_.emplace(model);
  for (const Unknown& unknown : model.unknowns) {
    const Expression flux = unknown.terms.flux(0).expression.with(definitions_of(model.givens));
    is_solenoidal_.push_back(is_solenoidal({flux}, model.names, model.region()));
    may_fade_.push_back(unknown.may_fade());
  }
}

void Equations::check(const Shape<double>& shape) const {
  const Points<double> nodes = nodes_of(shape);
  terms_.check(shape.time, nodes);
  if (!general_) return;
  general_->flux().checked(allowed_in(Role::gradient_flux), shape.time, nodes);
  general_->capacity().checked(allowed_in(Role::capacity), shape.time, nodes);
}

template <class Number>
void Equations::add_differences(const Shape<Number>& shape, const Profile<Number>& rates,
                                TermValues<Number>& at_nodes, Columns<Number>& residuals) const {
  const Column<Number>& x = shape.nodes.x;
  const int cells = shape.links.cells;
  const Columns<Number> halves = half_volumes(domain_, x);
  const Column<Number> volumes = volumes_from(halves);
  Column<Number> faces(cells);
  for (int j = 0; j < cells; ++j) faces[j] = section(0.5 * (x[j] + x[j + 1]));
  const Columns<Number> in_cells = general_ ? general_->flux_in_cells(shape) : Columns<Number>();
  subcells_.average_sources(shape, halves, at_nodes.source);
  for (int c = 0; c < count(); ++c) {
    const Column<Number>& flux = at_nodes.flux[c];
    Column<Number> diffusion = means(at_nodes.diffusion[c]);
    subcells_.average_diffusion(c, shape, diffusion);
    const int stored = general_ ? general_->stored(c) : c;
    if (general_) at_nodes.swept.emplace_back(cells + 1);
    for (int i = 0; i <= cells; ++i) {
      // Weighted by the faces beside it, the slope keeps the integral in a round body too.
      const Column<Number>& m = shape.nodes.values[stored];
      const auto rise = [&](int j) {
        return j < 0 || j == cells ? Number(0) : faces[j] * (m[j + 1] - m[j]);
      };
      const Number slope = domain_.symmetry == SymmetryKind::slab
                               ? shape.nodes.slopes[stored][i]
                               : 0.5 * (rise(i - 1) + rise(i)) / volumes[i];
      Number gain = rates.fields[stored][i] - rates.x[i] * slope;
      if (general_) {
        gain = at_nodes.capacity[c][i] * gain;
        at_nodes.swept[c][i] = at_nodes.capacity[c][i] * shape.nodes.values[stored][i] * rates.x[i];
      }
      residuals[c][i] += volumes[i] * (gain - at_nodes.source[c][i]);
    }
    for (int j = 0; j < cells; ++j) {
      // A radial flow without divergence carries a constant through every section alike.
      const Number carried =
          is_solenoidal_[c] ? (section(x[j]) * flux[j] + section(x[j + 1]) * flux[j + 1]) / faces[j]
                            : flux[j] + flux[j + 1];
      if (!added_.empty()) diffusion[j] += added_[c][j];
      if (may_fade_[c]) {
        diffusion[j] += kernels::added_conductance(
            at_nodes.diffusion[c][j], at_nodes.diffusion[c][j + 1],
            0.5 * (rates.x[j] + rates.x[j + 1]) * shape.widths[j], diffusion[j]);
      }
      Number flow = faces[j] * (0.5 * carried - diffusion[j] * shape.slopes[c][j]);
      if (general_) flow += faces[j] * in_cells[c][j];
      if (terms_.unknown(c).is_degenerate()) {
        flow += faces[j] *
                kernels::added_flux<Number>(in_cells[c][j] - diffusion[j] * shape.slopes[c][j],
                                            shape.slopes[c][j] * shape.widths[j],
                                            0.5 * (rates.x[j] + rates.x[j + 1]));
      }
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
