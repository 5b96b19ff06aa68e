#include "kernels/movers/velocity/flow.hpp"

#include "kernels/core/loop.hpp"
#include "kernels/core/math.hpp"
#include "kernels/geometry/geometry.hpp"
#include "kernels/halo/halo.hpp"
#include "kernels/halo/window.hpp"

namespace kinemesh::kernels {
namespace {

template <int D>
KOKKOS_INLINE_FUNCTION double mean_round(const ConstField& cells, const Index<D>& node) {
  return sum_of<corner_count<D>>([&](int n) { return cells(node.cell(n)); }) / corner_count<D>;
}

/// The trapezoid rule, less its leading errors: that of the density's curvature, and that of
/// cells which shrink as it grows. At a jump these would overshoot.
template <int D>
KOKKOS_INLINE_FUNCTION double mean_over(const ConstField& density, const Index<D>& cell) {
  constexpr double most_undershoot = 0.9;
  const auto centre = Spot<D>::centre_of(cell);
  const double mean = centre.value(density);
  const double error = sum_of<D>([&](int axis) {
    const auto rise = [&](const Index<D>& node) {
      return density(node.moved(axis, 1)) - density(node);
    };
    const auto bend = [&](const Index<D>& node) { return rise(node) - rise(node.moved(axis, -1)); };
    const double slope = centre.blend(rise, axis);
    return centre.blend(bend) + slope * (slope / mean);
  });
  double lowest = mean;
  unrolled<corner_count<D>>([&](int n) { lowest = min(lowest, density(cell.corner(n))); });
  return max(mean - error / 12, most_undershoot * lowest);
}

/// A journey, with as much of the flow as this rank's nodes can meet.
struct Route {
  FieldView<const float> flux;
  FieldView<const float> share;
  double end;
  int substeps;
};

template <int D>
KOKKOS_INLINE_FUNCTION VectorOf<D> velocity(const Route& route, const VectorOf<D>& position,
                                            double s) {
  const Spot<D> spot = spot_at(route.flux.extent(), position);
  return (1 / (1 - s + s * spot.value(route.share))) * spot.vector(route.flux);
}

/// By the midpoint rule.
template <int D>
KOKKOS_INLINE_FUNCTION VectorOf<D> travel(const Route& route, VectorOf<D> position, double from,
                                          double to) {
  const double step = (to - from) / route.substeps;
  for (int n = 0; n < route.substeps; ++n) {
    const double s = from + n * step;
    const VectorOf<D> halfway = position + (step / 2) * velocity(route, position, s);
    position = position + step * velocity(route, halfway, s + step / 2);
  }
  return position;
}

/// Moves a node to a position in the index space of `mesh`. One on a wall stays exactly on it.
template <int D>
KOKKOS_INLINE_FUNCTION void place(const Index<D>& node, const VectorOf<D>& position,
                                  const ConstField& mesh, const VectorOf<D>& widths,
                                  const Field& moved) {
  const Spot<D> spot = spot_at(mesh.extent(), position);
  const VectorOf<D> laps = laps_of(mesh.extent(), position);
  unrolled<D>([&](int c) {
    const double inside = spot.value(mesh, c) + laps[c] * widths[c];
    moved(node, c) = mesh.extent().axis(c).outward(node[c]) != 0 ? mesh(node, c) : inside;
  });
}

/// Newton's method for position + gain(position) = levels, whose step is halved until it helps.
template <int D>
KOKKOS_INLINE_FUNCTION VectorOf<D> intersection(const FieldView<const float>& gains,
                                                const Index<D>& node) {
  constexpr int most_iterations = 50;
  constexpr double close_enough = 1e-5;  // of a cell; the step that is still taken leaves far less
  VectorOf<D> best = position_of(node);
  VectorOf<D> step = vector_at(gains, node);
  double least = DBL_MAX;
  for (int n = 0; n < most_iterations && least > close_enough; ++n) {
    const VectorOf<D> position = best - step;
    const Spot<D> spot = spot_at(gains.extent(), position);
    const VectorOf<D> miss = position + spot.vector(gains) - position_of(node);
    if (!(largest_entry(miss) < least)) {
      step = 0.5 * step;
      continue;
    }
    Geometry<D> slopes = spot.geometry(gains);
    unrolled<D>([&](int axis) { slopes[axis][axis] += 1; });
    best = position;
    least = largest_entry(miss);
    step = slopes.components_of(miss);
  }
  return best - step;
}

template <int D>
void weigh(ConstField mesh, Field density, Field masses) {
  Halo{Halo::parabola}.fill(density);
  for_each_index<D>(
      "flow::weigh_cells", masses.distinct(), KOKKOS_LAMBDA(Index<D> cell) {
        const double size = Spot<D>::centre_of(cell).geometry(mesh).jacobian();
        masses(cell) = size * mean_over(density, cell);
      });
  join_seams(masses);
}

template <int D>
void begin(ConstField shares, const Flow& flow) {
  for_each_index<D>(
      "flow::begin", flow.flux.nodes(), KOKKOS_LAMBDA(Index<D> node) {
        store(flow.flux, node, VectorOf<D>{});
        flow.share(node) = static_cast<float>(mean_round(shares, node));
      });
}

template <int D>
double sum_squared_shifts(const Flow& flow) {
  const Extent nodes = flow.flux.extent();
  return reduce_indices<D, Sum>(
      "flow::sum_squared_shifts", flow.flux.distinct(), KOKKOS_LAMBDA(Index<D> node) {
        const auto squared = [&](int axis) {
          return square(flow.flux(node, axis) / (nodes[axis] - 1.0));
        };
        return sum_of<D>(squared) / flow.share(node);
      })[0];
}

template <int D>
double steepest(const Flow& flow) {
  return reduce_indices<D, Max>(
      "flow::steepness", flow.flux.cells(), KOKKOS_LAMBDA(Index<D> cell) {
        const auto fastest = [&](const Index<D>& node) {
          return (1 / min<double>(1, flow.share(node))) * vector_at(flow.flux, node);
        };
        return largest_entry(vector_of<D>(
            [&](int axis) { return largest_entry(fastest(cell.moved(axis, 1)) - fastest(cell)); }));
      })[0];
}

template <int D>
void carry(const Route& route, ConstField mesh, Triple widths, Field moved) {
  const VectorOf<D> periods = first_of<D>(widths);
  for_each_index<D>(
      "flow::carry_nodes", moved.nodes(), KOKKOS_LAMBDA(Index<D> node) {
        place(node, travel(route, position_of(node), 0, route.end), mesh, periods, moved);
      });
}

template <int D>
void advect(const Route& route, FieldView<float> gains) {
  for_each_index<D>(
      "flow::advect_levels", gains.nodes(), KOKKOS_LAMBDA(Index<D> node) {
        store(gains, node, travel(route, position_of(node), route.end, 0) - position_of(node));
      });
}

template <int D>
void intersect(FieldView<const float> gains, ConstField mesh, Triple widths, Field moved) {
  const VectorOf<D> periods = first_of<D>(widths);
  for_each_index<D>(
      "flow::intersect_levels", moved.nodes(), KOKKOS_LAMBDA(Index<D> node) {
        place(node, intersection(gains, node), mesh, periods, moved);
      });
}

/// By how many rows a node can move.
double reach_of(const Journey& journey) {
  const Flow flow = journey.flow;
  const Values<2> most = reduce<Max, 2>(
      "flow::reach", flow.flux.nodes(), KOKKOS_LAMBDA(int i, int j, int) {
        return Values<2>{{std::fabs(flow.flux(i, j, 1)), 1 / min<double>(1, flow.share(i, j))}};
      });
  return journey.end * most[0] * most[1] + 1;
}

/// Holds the windows that a Route views.
struct NearFlow {
  explicit NearFlow(const Journey& journey)
      : reach(reach_beyond(journey.flow.flux.extent(), [&] { return reach_of(journey); })),
        flux(Window<float>::around(journey.flow.flux, reach)),
        share(Window<float>::around(journey.flow.share, reach)),
        route{flux, share, journey.end, journey.substeps} {}

