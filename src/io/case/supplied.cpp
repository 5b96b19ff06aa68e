#include "io/case/supplied.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/case/sample_sites.hpp"
#include "kernels/core/algebra.hpp"
#include "kernels/core/mirror.hpp"
#include "kinemesh/error.hpp"

namespace kinemesh::case_file {
namespace {

PointFunction through_host(const HostFunction& function) {
  return [function](double /*time*/, ConstField points, Field result) {
    const std::vector<double> values = function({points.extent(), download(points), {}});
    kernels::copy(upload("supplied::values", points.extent(), values), result);
  };
}

/// The coupled methods need derivatives, which a function does not give.
Samples tabulated(const HostFunction& function, const Domain& domain) {
  const Extent extent = domain.dimensions() == 1 ? Extent{65537, 1} : Extent{1025, 1025};
  Samples samples{extent, function(even_nodes(domain.with(extent)))};
  const auto is_finite = [](double value) { return std::isfinite(value); };
  if (!std::all_of(samples.values.begin(), samples.values.end(), is_finite))
    throw InputError("it is not finite everywhere in the domain");
  return samples;
}

}  // namespace

FieldValues supplied_field(const Setting& setting, const Problem& problem) {
  try {
    if (const auto* function = std::get_if<HostFunction>(&setting.supplied()->data)) {
      if (problem.is_coupled()) return tabulated(*function, problem.domain);
      return through_host(*function);
    }
    Samples samples = std::get<Samples>(setting.supplied()->data);
    if (samples.extent.dimensions() != problem.domain.dimensions()) {
      throw InputError(fmt::format("the array is {}D, but the domain is {}D",
                                   samples.extent.dimensions(), problem.domain.dimensions()));
    }
    settle_points(problem, samples);
    return samples;
  } catch (const InputError& error) {
    setting.fail(error.what());
  }
}

GridNodes supplied_grid(const Setting& setting) {
  const std::vector<Setting> coordinates = setting.list();
  GridNodes nodes;
  for (const Setting& coordinate : coordinates) {
    const Samples* array =
        coordinate.supplied() ? std::get_if<Samples>(&coordinate.supplied()->data) : nullptr;
    if (array == nullptr) setting.fail("expected an array for every coordinate");
    const Extent extent = array->extent;
    if (nodes.coordinates.empty()) nodes.extent = extent;
    for (const int axis : {0, 1, 2}) {
      if (extent[axis] != nodes.extent[axis]) setting.fail("its arrays differ in shape");
    }
    nodes.coordinates.insert(nodes.coordinates.end(), array->values.begin(), array->values.end());
  }
  if (coordinates.size() < 2 || nodes.extent.dimensions() != static_cast<int>(coordinates.size()))
    setting.fail("expected x and y with two axes, or x, y and z with three");
  return nodes;
}

}  // namespace kinemesh::case_file
