#include "kernels/movers/velocity/flow.hpp"

#include "kernels/core/math.hpp"
#include "kernels/geometry/geometry.hpp"
#include "kernels/halo/halo.hpp"
#include "kernels/halo/window.hpp"

namespace kinemesh::kernels {
namespace {

template <int D>
KOKKOS_INLINE_FUNCTION double mean_round(const ConstField& cells, const Index<D>& node) {
  return sum_of<corner_count<D>>([&](int n) { return at(cells, node.cell(n)); }) / corner_count<D>;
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
      return at(density, node.moved(axis, 1)) - at(density, node);
    };
    const auto bend = [&](const Index<D>& node) { return rise(node) - rise(node.moved(axis, -1)); };
    const double slope = centre.blend(rise, axis);
    return centre.blend(bend) + slope * (slope / mean);
  });
  double lowest = mean;
  unrolled<corner_count<D>>([&](int n) { lowest = min(lowest, at(density, cell.corner(n))); });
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
KOKKOS_INLINE_FUNCTION Values<D> velocity(const Route& route, const Values<D>& position, double s) {
  const Spot<D> spot = spot_at(route.flux.extent(), position);
  return (1 / (1 - s + s * spot.value(route.share))) * spot.vector(route.flux);
}

/// By the midpoint rule.
template <int D>
KOKKOS_INLINE_FUNCTION Values<D> travel(const Route& route, Values<D> position, double from,
                                        double to) {
  const double step = (to - from) / route.substeps;
  for (int n = 0; n < route.substeps; ++n) {
    const double s = from + n * step;
    const Values<D> halfway = position + (step / 2) * velocity(route, position, s);
    position = position + step * velocity(route, halfway, s + step / 2);
  }
  return position;
}

/// Moves a node to a position in the index space of `mesh`. One on a wall stays exactly on it.
template <int D>
KOKKOS_INLINE_FUNCTION void place(const Index<D>& node, const Values<D>& position,
                                  const ConstField& mesh, const Values<D>& widths,
                                  const Field& moved) {
  const Spot<D> spot = spot_at(mesh.extent(), position);
  const Values<D> laps = laps_of(mesh.extent(), position);
  unrolled<D>([&](int c) {
    const double inside = spot.value(mesh, c) + laps[c] * widths[c];
    at(moved, node, c) = node.on_wall(mesh.extent(), c) ? at(mesh, node, c) : inside;
  });
}

/// Newton's method for position + gain(position) = levels, whose step is halved until it helps.
template <int D>
KOKKOS_INLINE_FUNCTION Values<D> intersection(const FieldView<const float>& gains,
                                              const Index<D>& node) {
  constexpr int most_iterations = 50;
  constexpr double close_enough = 1e-5;  // of a cell; the step that is still taken leaves far less
  Values<D> best = node.position();
  Values<D> step = vector_at(gains, node);
  double least = DBL_MAX;
  for (int n = 0; n < most_iterations && least > close_enough; ++n) {
    const Values<D> position = best - step;
    const Spot<D> spot = spot_at(gains.extent(), position);
    const Values<D> miss = position + spot.vector(gains) - node.position();
    if (!(largest_entry(miss) < least)) {
      step = 0.5 * step;
      continue;
    }
    Basis<D> slopes = spot.basis(gains);
    unrolled<D>([&](int axis) { slopes[axis][axis] += 1; });
    best = position;
    least = largest_entry(miss);
    step = slopes.components_of(miss);
  }
  return best - step;
}

/// Continues a field beyond the two walls across an axis, along parabolas.
template <int D>
void extend(int axis, Field field) {
  const Extent walls = field.extent().undivided().resized_along(axis, 2);
  const int last = field.extent()[axis] - 1;
  for_each_index<D>(
      "flow::extend", walls, field.extent().walls_across(axis), KOKKOS_LAMBDA(Index<D> wall) {
        const int inwards = 1 - 2 * wall[axis];
        wall[axis] *= last;
        const auto value = [&](int depth) { return at(field, wall.moved(axis, depth * inwards)); };
        at(field, wall.moved(axis, -inwards)) = 3 * (value(0) - value(1)) + value(2);
      });
}

