#include "kernels/movers/variational/energy.hpp"

#include "kernels/core/walls.hpp"
#include "kernels/geometry/geometry.hpp"
#include "kernels/movers/restraints.hpp"

namespace kinemesh::kernels {
namespace {

/// The energy of one corner of a cell, W1 + W2 + W3.
template <int D>
class CornerEnergy {
 public:
  KOKKOS_INLINE_FUNCTION CornerEnergy(const Geometry<D>& edges, const TensorOf<D>& metric,
                                      double root_of_determinant)
      : c_(tensor_of<D>([&](int a, int b) { return dot(edges[a], metric * edges[b]); })) {
    constexpr double kappa = D == 2 ? 0.4 : 0.2;  // with less, cells zigzag along a moving front
    constexpr double barrier = 0.2;               // the weight of W3
    const double size = root_of_determinant * edges.jacobian();
    const double per_size = 1 / size;
    const double mean = trace(c_) / D;
    const double per_trace = 1 / trace(c_);
    w1_ = kappa * square(mean) * (D == 3 ? std::sqrt(mean) : 1);
    w2_ = (1 - kappa) * size * mean;
    a_ = ((D + 2) * w1_ + 2 * w2_) * per_trace;
    b_inverse_ = (2 * barrier / D * per_size) * adjugate(c_);
    shares_ = per_trace * c_;
  }

  /// S, whose product with the gradient of a shift is the change of the energy.
  KOKKOS_INLINE_FUNCTION TensorOf<D> stress() const {
    return a_ * c_ - isotropic<D>(w1_) - b_inverse_;
  }

  /// The part of q that holds only one component of the shift.
  KOKKOS_INLINE_FUNCTION TensorOf<D> stiffness(int c) const {
    return tensor_of<D>([&](int a, int b) {
      double entry = b_inverse_(a, b) + D * (D + 2) * w1_ * shares_(c, a) * shares_(c, b);
      if (a == b) entry += a_ * c_(c, c);
      if (a == c) entry += 2 * w2_ * shares_(c, b);
      if (b == c) entry += 2 * w2_ * shares_(c, a);
      return a == c && b == c ? entry + 2 * w2_ : entry;
    });
  }

