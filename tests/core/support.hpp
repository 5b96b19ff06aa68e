// Fields and meshes on the host, with a geometry that shares no code with the kernels'.
#pragma once

#include <Eigen/Core>
#include <algorithm>
#include <limits>
#include <random>
#include <string>
#include <vector>

#include "formula/formula.hpp"
#include "formula/parser.hpp"
#include "grid/mesh.hpp"
#include "kernels/core/mirror.hpp"
#include "kernels/halo/halo.hpp"

namespace kinemesh::test {

using Plane = Eigen::ArrayXXd;      ///< one component, indexed (i, j)
using Planes = std::vector<Plane>;  ///< the components of a field

inline Planes on_host(ConstField field) {
  const std::vector<double> values = download(field);
  Planes planes(field.components());
  for (std::size_t c = 0; c < planes.size(); ++c) {
    planes[c] = Plane::Map(&values[c * field.extent().count()], field.nx(), field.ny());
  }
  return planes;
}

/// With ghosts that are zero.
inline Array<> on_device(const Planes& planes) {
  std::vector<double> values;
  for (const Plane& plane : planes) {
    values.insert(values.end(), plane.data(), plane.data() + plane.size());
  }
  return upload("test", {static_cast<int>(planes[0].rows()), static_cast<int>(planes[0].cols())},
                values);
}

inline Array<> with_ghosts(const Planes& planes) {
  Array<> field = on_device(planes);
  kernels::fill_ghosts(field);
  return field;
}

inline double largest(const Plane& plane) { return plane.abs().maxCoeff<Eigen::PropagateNaN>(); }

/// The largest difference; not a number if any value is none.
inline double distance(const Planes& a, const Planes& b) {
  Plane distances(a.size(), 1);
  for (int c = 0; c < distances.size(); ++c) distances(c) = largest(a[c] - b.at(c));
  return largest(distances);
}

inline Plane constant(Extent nodes, double value) {
  return Plane::Constant(nodes.nx(), nodes.ny(), value);
}

inline Planes isotropic(const Plane& density) { return {density, 0 * density, density}; }

inline Planes even_mesh(const Domain& domain) {
  const auto line = [&](int axis) -> Eigen::ArrayXd {
    return Eigen::ArrayXd::LinSpaced(domain.nodes[axis], domain.lower[axis], domain.upper[axis]);
  };
  return {line(0).replicate(1, domain.nodes.ny()),
          line(1).transpose().replicate(domain.nodes.nx(), 1)};
}

/// The same numbers on every run and every platform.
class Random {
 public:
  explicit Random(unsigned seed) : engine_(seed) {}

  double between(double low, double high) {
    return low + (high - low) * static_cast<double>(engine_()) / std::mt19937::max();
  }

  Extent extent(int most) { return {count(most), count(most)}; }

  Plane plane(Extent nodes, double low, double high) {
    Plane values(nodes.nx(), nodes.ny());
    for (double& value : values.reshaped()) value = between(low, high);
    return values;
  }

  /// Each node is up to a fifth of a cell from its even place; wall nodes stay on their walls.
  Planes mesh(const Domain& domain) {
    Planes mesh = even_mesh(domain);
    const int nx = domain.nodes.nx();
    const int ny = domain.nodes.ny();
    mesh[0].middleRows(1, nx - 2) += domain.width(0) / (nx - 1) * plane({nx - 2, ny}, -0.2, 0.2);
    mesh[1].middleCols(1, ny - 2) += domain.width(1) / (ny - 1) * plane({nx, ny - 2}, -0.2, 0.2);
    return mesh;
  }

 private:
  int count(int most) { return fewest_nodes + static_cast<int>(engine_() % (most - 2)); }

  std::mt19937 engine_;
};

/// The Jacobian at the corner (i + di, j + dj) of every cell (i, j).
inline Plane corner_jacobians(const Planes& mesh, int di, int dj) {
  const auto at = [&](int c, int i, int j) {
    return mesh[c].block(i, j, mesh[c].rows() - 1, mesh[c].cols() - 1);
  };
  return (at(0, 1, dj) - at(0, 0, dj)) * (at(1, di, 1) - at(1, di, 0)) -
         (at(1, 1, dj) - at(1, 0, dj)) * (at(0, di, 1) - at(0, di, 0));
}

inline double least_jacobian(const Planes& mesh) {
  double least = std::numeric_limits<double>::infinity();
  for (const int corner : {0, 1, 2, 3}) {
    const Plane jacobians = corner_jacobians(mesh, corner % 2, corner / 2);
    least = std::min(jacobians.minCoeff<Eigen::PropagateNaN>(), least);
  }
  return least;
}

/// Each node counts for a quarter of the cells that touch it.
inline double integral(const Planes& mesh, const Plane& u) {
  const Plane areas = (corner_jacobians(mesh, 0, 0) + corner_jacobians(mesh, 1, 1)) / 2;
  double sum = 0;
  for (const int corner : {0, 1, 2, 3}) {
    sum += (areas * u.block(corner % 2, corner / 2, areas.rows(), areas.cols())).sum() / 4;
  }
  return sum;
}

inline Formula formula(const std::string& text) {
  return {parse(text, Scope::of_variables({"x", "y", "t", "u", "v", "u_x", "u_y", "u_xx", "u_xy",
                                           "u_yy", "v_x", "v_y"})),
          text};
}

}  // namespace kinemesh::test
