#include "pde/given_fields.hpp"

#include "formula/evaluator.hpp"
#include "kernels/geometry/chart.hpp"
#include "kernels/geometry/locator.hpp"
#include "kernels/geometry/transfer.hpp"
#include "kernels/halo/halo.hpp"

namespace kinemesh {

GivenFields::GivenFields(const std::vector<Given>& givens, const Domain& domain, const Grid* grid)
    : domain_(domain), is_box_(grid == nullptr), definitions_(definitions_of(givens)) {
  std::vector<std::string> names;
  names.reserve(givens.size());
  for (const Given& given : givens) names.push_back(given.name);
  for (const Given& given : givens) {
    Source& source = sources_.emplace_back();
    if (const auto* formula = std::get_if<Formula>(&given.values)) {
      source.program.emplace(std::vector{formula->expression}, names, domain.dimensions());
      source.origin = formula->origin;
      change_in_time_ = change_in_time_ || formula->expression.depends_on("t");
    } else if (const auto* function = std::get_if<PointFunction>(&given.values)) {
      source.function = *function;
      source.origin = given.name;
      change_in_time_ = true;
    } else {
      const auto& samples = std::get<SharedSamples>(given.values);
      source.samples = samples.on_device();
      source.on_grid = samples.on_host().on_grid;
    }
  }
}

void GivenFields::evaluate(double time, ConstField points, Field values,
                           ConstField parameters) const {
  // The formulas come last, since they may read the others.
  for (int n = 0; n < 2 * count(); ++n) {
    const int c = n % count();
    const Source& source = sources_[c];
    if (source.program.has_value() != (n >= count())) continue;
    const Field result = values.slice(c);
    if (!source.samples) {
      source.program ? source.program->evaluate(points.nodes(), {time, points, values}, result)
                     : source.function(time, points, result);
      require(Allowed::finite, source.origin, {time, points}, result, points.nodes());
    } else if (source.on_grid && parameters.components() > 0) {
      kernels::read_at_parameters(source.samples->values, domain_.upper, parameters, result);
    } else {
      sample(*source.samples, points, result);
    }
    kernels::fill_ghosts(result);
  }
}

void GivenFields::sample(const DeviceSamples& samples, ConstField points, Field result) const {
  const Triple upper = is_box_ ? domain_.upper : domain_.lower;  // a grid's seam has no period
  if (samples.points.components() > 0) {
    const Vector periods{upper[0] - domain_.lower[0], upper[1] - domain_.lower[1]};
    kernels::sample_mesh(samples.points, samples.boxes, samples.values, periods, points, result);
  } else {
    const auto& axes = samples.axes;
    kernels::sample(samples.values, {{axes[0], axes[1], axes[2]}}, domain_.lower, upper, points,
                    result);
  }
}

}  // namespace kinemesh
