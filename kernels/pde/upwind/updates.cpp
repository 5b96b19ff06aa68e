#include "kernels/pde/upwind/updates.hpp"

#include "kernels/core/math.hpp"
#include "kernels/core/walls.hpp"

namespace kinemesh::kernels {

void invert_volumes(int axis, ConstField volumes, Field per_volumes) {
  for_each(
      "upwind::invert_volumes", volumes.nodes(),
      KOKKOS_LAMBDA(int i, int j, int) { per_volumes(i, j) = 1 / volumes(i, j); });
  for_each_across(
      "upwind::mirror_volumes", volumes.extent(), axis, 1,
      KOKKOS_LAMBDA(Node node, int, int) { per_volumes(node) *= 0.5; });
}

void grow_volumes(const Crossing& crossing, ConstField volumes, Field grown) {
  const ConstField after = crossing.faces;
  const ConstField before = after.ahead(crossing.axis, -1);
  const double length = crossing.length;
  for_each(
      "upwind::grow_volumes", volumes.nodes(), KOKKOS_LAMBDA(int i, int j, int) {
        grown(i, j) = volumes(i, j) + length * (after(i, j, face_sweep) - before(i, j, face_sweep));
      });
}

void close_signals(int axis, Index<2> drains, ConstField speeds, Field signals) {
  for_each_across(
      "upwind::close_signals", signals.extent(), axis, 1,
      KOKKOS_LAMBDA(Node node, int, int outward) {
        const Node wall = node.moved(axis, min(outward, 0));
        signals(wall) = 2 * drains[outward > 0 ? 1 : 0] * std::fabs(speeds(wall, speed_drift));
      });
}

double add_courant_rates(const Crossing& crossing, ConstField signals, Field rates) {
  const ConstField per_volumes = crossing.per_volumes;
  const ConstField after = crossing.faces;
  const ConstField before = after.ahead(crossing.axis, -1);
  const ConstField earlier = signals.ahead(crossing.axis, -1);
  return reduce_one<Max>(
      "upwind::courant_rates", rates.nodes(), KOKKOS_LAMBDA(int i, int j, int) {
        // A volume that shrinks with the flow sees no wave, and still must not vanish.
        const double shrinking = 3 * (before(i, j, face_sweep) - after(i, j, face_sweep));
        const double fastest = Max::join(Max::join(shrinking, earlier(i, j)), signals(i, j));
        return rates(i, j) += fastest * per_volumes(i, j);
      });
}

void close_fluctuations(const Crossing& crossing, WallRule low, WallRule high, ConstField flux,
                        Field fluctuations) {
  const int axis = crossing.axis;
  const ConstField faces = crossing.faces;
  for_each_across(
      "upwind::close_fluctuations", faces.extent(), axis, 1,
      KOKKOS_LAMBDA(Node node, int, int outward) {
        const Node wall = node.moved(axis, min(outward, 0));
        const Node inner = wall.moved(axis, -outward);
        const WallRule rule = outward < 0 ? low : high;
        double taken = 0;
        if (rule == WallRule::shuts) {
          taken = -outward * dot(vector_at(flux, node[0], node[1]),
                                 vector_at(faces, wall[0], wall[1], face_normal));
        } else if (rule == WallRule::absorbs) {
          const double whole =
              fluctuations(inner, outward < 0 ? fluctuation_backward : fluctuation_forward);
          const double of_first_order =
              whole + outward * fluctuations(inner, fluctuation_correction);
          taken = 0.5 * of_first_order - whole;
        }
        fluctuations(wall, outward < 0 ? fluctuation_forward : fluctuation_backward) = taken;
      });
}

void apply_sweep(const Crossing& crossing, ConstField fluctuations, ConstField grown,
                 const Sides& fluxes, ConstField u, Field result) {
  const ConstField after = crossing.faces;
  const ConstField before = after.ahead(crossing.axis, -1);
  const ConstField earlier = fluctuations.ahead(crossing.axis, -1);
  const double length = crossing.length;
  for_each(
      "upwind::sweep", u.nodes(), KOKKOS_LAMBDA(int i, int j, int) {
        const double own =
            dot(vector_at(fluxes.after, i, j) - vector_at(fluxes.before, i, j),
                vector_at(after, i, j, face_normal) - vector_at(before, i, j, face_normal));
        const double taken =
            fluctuations(i, j, fluctuation_backward) + earlier(i, j, fluctuation_forward);
        result(i, j) = u(i, j) - length * (taken + own) / grown(i, j);
      });
}

void add_own_fluxes(const Crossing& crossing, const Sides& fluxes, Field fluctuations) {
  const ConstField faces = crossing.faces;
  for_each(
      "upwind::own_fluxes", crossing.box(), KOKKOS_LAMBDA(int i, int j, int) {
        const Vector normal = vector_at(faces, i, j, face_normal);
        fluctuations(i, j, fluctuation_backward) += dot(vector_at(fluxes.before, i, j), normal);
        fluctuations(i, j, fluctuation_forward) -= dot(vector_at(fluxes.after, i, j), normal);
      });
}

void add_flows(const Crossing& crossing, ConstField flows, ConstField u, ConstField start,
               Field rate) {
  const ConstField after = crossing.faces;
  const ConstField before = after.ahead(crossing.axis, -1);
  const ConstField earlier = flows.ahead(crossing.axis, -1);
  for_each(
      "upwind::add_flows", rate.nodes(), KOKKOS_LAMBDA(int i, int j, int) {
        rate(i, j) +=
            (u(i, j) - start(i, j)) * (after(i, j, face_sweep) - before(i, j, face_sweep)) -
            (flows(i, j, fluctuation_backward) + earlier(i, j, fluctuation_forward));
      });
}

void confine(Interval range, ConstField volumes, Field u) {
  const double width = range.width();
  const Values<2> sums = reduce<Sum, 2>(
      "upwind::excess", u.distinct(), KOKKOS_LAMBDA(int i, int j, int) {
        const double kept = clamp(u(i, j), range.lowest, range.highest);
        return Values<2>{{volumes(i, j) * (u(i, j) - kept),
                          volumes(i, j) * (kept - range.lowest) * (range.highest - kept) / width}};
      });
  const double share = sums[1] > 0 ? clamp(sums[0] / sums[1], -1.0, 1.0) / width : 0;
  for_each(
      "upwind::confine", u.nodes(), KOKKOS_LAMBDA(int i, int j, int) {
        const double kept = clamp(u(i, j), range.lowest, range.highest);
        u(i, j) = kept + share * (kept - range.lowest) * (range.highest - kept);
      });
}

}  // namespace kinemesh::kernels
