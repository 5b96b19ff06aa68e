#include "kernels/pde/motion.hpp"

#include "kernels/core/loop.hpp"
#include "kernels/geometry/geometry.hpp"

namespace kinemesh::kernels {

Headway measure_headway(Vector widths, ConstField from, ConstField to, ConstField before,
                        ConstField after) {
  const Values<2> sums = reduce<Sum, 2>(
      "motion::measure_headway", to.distinct(), KOKKOS_LAMBDA(int i, int j, int) {
        const Geometry<2> local = geometry_at(to, i, j);
        const Vector slope = 0.5 * (gradient_at(from, before, Index<2>{i, j}) +
                                    gradient_at(to, after, Index<2>{i, j}));
        const double change =
            (after(i, j) - before(i, j)) - dot(slope, vector_at(to, i, j) - vector_at(from, i, j));
        const Vector rise = scaled(slope, widths);
        return Values<2>{
            {local.jacobian() * std::fabs(change), local.jacobian() * std::sqrt(dot(rise, rise))}};
      });
  return {sums[0], sums[1]};
}

}  // namespace kinemesh::kernels
