#include "coupled/line/mesh_equation.hpp"

namespace kinemesh::line {
namespace {

/// The margin leaves room below the bound for the errors of time steps.
double gamma_of(double sigma) {
  const double raised = (1 + 1e-4) * sigma;
  return raised * (raised + 1);
}

}  // namespace

Steering::Steering(const Model& model)
    : equation_(model.form == Method::equidistribute || model.form == Method::gcl
                    ? MeshEquation::monitor
                    : model.coupled.equation),
      is_diffusive_(model.form == Method::mmpde),
      anticipates_(model.form == Method::gcl),
      tau_(model.mover.tau),
      spacing_(model.domain.width(0) / model.cells()),
      monitor_gamma_(model.smoothing.passes[0] / 4) {  // as wide as that many passes
  if (model.has_mesh_equation() && model.form != Method::mfd) return;
  const double sigma = model.coupled.sigma;
  if (equation_ == MeshEquation::monitor) {
    monitor_gamma_ += gamma_of(sigma);
  } else {
    mesh_gamma_ = coupled::Ramp(gamma_of(sigma));
  }
  if (model.form == Method::mfd && sigma > 0) bound_ = 1 + 1 / sigma;
}

void Steering::lower_sigma(double sigma, double time, double duration) {
  if (!(gamma_of(sigma) < mesh_gamma_.goal() / (sigma < 2 ? 1.2 : 2)) || !mesh_gamma_.is_over(time))
    return;
  mesh_gamma_.head_for(gamma_of(sigma), time, duration);
  bound_ = 1 + 1 / sigma;
}

/// What each equation makes equal in all cells.
template <class Number>
std::optional<Column<Number>> Steering::potentials(const Shape<Number>& shape,
                                                   const Column<Number>& speeds,
                                                   const Lead<Number>& lead) const {
  const Column<Number>& monitor = lead.monitor;
  const int cells = shape.links.cells;
  const double tau = tau_.at(shape.time);
  Column<Number> y(cells);
  Column<Number> lag(cells);  // tau times the rate of the concentration
  for (int j = 0; j < cells; ++j) {
    const Number growth = tau * (speeds[j + 1] - speeds[j]);
    const Number& width = shape.widths[j];
    if (equation_ == MeshEquation::monitor) {
      y[j] = monitor[j] * (width + growth) / -spacing_;  // (13)
      if (anticipates_) y[j] -= tau * lead.rates[j] * width / spacing_;
    } else if (equation_ == MeshEquation::spacing) {
      if (!(value_of(width + growth) > 0)) return std::nullopt;
      y[j] = spacing_ / (width + growth);  // (68)
    } else {
      y[j] = spacing_ / width;
      lag[j] = -y[j] * growth / width;
      if (equation_ == MeshEquation::concentration) y[j] += lag[j];  // (69)
    }
  }
  if (equation_ == MeshEquation::monitor) return y;
  const double gamma = mesh_gamma_.at(shape.time);
  const auto sharpened = [&](const Column<Number>& values, int j) {
    return values[j] - gamma * shape.links.second_difference(values, j);  // (70)
  };
  Column<Number> result(cells);
  for (int j = 0; j < cells; ++j) {
    result[j] = sharpened(y, j) / monitor[j];
    if (equation_ == MeshEquation::unweighted) result[j] += sharpened(lag, j);  // (27)
  }
  return result;
}

template <class Number>
bool Steering::residuals(const Shape<Number>& shape, const Column<Number>& speeds,
                         const Lead<Number>& lead, Column<Number>& result) const {
  const Column<Number>& monitor = lead.monitor;
  const Links& links = shape.links;
  const double tau = tau_.at(shape.time);
  if (is_diffusive_) {
    const double cells = links.cells;
    for (int i = 0; i <= links.cells; ++i) {
      const int left = links.left(i);
      const int right = links.right(i);
      const Number mean = 0.5 * (monitor[left] + monitor[right]);
      const Number slope = cells * (monitor[right] - monitor[left]);
      const Number pull = monitor[right] * shape.widths[right] - monitor[left] * shape.widths[left];
      result[i] = tau * speeds[i] - cells * cells * pull / sqrt(mean * mean + slope * slope);
    }
    return true;
  }
  const std::optional<Column<Number>> potential = potentials(shape, speeds, lead);
  if (!potential) return false;
  // A ring of nodes could turn freely. The slightest friction keeps their mean in place.
  const double friction = links.periodic ? 1e-6 * tau / (spacing_ * links.cells * links.cells) : 0;
  for (int i = 0; i <= links.cells; ++i) {
    result[i] =
        (*potential)[links.right(i)] - (*potential)[links.left(i)] + friction * speeds[i];  // (71)
  }
  return true;
}

template bool Steering::residuals(const Shape<double>&, const Column<double>&, const Lead<double>&,
                                  Column<double>&) const;
template bool Steering::residuals(const Shape<Dual>&, const Column<Dual>&, const Lead<Dual>&,
                                  Column<Dual>&) const;

}  // namespace kinemesh::line
