#include "grid/mesh.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <vector>

namespace kinemesh {

Array<> uniform_mesh(const Domain& domain) {
  Array<> mesh("mesh", domain.nodes, domain.dimensions());
  kernels::lay_out_evenly(domain.lower, domain.upper, mesh);
  return mesh;
}

double retreat(ConstField from, Field to) {
  return largest_safe_share(from, to, [&](double share) {
    if (share < 1) kernels::blend_meshes(from, to, 0.5, to);
  });
}

std::string position_of(ConstField mesh, kernels::Node node) {
  std::vector<std::string> coordinates(is_strip(mesh.extent()) ? 1 : mesh.components());
  for (int c = 0; c < static_cast<int>(coordinates.size()); ++c)
    coordinates[c] = fmt::format("{} = {:.6g}", "xyz"[c], kernels::value_at(mesh, node, c));
  return fmt::format("{}", fmt::join(coordinates, ", "));
}

}  // namespace kinemesh
