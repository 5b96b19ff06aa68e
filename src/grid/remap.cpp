#include "grid/remap.hpp"

#include <algorithm>

#include "kernels/geometry/meshes.hpp"
#include "kernels/geometry/remap.hpp"
#include "kernels/halo/halo.hpp"

namespace kinemesh {

double Conservation::integral(ConstField mesh, ConstField u) const {
  kernels::node_areas(mesh, areas_);
  return kernels::weighted_sum(areas_, u);
}

double Conservation::restore(double wanted, kernels::Interval range, ConstField mesh,
                             Field u) const {
  double missing = wanted - integral(mesh, u);
  const auto fill_room = [&] {
    const double capacity = kernels::weighted_sum(areas_, room_);
    const double share = capacity == 0 ? 0 : std::clamp(missing / capacity, 0.0, 1.0);
    kernels::add_within(range, share, room_, u);
    kernels::fill_ghosts(u);
    missing = share > 0 && share < 1 ? 0 : missing - share * capacity;
  };
  kernels::room_among_neighbours(u, missing > 0, room_);
  fill_room();
  kernels::fill(missing > 0 ? range.highest : range.lowest, room_);
  kernels::combine(1, room_, -1, u, room_);
  fill_room();
  return missing;
}

}  // namespace kinemesh
