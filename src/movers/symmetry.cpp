#include "movers/symmetry.hpp"

#include <cmath>
#include <optional>
#include <utility>

#include "kernels/core/algebra.hpp"
#include "kernels/movers/symmetry.hpp"

namespace kinemesh {

namespace {

/// Calls visit(map, images). Maps that follow each other fetch their images once.
template <class Visit>
void for_each_map(const std::vector<int>& maps, ConstField field, const Visit& visit) {
  std::optional<Window<double>> images;
  int last = 0;
  for (const int map : maps) {
    if (!kernels::share_images(map, last)) {
      images.reset();
      images.emplace(kernels::images_for(field, map));
    }
    visit(map, images ? ConstField(*images) : field);
    last = map;
  }
}

}  // namespace

Symmetry::Symmetry(const MoverRequest& request) {
  using kernels::flip_i, kernels::flip_j, kernels::swap_ij;
  const Domain& domain = request.domain;
  if (domain.nodes.is_solid()) return;
  const bool square = !request.grid && domain.nodes.nx() == domain.nodes.ny() &&
                      domain.nodes.periodic(0) == domain.nodes.periodic(1) &&
                      std::abs(domain.width(0) / domain.width(1) - 1) < 1e-9;
  maps_ = {flip_i, flip_j, flip_i + flip_j};
  if (!square) return;
  for (const int flips : {0, +flip_j, +flip_i, flip_i + flip_j}) maps_.push_back(swap_ij + flips);
}

void Symmetry::observe(ConstField monitor) {
  for_each_map(std::exchange(maps_, {}), monitor, [&](int map, ConstField images) {
    if (kernels::is_invariant(monitor, images, map)) maps_.push_back(map);
  });
}

void Symmetry::impose(Field motion, Field scratch) const {
  if (maps_.empty()) return;
  const double weight = 1.0 / static_cast<double>(maps_.size() + 1);
  kernels::scale(weight, motion, scratch);
  for_each_map(maps_, motion, [&](int map, ConstField images) {
    kernels::add_image(images, map, weight, scratch);
  });
  kernels::copy(scratch, motion);
}

}  // namespace kinemesh
