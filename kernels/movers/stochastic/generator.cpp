#include "kernels/movers/stochastic/generator.hpp"

#include "kernels/core/math.hpp"
#include "kernels/core/walls.hpp"

namespace kinemesh::kernels {
namespace {

KOKKOS_INLINE_FUNCTION double staged(Substep stage, double earlier, double latest, double rate) {
  return latest + stage.inertia * (latest - earlier) + stage.share * rate;
}

KOKKOS_INLINE_FUNCTION double roughness_of(double before, double here, double after) {
  const double per_mean = 4 / (before + 2 * here + after);
  return std::fabs(before - 2 * here + after) * per_mean + square((after - before) * per_mean / 2);
}

}  // namespace

double roughness(ConstField density, Vector reach) {
  return reduce_one<Max>(
      "generator::roughness", density.inner(), KOKKOS_LAMBDA(int i, int j, int) {
        const double along_i = roughness_of(density(i - 1, j), density(i, j), density(i + 1, j));
        const double along_j = roughness_of(density(i, j - 1), density(i, j), density(i, j + 1));
        return Max::join(reach.x * along_i, reach.y * along_j);
      });
}

void weigh_neighbours(ConstField density, FieldView<const float> solved, Vector reach,
                      Field weights) {
  for_each(
      "generator::weigh", weights.nodes(), KOKKOS_LAMBDA(int i, int j, int) {
        const double to_left = reach.x * (density(i, j) + density(i - 1, j));
        const double to_right = reach.x * (density(i, j) + density(i + 1, j));
        const double to_bottom = reach.y * (density(i, j) + density(i, j - 1));
        const double to_top = reach.y * (density(i, j) + density(i, j + 1));
        // Dividing by the faces' mean density, not the node's, bounds the spectrum at any jump.
        const double scale =
            solved(i, j) * 2 * (reach.x + reach.y) / ((to_left + to_right) + (to_bottom + to_top));
        weights(i, j, left) = scale * to_left;
        weights(i, j, right) = scale * to_right;
        weights(i, j, bottom) = scale * to_bottom;
        weights(i, j, top) = scale * to_top;
      });
}

void advance_walls(int across, Substep stage, ConstField density, Vector reach, ConstField latest,
                   Field earlier) {
  for_each_across(
      "generator::advance_walls", latest.extent(), across, 2, KOKKOS_LAMBDA(Node node, int c, int) {
        const int i = node[0];
        const int j = node[1];
        const Outward out(latest.extent(), i, j);
        const int di = out.i == 0;
        const int dj = out.j == 0;
        const double before = density(i, j) + density(i - di, j - dj);
        const double after = density(i, j) + density(i + di, j + dj);
        const double here = latest(i, j, c);
        const double pull = before * (latest(i - di, j - dj, c) - here) +
                            after * (latest(i + di, j + dj, c) - here);
        const double rate = 2 * (di * reach.x + dj * reach.y) * pull / (before + after);
        earlier(i, j, c) = staged(stage, earlier(i, j, c), here, rate);
      });
}

void record_wall_moves(ConstField from, ConstField to, Field moves) {
  for_each_across(
      "generator::record_wall_moves", from.extent(), 1, 2,
      KOKKOS_LAMBDA(Node node, int c, int) { moves(node, c) = to(node, c) - from(node, c); });
}

void take_sides(ConstField field, Field sides) {
  for_each(
      "generator::take_sides", field.extent().walls_across(0).times(field.components()),
      KOKKOS_LAMBDA(int far, int j, int c) {
        sides(far, j, c) = field(far * (field.nx() - 1), j, c);
      });
}

void record_side_moves(ConstField from_sides, ConstField to_sides, Field moves) {
  for_each(
      "generator::record_side_moves", moves.extent().walls_across(0).times(2),
      KOKKOS_LAMBDA(int far, int j, int c) {
        moves(far * (moves.nx() - 1), j, c) = to_sides(far, j, c) - from_sides(far, j, c);
      });
}

void advance_subdomains(Substep stage, ConstField weights, ConstField moves, ConstField latest,
                        Field earlier) {
  for_each(
      "generator::advance_subdomains", latest.values(), KOKKOS_LAMBDA(int i, int j, int c) {
        const double here = latest(i, j, c);
        const double rate = moves(i, j, c) +
                            (weights(i, j, left) * (latest(i - 1, j, c) - here) +
                             weights(i, j, right) * (latest(i + 1, j, c) - here)) +
                            (weights(i, j, bottom) * (latest(i, j - 1, c) - here) +
                             weights(i, j, top) * (latest(i, j + 1, c) - here));
        earlier(i, j, c) = staged(stage, earlier(i, j, c), here, rate);
      });
}

}  // namespace kinemesh::kernels
