#include "grid/wide_derivatives.hpp"

#include "kernels/core/algebra.hpp"
#include "kernels/geometry/derivatives.hpp"

namespace kinemesh {

WideDerivatives::WideDerivatives(const Extent& nodes, int order, Triple periods)
    : differences_(nodes, {order}),
      periods_(periods),
      values_("derivatives::values", differences_.extent(), 2),
      gradient_("derivatives::gradient", nodes, 2) {
  for (const int axis : {0, 1}) {
    of_mesh_.at(axis) = Array<>("derivatives::of_mesh", nodes, 2);
    of_field_.at(axis) = Array<>("derivatives::of_field", nodes, 2);
  }
}

void WideDerivatives::gradients(ConstField mesh, ConstField fields, Field result,
                                Triple periods) const {
  const int dimensions = mesh.components();
  const auto differentiate = [&](ConstField source, Triple gains,
                                 const std::array<Array<>, 2>& to) {
    const Field values = values_.slice(0, source.components());
    kernels::copy(source, values);
    Halo{Halo::untouched, gains}.fill(values);
    for (int axis = 0; axis < dimensions; ++axis)
      differences_.apply(Difference::node_slope, axis, values, to.at(axis));
  };
  differentiate(mesh, periods_, of_mesh_);
  for (int first = 0; first < fields.components(); first += 2) {
    const int count = std::min(2, fields.components() - first);
    differentiate(fields.slice(first, count), first == 0 ? periods : Triple{}, of_field_);
    kernels::gradients_from({of_mesh_[0], of_mesh_[1]}, {of_field_[0], of_field_[1]},
                            result.slice(dimensions * first, dimensions * count));
  }
}

void WideDerivatives::hessians(ConstField mesh, ConstField gradients, Field result) const {
  if (mesh.components() == 1) return this->gradients(mesh, gradients, result);
  for (int c = 0; c < gradients.components() / 2; ++c) {
    this->gradients(mesh, gradients.slice(2 * c), result.slice(tensor_components * c, 2));
    this->gradients(mesh, gradients.slice(2 * c + 1), gradient_);
    kernels::copy(gradient_.slice(1), result.slice(tensor_components * c + 2));
  }
}

}  // namespace kinemesh
