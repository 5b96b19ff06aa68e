#include "kernels/pde/motion.hpp"

#include "kernels/core/loop.hpp"
#include "kernels/geometry/cell.hpp"

namespace kinemesh::kernels {

Progress measure_progress(Vector widths, ConstField from, ConstField to, ConstField before,
                          ConstField after) {
  const Values<2> sums = reduce<Sum, 2>(
      "motion::measure_progress", to.distinct(), KOKKOS_LAMBDA(int i, int j, int) {
        const Frame frame = frame_at(to, i, j);
        const Vector slope = 0.5 * (gradient_at(frame_at(from, i, j), before, i, j, 0) +
                                    gradient_at(frame, after, i, j, 0));
        const double change =
            (after(i, j) - before(i, j)) - dot(slope, vector_at(to, i, j) - vector_at(from, i, j));
        const Vector rise = scaled(slope, widths);
        return Values<2>{
            {frame.jacobian() * std::fabs(change), frame.jacobian() * std::sqrt(dot(rise, rise))}};
      });
  return {sums[0], sums[1]};
}

}  // namespace kinemesh::kernels