 private:
  TensorOf<D> c_;            ///< the products of the edges in the metric
  TensorOf<D> shares_{};     ///< C / T
  TensorOf<D> b_inverse_{};  ///< b times the inverse of C
  double w1_ = 0;
  double w2_ = 0;
  double a_ = 0;
};

template <int D, Sizing By>
void square_monitor(Triple stretch, Field monitor) {
  const TensorOf<D> seen = outer(first_of<D>(stretch));
  for_each_index<D>(
      "variational::metric", monitor.nodes(), KOKKOS_LAMBDA(Index<D> node) {
        const TensorOf<D> given = tensor_at(monitor, node);
        const auto g = tensor_of<D>([&](int a, int b) { return given(a, b) * (1 / seen(a, b)); });
        TensorOf<D> m = squared(g);
        if (By == Sizing::largest_eigenvalue) {
          const double excess = largest_eigenvalue(g) / determinant(g);
          m = (D == 2 ? excess : square(std::cbrt(excess))) * m;
        }
        store(monitor, node, tensor_of<D>([&](int a, int b) { return m(a, b) * seen(a, b); }));
      });
}

template <int D>
double sum_volumes(ConstField mesh, ConstField metric) {
  return reduce_indices<D, Sum>(
      "variational::volume", mesh.distinct(), KOKKOS_LAMBDA(Index<D> node) {
        return geometry_at(mesh, node).jacobian() * std::sqrt(determinant(tensor_at(metric, node)));
      })[0];
}

template <int D>
void fade_slants(double ordinary, Field metric) {
  constexpr double margin = 0.12;  // of the nodes along an axis
  const double per_ordinary = 1 / square(ordinary);
  VectorOf<D> per_margin{};
  VectorOf<D> seams{};
  for (int a = 0; a < D; ++a) {
    per_margin[a] = 1 / (margin * metric.extent()[a]);
    seams[a] = metric.periodic(a) ? 1e3 : 0;
  }
  for_each_index<D>(
      "variational::square_to_walls", metric.nodes(), KOKKOS_LAMBDA(Index<D> node) {
        const TensorOf<D> m = tensor_at(metric, node);
        const double strength = square(per_ordinary * determinant(m));
        const VectorOf<D> depth = vector_of<D>([&](int a) {
          const int last = metric.extent()[a] - 1;
          return seams[a] + per_margin[a] * node[a] * (last - node[a]) / last;
        });
        store(metric, node, tensor_of<D>([&](int a, int b) {
                if (a == b) return m(a, b);
                const double off_walls = std::tanh(depth[a]) * std::tanh(depth[b]);
                // In a slanted metric a corner is all but straight, and the mesh singular there.
                const double off_corners =
                    std::tanh(std::sqrt(1 + 3 * (square(depth[a]) + square(depth[b]))));
                return m(a, b) * off_corners * (strength + off_walls) / (strength + 1);
              }));
      });
}

template <int D>
void expand(ConstField mesh, ConstField metric, double scale, const CellEnergies& cells) {
  constexpr int corners = corner_count<D>;
  for_each_index<D>(
      "variational::expand", mesh.cells(), KOKKOS_LAMBDA(Index<D> cell) {
        const TensorOf<D> m = scale * Spot<D>::centre_of(cell).tensor(metric);
        const double root_of_determinant = std::sqrt(determinant(m));
        VectorOf<D> pulls[corners] = {};
        TensorOf<D> stiffnesses[D] = {};
        unrolled<corners>([&](int corner) {
          const CornerEnergy<D> energy(corner_geometry(mesh, cell, corner), m, root_of_determinant);
          const TensorOf<D> stress = energy.stress();
          unrolled<D>([&](int axis) {
            const VectorOf<D> tension = vector_of<D>([&](int c) { return stress(c, axis); });
            const int start = corner & ~(1 << axis);
            pulls[start] = pulls[start] + tension;
            pulls[start | 1 << axis] = pulls[start | 1 << axis] - tension;
            stiffnesses[axis] = stiffnesses[axis] + energy.stiffness(axis);
          });
        });
        unrolled<corners>(
            [&](int n) { store(cells.pulls, cell, (1.0 / corners) * pulls[n], D * n); });
        unrolled<D>([&](int c) {
          store(cells.stiffnesses, cell, (1.0 / corners) * stiffnesses[c],
                symmetric_entries(D) * c);
        });
      });
}

template <int D>
void gather(ConstField pulls, int axis, Field rhs) {
  const double per_cell = 1.0 / (rhs.extent()[axis] - 1);
  for_each_index<D>(
      "variational::gather", rhs.nodes(), KOKKOS_LAMBDA(Index<D> node) {
        rhs(node) = per_cell * sum_of<corner_count<D>>([&](int n) {
                      return pulls(node.cell(n), D * (corner_count<D> - 1 - n) + axis);
                    });
      });
}

void scale_held(const Holds& holds, double factor, Field field) {
  for (int axis = 0; axis < field.extent().dimensions(); ++axis) {
    if (axis != holds.axis && !holds.all_walls) continue;
    for_each_across(
        "variational::hold_walls", field.extent(), axis, 1,
        KOKKOS_LAMBDA(Node node, int, int) { field(node) *= factor; });
  }
  const ConstField pins = holds.pins;
  if (pins.components() == 0) return;
  for_each(
      "variational::hold_pins", field.nodes(),
      KOKKOS_LAMBDA(Node node, int) { field(node) *= pins(node) != 0 ? factor : 1; });
}

}  // namespace

void metric_from_monitor(Sizing sizing, Triple stretch, Field monitor) {
  constexpr Sizing whole = Sizing::determinant;
  constexpr Sizing largest = Sizing::largest_eigenvalue;
  const auto in_solid = sizing == whole ? square_monitor<3, whole> : square_monitor<3, largest>;
  const auto in_plane = sizing == whole ? square_monitor<2, whole> : square_monitor<2, largest>;
  (monitor.is_solid() ? in_solid : in_plane)(stretch, monitor);
}

double metric_volume(ConstField mesh, ConstField metric) {
  return (mesh.is_solid() ? sum_volumes<3> : sum_volumes<2>)(mesh, metric);
}

void square_to_walls(double ordinary, Field metric) {
  (metric.is_solid() ? fade_slants<3> : fade_slants<2>)(ordinary, metric);
}

void expand_energies(ConstField mesh, ConstField metric, double scale, const CellEnergies& cells) {
  (mesh.is_solid() ? expand<3> : expand<2>)(mesh, metric, scale, cells);
}

void tie_cells(ConstField log_aspects, ConstField mesh, const CellEnergies& cells) {
  for_each(
      "variational::tie_cells", mesh.cells().times(2), KOKKOS_LAMBDA(int i, int j, int along) {
        const Index<2> cell{i, j};
        const auto centre = Spot<2>::centre_of(cell);
        const int across = 1 - along;
        const auto stiffness = [&](int axis) -> float& {
          return cells.stiffnesses(cell, tensor_components * along + symmetric_entry(axis, axis));
        };
        const double twice_log = (along == 0 ? 2 : -2) * centre.value(log_aspects);
        const double tie = (stiffness(0) + stiffness(1)) * tie_between_layers(twice_log, 0);
        const auto rise = [&](int corner, int axis) {
          return mesh(cell.corner(corner | 1 << axis), along) - mesh(cell.corner(corner), along);
        };
        const double length = (rise(0, along) + rise(1 << across, along)) / 2;
        stiffness(across) += static_cast<float>(tie);
        for (const int start : {0, 1 << along}) {
          const double tension = tie / 2 * rise(start, across) / length;
          cells.pulls(cell, 2 * start + along) += tension;
          cells.pulls(cell, 2 * (start | 1 << across) + along) -= tension;
        }
      });
}

void gather_pulls(ConstField pulls, int axis, Field rhs) {
  (rhs.is_solid() ? gather<3> : gather<2>)(pulls, axis, rhs);
}

void stiffen_held(const Holds& holds, Field diagonal) { scale_held(holds, 1e4, diagonal); }

void clear_held(const Holds& holds, Field field) { scale_held(holds, 0, field); }

}  // namespace kinemesh::kernels