template <int D>
void weigh(ConstField mesh, Field density, Field masses) {
  join_seams(density);
  for (int axis = 0; axis < D; ++axis) {
    if (!density.periodic(axis)) extend<D>(axis, density);
  }
  for_each_index<D>(
      "flow::weigh_cells", masses.extent(), masses.distinct(), KOKKOS_LAMBDA(Index<D> cell) {
        const double size = Spot<D>::centre_of(cell).basis(mesh).jacobian();
        at(masses, cell) = size * mean_over(density, cell);
      });
  join_seams(masses);
}

template <int D>
void begin(ConstField shares, const Flow& flow) {
  for_each_index<D>(
      "flow::begin", flow.flux.extent(), flow.flux.nodes(), KOKKOS_LAMBDA(Index<D> node) {
        store(flow.flux, node, Values<D>{});
        at(flow.share, node) = static_cast<float>(mean_round(shares, node));
      });
}

template <int D>
double sum_squared_shifts(const Flow& flow) {
  const Extent nodes = flow.flux.extent();
  return reduce_indices<D, Sum>(
      "flow::sum_squared_shifts", nodes, flow.flux.distinct(), KOKKOS_LAMBDA(Index<D> node) {
        const auto squared = [&](int axis) {
          return square(at(flow.flux, node, axis) / (nodes[axis] - 1.0));
        };
        return sum_of<D>(squared) / at(flow.share, node);
      })[0];
}

template <int D>
double steepest(const Flow& flow) {
  return reduce_indices<D, Max>(
      "flow::steepness", flow.flux.extent(), flow.flux.cells(), KOKKOS_LAMBDA(Index<D> cell) {
        const auto fastest = [&](const Index<D>& node) {
          return (1 / min<double>(1, at(flow.share, node))) * vector_at(flow.flux, node);
        };
        return largest_entry(values_of<D>(
            [&](int axis) { return largest_entry(fastest(cell.moved(axis, 1)) - fastest(cell)); }));
      })[0];
}

template <int D>
void carry(const Route& route, ConstField mesh, Triple widths, Field moved) {
  const Values<D> periods = first_of<D>(widths);
  for_each_index<D>(
      "flow::carry_nodes", mesh.extent(), moved.nodes(), KOKKOS_LAMBDA(Index<D> node) {
        place(node, travel(route, node.position(), 0, route.end), mesh, periods, moved);
      });
}

template <int D>
void advect(const Route& route, FieldView<float> gains) {
  for_each_index<D>(
      "flow::advect_levels", gains.extent(), gains.nodes(), KOKKOS_LAMBDA(Index<D> node) {
        store(gains, node, travel(route, node.position(), route.end, 0) - node.position());
      });
}

template <int D>
void intersect(FieldView<const float> gains, ConstField mesh, Triple widths, Field moved) {
  const Values<D> periods = first_of<D>(widths);
  for_each_index<D>(
      "flow::intersect_levels", mesh.extent(), moved.nodes(), KOKKOS_LAMBDA(Index<D> node) {
        place(node, intersection(gains, node), mesh, periods, moved);
      });
}

/// By how many rows a node can move, if the mesh is divided.
double reach_of(const Journey& journey) {
  const Flow flow = journey.flow;
  if (!flow.flux.extent().is_divided()) return 0;
  const Values<2> most = reduce<Max, 2>(
      "flow::reach", flow.flux.nodes(), KOKKOS_LAMBDA(int i, int j, int) {
        return Values<2>{{std::fabs(flow.flux(i, j, 1)), 1 / min<double>(1, flow.share(i, j))}};
      });
  return journey.end * most[0] * most[1] + 1;
}

/// Holds the windows that a Route views.
struct NearFlow {
  explicit NearFlow(const Journey& journey)
      : reach(reach_of(journey)),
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