  double reach;
  Window<float> flux;
  Window<float> share;
  Route route;
};

}  // namespace

void weigh_cells(ConstField mesh, Field density, Field masses) {
  (mesh.is_solid() ? weigh<3> : weigh<2>)(mesh, density, masses);
}

void begin_flow(ConstField shares, const Flow& flow) {
  (shares.is_solid() ? begin<3> : begin<2>)(shares, flow);
}

double mean_square_shift(const Flow& flow) {
  return (flow.flux.is_solid() ? sum_squared_shifts<3> : sum_squared_shifts<2>)(flow) /
         flow.flux.extent().distinct_count();
}

double steepness(const Flow& flow) {
  return (flow.flux.is_solid() ? steepest<3> : steepest<2>)(flow);
}

void carry_nodes(const Journey& journey, ConstField mesh, Triple widths, Field moved) {
  const NearFlow near(journey);
  (mesh.is_solid() ? carry<3> : carry<2>)(near.route, mesh_window(mesh, near.reach), widths, moved);
}

void follow_levels(const Journey& journey, FieldView<float> gains, ConstField mesh, Triple widths,
                   Field moved) {
  const NearFlow near(journey);
  (gains.is_solid() ? advect<3> : advect<2>)(near.route, gains);
  const double reach = 2 * near.reach;  // Newton's method may overshoot on its way
  (mesh.is_solid() ? intersect<3> : intersect<2>)(Window<float>::around(gains, reach),
                                                  mesh_window(mesh, reach), widths, moved);
}

}  // namespace kinemesh::kernels
