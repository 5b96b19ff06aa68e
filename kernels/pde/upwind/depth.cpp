#include "kernels/pde/upwind/depth.hpp"

#include "kernels/core/loop.hpp"
#include "kernels/core/math.hpp"

namespace kinemesh::kernels {
namespace {

/// The lesser of the two depths above the higher bed.
KOKKOS_INLINE_FUNCTION double depth_above(double before, double after, double rise) {
  return min(before - max(rise, 0.0), after + min(rise, 0.0));
}

}  // namespace

bool choose_rough_faces(const Crossing& crossing, ConstField depth, ConstField bed,
                        ConstField marks, Field choice) {
  const ConstField next_depth = depth.ahead(crossing.axis);
  const ConstField next_bed = bed.ahead(crossing.axis);
  const ConstField next_marks = marks.ahead(crossing.axis);
  constexpr double thin = 0.05;  // as a share of the deeper side
  return reduce_one<Max>(
             "depth::rough_faces", crossing.box(), KOKKOS_LAMBDA(int i, int j, int) {
               const double least =
                   depth_above(depth(i, j), next_depth(i, j), next_bed(i, j) - bed(i, j));
               const double is_thin = least <= thin * max(depth(i, j), next_depth(i, j)) ? 1 : 0;
               return choice(i, j) = is_thin + marks(i, j) + next_marks(i, j);
             }) > 0;
}

bool mark_drained(ConstField depth, ConstField new_depth, ConstField squared_sound, double dry,
                  Field marks) {
  constexpr double kept = 0.25;
  return reduce_one<Max>(
             "depth::mark_drained", marks.nodes(), KOKKOS_LAMBDA(int i, int j, int) {
               const double lack = (new_depth(i, j) >= kept * depth(i, j) - dry ? 0 : 1) +
                                   (squared_sound(i, j) >= 0 ? 0 : 1);
               const double earlier = marks(i, j);
               marks(i, j) = earlier + lack;
               return earlier == 0 ? lack : 0;
             }) > 0;
}

void clear_where_dry(ConstField depth, double dry, double negligible, Field u) {
  for_each(
      "depth::clear_where_dry", u.nodes(), KOKKOS_LAMBDA(int i, int j, int) {
        const double value = std::fabs(u(i, j)) < negligible ? 0 : u(i, j);
        u(i, j) = depth(i, j) <= dry ? 0 : value;
      });
}

void clear_negative(Field depth) {
  for_each(
      "depth::clear_negative", depth.nodes(),
      KOKKOS_LAMBDA(int i, int j, int) { depth(i, j) = max(depth(i, j), 0.0); });
}

void restrain_where_thin(ConstField depth, double thin, Field u) {
  const double most = 2 * reduce_one<Max>(
                              "depth::fastest", u.nodes(), KOKKOS_LAMBDA(int i, int j, int) {
                                return depth(i, j) > thin ? std::fabs(u(i, j)) / depth(i, j) : 0;
                              });
  for_each(
      "depth::restrain", u.nodes(), KOKKOS_LAMBDA(int i, int j, int) {
        const double bound = most * max(depth(i, j), 0.0);
        u(i, j) = clamp(u(i, j), -bound, bound);
      });
}

void add_magnitudes(ConstField u, Field sums) {
  for_each(
      "depth::add_magnitudes", sums.nodes(),
      KOKKOS_LAMBDA(int i, int j, int) { sums(i, j) += std::fabs(u(i, j)); });
}

void find_lakes(ConstField depth, ConstField flow, ConstField bed, double dry, double gravity,
                Field lakes) {
  constexpr double calm = 0.02;  // as a Froude number
  constexpr double deep = 4;     // in the rises of the bed to the next nodes
  for_each(
      "depth::lakes", lakes.nodes(), KOKKOS_LAMBDA(int i, int j, int) {
        const double own = depth(i, j);
        double leaks = own > dry ? 0 : 1;
        double steepest = 0;
        double tilt = 0;
        unrolled<4>([&](int n) {
          const int p = i + (n == 0 ? 1 : 0) - (n == 1 ? 1 : 0);
          const int q = j + (n == 2 ? 1 : 0) - (n == 3 ? 1 : 0);
          const double rise = bed(p, q) - bed(i, j);
          const double as_water = depth_above(own, depth(p, q), rise);
          leaks += (depth(p, q) > dry ? as_water : rise - own + 2 * dry) > 0 ? 0 : 1;
          steepest = max(steepest, std::fabs(rise));
          tilt = max(tilt, depth(p, q) > dry ? std::fabs(depth(p, q) + rise - own) : 0);
        });
        const double level = leaks == 0 ? own + bed(i, j) : no_level;
        const double still = flow(i, j) == 0 && tilt < 10 * dry ? level : no_level;
        const double bound = own > deep * steepest ? square(calm * own) * gravity * own : 0;
        lakes(i, j, level_of_any) = square(flow(i, j)) < bound ? level : still;
        lakes(i, j, level_of_still) = still;
      });
}

void find_levels(ConstField depth, ConstField bed, double dry, ConstField lakes, Field levels) {
  const ConstField still = lakes.slice(level_of_still);
  for_each(
      "depth::levels", levels.values(), KOKKOS_LAMBDA(int i, int j, int c) {
        const auto in_row = [&](int q) {
          return max(max(still(i - 1, q), still(i + 1, q)), still(i, q));
        };
        const double highest = max(max(in_row(j - 1), in_row(j + 1)), in_row(j));
        const double of_shore = highest <= bed(i, j) + 2 * dry ? highest : no_level;
        const double own = lakes(i, j, c);
        levels(i, j, c) = depth(i, j) > dry ? own : of_shore;
      });
}

void renew_levels(ConstField depth, ConstField bed, double dry, Field levels) {
  for_each(
      "depth::renew_levels", levels.nodes(), KOKKOS_LAMBDA(int i, int j, int) {
        const double earlier = levels(i, j);
        const double surface = depth(i, j) + bed(i, j);
        levels(i, j) = earlier > no_level && depth(i, j) > dry ? surface : min(earlier, surface);
      });
}

void fill_to_levels(ConstField levels, ConstField bed, Field depth) {
  for_each(
      "depth::fill_to_levels", depth.nodes(), KOKKOS_LAMBDA(int i, int j, int) {
        const auto half_of = [&](int p, int q) { return levels(p, q) > no_level ? 0.5 : 0.0; };
        // A face towards a node without a level carries the depth, which makes its half of the
        // change.
        const double of_faces =
            min(half_of(i - 1, j) + half_of(i + 1, j), half_of(i, j - 1) + half_of(i, j + 1));
        const double share =
            levels(i, j, level_of_still) > no_level ? 1 : 2 * half_of(i, j) * of_faces;
        const double filled = max(levels(i, j) - bed(i, j), 0.0);
        depth(i, j) = share * filled + (1 - share) * depth(i, j);
      });
}

void find_rises(const Crossing& crossing, ConstField bed, ConstField levels, Field rises) {
  const ConstField next_bed = bed.ahead(crossing.axis);
  const ConstField next_levels = levels.ahead(crossing.axis);
  for_each(
      "depth::rises", crossing.box(), KOKKOS_LAMBDA(int i, int j, int) {
        rises(i, j, 0) = min(levels(i, j), next_levels(i, j)) > no_level ? 1 : 0;
        rises(i, j, 1) = next_bed(i, j) - bed(i, j);
      });
}

void add_rise_to_depth(const Crossing& crossing, ConstField rises, Field jumps) {
  const ConstField faces = crossing.faces;
  for_each(
      "depth::add_rise", crossing.box(), KOKKOS_LAMBDA(int i, int j, int) {
        jumps(i, j, jump_of_flux) -= faces(i, j, face_sweep) * rises(i, j, 0) * rises(i, j, 1);
        jumps(i, j, jump_of_value) += rises(i, j, 1);
      });
}

void add_push_of_bed(const Crossing& crossing, ConstField rises, ConstField mean_depth,
                     Vector gravity, Field jumps) {
  const ConstField faces = crossing.faces;
  for_each(
      "depth::add_push", crossing.box(), KOKKOS_LAMBDA(int i, int j, int) {
        jumps(i, j, jump_of_flux) +=
            dot(gravity, vector_at(faces, i, j, face_normal)) * mean_depth(i, j) * rises(i, j, 1);
      });
}

}  // namespace kinemesh::kernels
