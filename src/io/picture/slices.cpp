#include "io/picture/slices.hpp"

#include <fmt/format.h>

namespace kinemesh::picture {
namespace {

Slice middle_slice(const Snapshot& solid, int across, int upwards) {
  const Extent nodes = solid.nodes;
  const int crossed = 3 - across - upwards;
  const int middle = nodes[crossed] / 2;
  const std::size_t strides[] = {1, Extent{nodes.nx(), 1}.count(),
                                 Extent{nodes.nx(), nodes.ny()}.count()};
  const auto cut = [&](const std::vector<double>& values) {
    std::vector<double> layer;
    for (int row = 0; row < nodes[upwards]; ++row) {
      for (int column = 0; column < nodes[across]; ++column)
        layer.push_back(
            values[middle * strides[crossed] + row * strides[upwards] + column * strides[across]]);
    }
    return layer;
  };
  Slice slice{{solid.time,
               {nodes[across], nodes[upwards]},
               cut(solid.coordinate(across)),
               cut(solid.coordinate(upwards)),
               {}},
              {"xyz"[across]},
              {"xyz"[upwards]},
              fmt::format("{} = {}", "ijk"[crossed], middle)};
  for (const auto& [name, values] : solid.fields)
    slice.plane.fields.emplace_back(name, cut(values));
  return slice;
}

}  // namespace

std::vector<Slice> middle_slices(const Snapshot& solid) {
  return {middle_slice(solid, 0, 1), middle_slice(solid, 0, 2), middle_slice(solid, 1, 2)};
}

}  // namespace kinemesh::picture
