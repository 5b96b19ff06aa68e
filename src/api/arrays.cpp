#include "api/arrays.hpp"

#include <fmt/format.h>

#include <cfloat>
#include <utility>

#include "kernels/core/algebra.hpp"
#include "kernels/core/mirror.hpp"
#include "kernels/core/runtime.hpp"
#include "kernels/core/strided.hpp"
#include "kernels/halo/halo.hpp"
#include "kernels/halo/ranks.hpp"
#include "kinemesh/error.hpp"

namespace kinemesh::api {
namespace {

/// The caller's array as the library indexes it.
template <class T>
kernels::Strided<T> turned(const NodalArray<T>& array, const Orientation& orientation) {
  kernels::Strided<T> result{array.data, {}};
  for (int axis = 0; axis < 3; ++axis) {
    const int given = orientation.given_axis(axis);
    std::ptrdiff_t stride = array.strides.at(given);
    if (orientation.flips.at(axis)) {
      result.first += (array.extents.at(given) - 1) * stride;
      stride = -stride;
    }
    result.strides[axis] = stride;
  }
  return result;
}

/// Calls visit(value) for each of an array on the host, in the order [k][j][i].
template <class T, class Visit>
void visit_on_host(kernels::Strided<T> array, Extent nodes, const Visit& visit) {
  for (int k = 0; k < nodes.nz(); ++k) {
    for (int j = 0; j < nodes.axis(1).held(); ++j) {
      for (int i = 0; i < nodes.nx(); ++i)
        visit(array.first[i * array.strides[0] + j * array.strides[1] + k * array.strides[2]]);
    }
  }
}

template <class T>
bool is_out_of_reach(const NodalArray<T>& array) {
  static const bool on_gpu = backend().is_gpu;
  return on_gpu && array.on_host;
}

std::string size_of(const std::array<int, 3>& extents) {
  return fmt::format(extents[2] > 1 ? "{} x {} x {}" : "{} x {}", extents[0], extents[1],
                     extents[2]);
}

}  // namespace

template <class T>
void CallerArrays::check(const std::vector<NodalArray<T>>& arrays, int count,
                         const std::string& what) const {
  if (static_cast<int>(arrays.size()) != count)
    throw InputError(fmt::format("{}: expected {} arrays, not {}", what, count, arrays.size()));
  const Extent nodes = orientation_.given;
  const std::array extents{nodes.nx(), nodes.axis(1).held(), nodes.nz()};
  for (int c = 0; c < count; ++c) {
    if (arrays[c].extents != extents) {
      throw InputError(fmt::format("{}: array {} has {} values, but the mesh has {} nodes", what, c,
                                   size_of(arrays[c].extents), size_of(extents)));
    }
    if (arrays[c].data == nullptr) throw InputError(fmt::format("{}: array {} is null", what, c));
  }
}

void CallerArrays::take(const Inputs& arrays, const std::string& what, Field field) const {
  together(field.extent(), [&] { check(arrays, field.components(), what); });
  for (int c = 0; c < field.components(); ++c) {
    const auto source = turned(arrays[c], orientation_);
    if (is_out_of_reach(arrays[c])) {
      std::vector<double> values;
      visit_on_host(source, field.extent(), [&](double value) { values.push_back(value); });
      kernels::copy(upload("api::staged", field.extent(), values), field.slice(c));
    } else {
      kernels::gather(source, field.slice(c));
    }
    require_above(-DBL_MAX, field.slice(c), fmt::format("{}: array {} is not finite", what, c));
  }
  kernels::fill_ghosts(field);
}

void CallerArrays::give(ConstField field, const Outputs& arrays, const std::string& what) const {
  together(field.extent(), [&] { check(arrays, field.components(), what); });
  for (int c = 0; c < field.components(); ++c) {
    const auto result = turned(arrays[c], orientation_);
    if (is_out_of_reach(arrays[c])) {
      const std::vector<double> values = download(field.slice(c));
      auto next = values.begin();
      visit_on_host(result, field.extent(), [&](double& value) { value = *next++; });
    } else {
      kernels::scatter(field.slice(c), result);
    }
  }
}

void CallerArrays::require_above(double floor, ConstField values,
                                 const std::string& complaint) const {
  kernels::Node index = kernels::first_unusable(values, values.nodes(), floor);
  if (index[0] < 0) return;
  const Extent nodes = values.extent();
  for (const int axis : {0, 1}) {
    if (orientation_.flips.at(axis)) index[axis] = nodes[axis] - 1 - index[axis];
  }
  if (orientation_.swaps) std::swap(index[0], index[1]);
  throw InputError(
      fmt::format(nodes.is_solid() ? "{} at i = {}, j = {}, k = {}" : "{} at i = {}, j = {}",
                  complaint, index[0], index[1], index[2]));
}

Inputs as_inputs(const Outputs& arrays) {
  Inputs inputs;
  for (const NodalArray<double>& array : arrays) {
    NodalArray<const double>& input =
        inputs.emplace_back(array.data, array.extents[0], array.extents[1], array.extents[2]);
    input.strides = array.strides;
    input.on_host = array.on_host;
  }
  return inputs;
}

}  // namespace kinemesh::api
