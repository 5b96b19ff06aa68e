#include "grid/quality.hpp"

#include <cmath>

#include "grid/domain.hpp"
#include "kernels/geometry/meshes.hpp"

namespace kinemesh {

Quality measure_quality(const Domain& domain, ConstField mesh, ConstField monitor) {
  const Triple spacing = domain.with(mesh.extent()).spacings();
  const double cells = mesh.extent().cell_count();
  const kernels::CellSums sums = kernels::sum_over_cells(mesh, monitor, spacing);
  return {kernels::smallest_jacobian(mesh) / (spacing[0] * spacing[1] * spacing[2]),
          std::sqrt(sums.squared_size * cells) / sums.size,
          std::sqrt(sums.squared_distortion / cells)};
}

}  // namespace kinemesh
