#include "kernels/pde/upwind/waves.hpp"

#include "kernels/core/math.hpp"
#include "kernels/core/walls.hpp"

namespace kinemesh::kernels {
namespace {

/// The one nearer to zero; zero if their signs differ.
KOKKOS_INLINE_FUNCTION double minmod(double a, double b) {
  return max(min(a, b), 0.0) + min(max(a, b), 0.0);
}

KOKKOS_INLINE_FUNCTION double speed_of(const ConstField& speeds, int i, int j, int wave) {
  return speeds(i, j, speed_drift) + (wave - 1) * speeds(i, j, speed_sound);
}

}  // namespace

void find_jumps(const Crossing& crossing, ConstField u, const Sides& fluxes, double least,
                Field mean, Field jumps) {
  const ConstField faces = crossing.faces;
  const ConstField next = u.ahead(crossing.axis);
  for_each(
      "upwind::jumps", crossing.box(), KOKKOS_LAMBDA(int i, int j, int) {
        const double jump = next(i, j) - u(i, j);
        const Vector flux = vector_at(fluxes.after, i, j) - vector_at(fluxes.before, i, j);
        mean(i, j) = max(u(i, j) + 0.5 * jump, least);
        jumps(i, j, jump_of_flux) =
            dot(flux, vector_at(faces, i, j, face_normal)) - faces(i, j, face_sweep) * jump;
        jumps(i, j, jump_of_value) = jump;
      });
}

void find_speeds(const Crossing& crossing, ConstField analysis, Field speeds) {
  const ConstField faces = crossing.faces;
  for_each(
      "upwind::speeds", crossing.box(), KOKKOS_LAMBDA(int i, int j, int) {
        const double drift = analysis(i, j, analysis_drift);
        // Rounding, or a system that is not hyperbolic, can make the square negative.
        const double sound = std::sqrt(std::fabs(analysis(i, j, analysis_squared_sound)));
        speeds(i, j, speed_drift) = drift - faces(i, j, face_sweep);
        speeds(i, j, speed_sound) = sound;
        speeds(i, j, speed_per_sound) = sound > 1e-5 * std::fabs(drift) + 1e-140 ? 1 / sound : 0;
      });
}

void split_into_waves(const Crossing& crossing, ConstField speeds, ConstField jumps,
                      ConstField products, Field waves, Field fluctuations) {
  const ConstField before = crossing.per_volumes;
  const ConstField after = before.ahead(crossing.axis);
  const double length = crossing.length;
  for_each(
      "upwind::waves", crossing.box(), KOKKOS_LAMBDA(int i, int j, int) {
        const double per_sound = speeds(i, j, speed_per_sound);
        const double odd = 0.5 * per_sound * products(i, j, 0);
        const double even = 0.5 * square(per_sound) * products(i, j, 1);
        const double parts[] = {even - odd, jumps(i, j, jump_of_flux) - 2 * even, even + odd};
        const double per_before = before(i, j);
        const double per_after = after(i, j);
        double forward = 0;
        unrolled<wave_count>([&](int k) {
          const double speed = speed_of(speeds, i, j, k);
          const double sign = (speed > 0 ? 1.0 : 0.0) - (speed < 0 ? 1.0 : 0.0);
          const double courant = length * speed * (speed > 0 ? per_after : per_before);
          waves(i, j, k) = (sign - courant) * parts[k];
          forward += 0.5 * (1 + sign) * parts[k];
        });
        fluctuations(i, j, fluctuation_forward) = forward;
      });
}

void continue_to_walls(int axis, Index<2> has_values, Field speeds, Field waves) {
  for_each_across(
      "upwind::continue_to_walls", speeds.extent(), axis, 1,
      KOKKOS_LAMBDA(Node node, int, int outward) {
        const Node wall = node.moved(axis, min(outward, 0));
        const bool has_value = has_values[outward > 0 ? 1 : 0] != 0;
        for (int c = 0; c < speed_components; ++c)
          speeds(wall, c) = speeds(wall.moved(axis, -outward), c);
        for (int c = 0; c < waves.components(); ++c)
          waves(wall, c) = has_value ? minmod(waves(wall.moved(axis, -outward), c),
                                              waves(wall.moved(axis, -2 * outward), c))
                                     : 0;
      });
}

void find_dampings(const Crossing& crossing, ConstField speeds, ConstField analysis, Field dampings,
                   Field signals) {
  const ConstField next = speeds.ahead(crossing.axis);
  const ConstField last = speeds.ahead(crossing.axis, -1);
  for_each(
      "upwind::dampings", crossing.box(), KOKKOS_LAMBDA(int i, int j, int) {
        double viscosity = 0;
        // The middle wave is a contact, which neither opens nor steepens.
        unrolled<2>([&](int outer) {
          const double before = speed_of(last, i, j, 2 * outer);
          const double after = speed_of(next, i, j, 2 * outer);
          // Without some, a shock that all but stands among the nodes would shed ripples.
          const double spread = after < before ? 0.5 * (before - after)
                                               : (before * after < 0 ? 0.25 * (after - before) : 0);
          viscosity = max(viscosity, spread + analysis(i, j, analysis_doubt) -
                                         std::fabs(speed_of(speeds, i, j, 2 * outer)));
        });
        dampings(i, j, damping_viscosity) = viscosity;
        unrolled<wave_count>([&](int k) {
          const double own = speed_of(speeds, i, j, k);
          const double from_before = speed_of(last, i, j, k);
          const double from_after = speed_of(next, i, j, k);
          const double upwind = own > 0 ? from_before : from_after;
          dampings(i, j, damping_ratios + k) =
              own * upwind * speeds(i, j, speed_sound) > 0 ? clamp(own / upwind, 1.0, 4.0) : 1;
        });
        signals(i, j) =
            std::fabs(speeds(i, j, speed_drift)) + speeds(i, j, speed_sound) + viscosity;
      });
}

void limit_waves(const Crossing& crossing, ConstField speeds, ConstField dampings, ConstField jumps,
                 ConstField waves, Field fluctuations) {
  const ConstField next = waves.ahead(crossing.axis);
  const ConstField last = waves.ahead(crossing.axis, -1);
  // The monotonised central limiter, and for rates Koren's.
  const double own_share = crossing.length > 0 ? 0.5 : 2.0 / 3;
  for_each(
      "upwind::limit", crossing.box(), KOKKOS_LAMBDA(int i, int j, int) {
        const double correction = sum_of<wave_count>([&](int k) {
          const double own = waves(i, j, k);
          const double from_before = last(i, j, k);
          const double from_after = next(i, j, k);
          const double upwind = dampings(i, j, damping_ratios + k) *
                                (speed_of(speeds, i, j, k) > 0 ? from_before : from_after);
          return minmod(minmod(own, upwind), 0.5 * (upwind + own_share * (own - upwind)));
        });
        const double forward = fluctuations(i, j, fluctuation_forward) - correction +
                               0.5 * dampings(i, j, damping_viscosity) * jumps(i, j, jump_of_value);
        fluctuations(i, j, fluctuation_backward) = jumps(i, j, jump_of_flux) - forward;
        fluctuations(i, j, fluctuation_forward) = forward;
        fluctuations(i, j, fluctuation_correction) = correction;
      });
}

void take_over(const Crossing& crossing, ConstField choice, ConstField source, Field result) {
  for_each(
      "upwind::take_over", crossing.box().times(result.components()),
      KOKKOS_LAMBDA(int i, int j, int c) {
        const double other = source(i, j, c);
        const double own = result(i, j, c);
        result(i, j, c) = choice(i, j) != 0 ? other : own;
      });
}

}  // namespace kinemesh::kernels
