#include "driver/volumes.hpp"

#include <cmath>

#include "kernels/core/algebra.hpp"
#include "kernels/geometry/meshes.hpp"
#include "kernels/pde/revolution.hpp"
#include "pde/device_terms.hpp"

namespace kinemesh {

Volumes::Volumes(const Problem& problem, int order)
    : power_(static_cast<int>(problem.domain.symmetry)),
      halo_(problem.domain.halo(Halo::untouched)),
      volumes_("volumes::shares", problem.domain.nodes) {
  const Extent nodes = problem.domain.nodes;
  const SchemeOrder scheme{order};
  if (scheme.order == 2) {
    if (power_ > 0) plane_areas_ = Array<>("volumes::areas", nodes);
    return;
  }
  const DomainShape shape = shape_of(problem);
  if (nodes.dimensions() == 2) {
    plane_.emplace(shape, scheme);
    return;
  }
  line_.emplace(nodes, scheme,
                std::array{Centres{{shape.on_axis[left], false}, power_}, Centres{}});
  Expression enclosed = Expression::variable("x") / (power_ + 1);
  for (int n = 0; n < power_; ++n) enclosed = enclosed * Expression::variable("x");
  enclosed_.emplace(std::vector{enclosed});
  on_line_ = Array<>("volumes::line", line_->extent(), 3);
}

void Volumes::measure_wide_line(ConstField mesh) {
  const Differences& line = line_.value();
  kernels::copy(mesh, on_line_.slice(0));
  halo_.fill(on_line_.slice(0));
  line.apply(Difference::face_value, 0, on_line_.slice(0), on_line_.slice(1));
  enclosed_.value().evaluate(line.faces(0), {0, on_line_.slice(1)}, on_line_.slice(2));
  halo_.fill(on_line_.slice(2));
  line.apply(Difference::divergence, 0, on_line_.slice(2), volumes_);
}

ConstField Volumes::of(ConstField mesh) {
  if (plane_) {
    plane_->measure(mesh);
    kernels::copy(plane_->volumes(), volumes_);
  } else if (line_) {
    measure_wide_line(mesh);
  } else if (power_ == 0) {
    kernels::node_areas(mesh, volumes_);
  } else {
    mesh.ny() == 1 ? kernels::shell_volumes(mesh, power_, volumes_)
                   : kernels::revolved_volumes(mesh, plane_areas_, volumes_);
  }
  if (power_ > 0) kernels::scale(2 * M_PI * power_, volumes_, volumes_);
  return volumes_;
}

}  // namespace kinemesh
