#include "kernels/monitor/monitor.hpp"

#include "kernels/core/loop.hpp"
#include "kernels/geometry/geometry.hpp"
#include "kernels/halo/halo.hpp"

namespace kinemesh::kernels {
namespace {

KOKKOS_INLINE_FUNCTION double phi(double squared_slope) { return std::sqrt(1 + squared_slope) - 1; }

template <int D>
KOKKOS_INLINE_FUNCTION TensorOf<D> added(Summand summand, const Field& sum, const Index<D>& node,
                                         const TensorOf<D>& value) {
  return summand == Summand::first ? value : tensor_at(sum, node) + value;
}

/// `stretch` is (lambda1 - 1) v v^T, in the terms of (16).
template <int D>
KOKKOS_INLINE_FUNCTION TensorOf<D> shaped(Anisotropy anisotropy, const TensorOf<D>& stretch) {
  const TensorOf<D> arclength = isotropic<D>(1) + stretch;
  if (anisotropy == Anisotropy::arclength) return arclength;
  if (anisotropy == Anisotropy::winslow) return isotropic<D>(1 + trace(stretch));
  return (1 / determinant(arclength)) * squared(arclength);
}

/// The node's share of the area or the volume.
template <int D>
KOKKOS_INLINE_FUNCTION double measure_at(const ConstField& mesh, const Index<D>& node) {
  return geometry_at(mesh, node).jacobian();
}

/// The root of order D + 4.
template <int D>
KOKKOS_INLINE_FUNCTION double high_root(double value) {
  return std::exp(std::log(value) / (D + 4));
}

template <int D>
double sum_slopes(ConstField mesh, ConstField u, double weight, Summand summand, Field slopes) {
  return reduce_indices<D, Sum>(
      "monitor::add_slopes", mesh.distinct(), KOKKOS_LAMBDA(Index<D> node) {
        const double measure = measure_at(mesh, node);
        const auto sum = added(summand, slopes, node, outer(weight * gradient_at(mesh, u, node)));
        store(slopes, node, sum);
        return measure * phi(trace(sum));
      })[0];
}

template <int D>
double find_largest_trace(ConstField slopes) {
  return reduce_indices<D, Max>(
      "monitor::largest_trace", slopes.nodes(),
      KOKKOS_LAMBDA(Index<D> node) { return trace(tensor_at(slopes, node)); })[0];
}

template <int D>
void shape_slopes(Anisotropy anisotropy, double intensity, Field slopes) {
  for_each_index<D>(
      "monitor::from_slopes", slopes.nodes(), KOKKOS_LAMBDA(Index<D> node) {
        // phi / |grad u|^2 = 1 / (phi + 2), which has no 0/0 where the field is flat.
        const TensorOf<D> sum = tensor_at(slopes, node);
        store(slopes, node, shaped(anisotropy, (intensity / (phi(trace(sum)) + 2)) * sum));
      });
}

template <int D>
double sum_magnitudes(ConstField mesh, ConstField indicator) {
  return reduce_indices<D, Sum>(
      "monitor::integrate_magnitude", mesh.distinct(), KOKKOS_LAMBDA(Index<D> node) {
        return measure_at(mesh, node) * std::fabs(indicator(node));
      })[0];
}

template <int D>
double sum_indicator(ConstField mesh, ConstField indicator, double weight) {
  return reduce_indices<D, Sum>(
      "monitor::integrate_indicator", mesh.distinct(), KOKKOS_LAMBDA(Index<D> node) {
        return measure_at(mesh, node) * phi(square(weight * indicator(node)));
      })[0];
}

template <int D>
void shape_indicator(Anisotropy anisotropy, double intensity, ConstField indicator, double weight,
                     Field slopes) {
  for_each_index<D>(
      "monitor::from_indicator", slopes.nodes(), KOKKOS_LAMBDA(Index<D> node) {
        // Where the slope is well below the field's range per domain, no direction stands out.
        const TensorOf<D> direction = tensor_at(slopes, node) + isotropic<D>(0.1);
        const double excess = intensity * phi(square(weight * indicator(node)));
        store(slopes, node, shaped(anisotropy, (excess / trace(direction)) * direction));
      });
}

template <int D>
Values<2> sum_curvatures(ConstField mesh, ConstField hessian, double weight, Summand summand,
                         Field curvatures) {
  return reduce_indices<D, Sum, 2>(
      "monitor::add_curvatures", mesh.distinct(), KOKKOS_LAMBDA(Index<D> node) {
        const double measure = measure_at(mesh, node);
        const auto sum =
            added(summand, curvatures, node, squared(weight * tensor_at(hessian, node)));
        store(curvatures, node, sum);
        return Values<2>{{measure * std::sqrt(trace(sum)), measure * trace(sum)}};
      });
}

/// The square of M.
template <int D>
KOKKOS_INLINE_FUNCTION TensorOf<D> inflated(const TensorOf<D>& curvatures, Inflation inflation) {
  const TensorOf<D> a = square(inflation.intensity) * curvatures;
  return a + isotropic<D>(1 + square(inflation.least_ratio) * trace(a));
}

/// Rounding may not take it below what the largest curvature alone would give.
template <int D>
KOKKOS_INLINE_FUNCTION double inflated_determinant(const TensorOf<D>& a) {
  return max(determinant(a), trace(a) - (D - 1));
}

template <int D>
Values<3> sum_sizes(ConstField mesh, ConstField curvatures, Inflation inflation) {
  return reduce_indices<D, Sum, 3>(
      "monitor::concentration", mesh.distinct(), KOKKOS_LAMBDA(Index<D> node) {
        const TensorOf<D> a = inflated(tensor_at(curvatures, node), inflation);
        const double measure = measure_at(mesh, node);
        const double det = inflated_determinant(a);
        const double size = measure * high_root<D>(det);
        return Values<3>{{measure, size, size * (D - trace(adjugate(a)) / det) * (2.0 / (D + 4))}};
      });
}

template <int D>
void shape_curvatures(Inflation inflation, Field curvatures) {
  for_each_index<D>(
      "monitor::from_curvatures", curvatures.nodes(), KOKKOS_LAMBDA(Index<D> node) {
        const TensorOf<D> a = inflated(tensor_at(curvatures, node), inflation);
        const double det_m = std::sqrt(inflated_determinant(a));
        const double size = std::sqrt(det_m);
        store(curvatures, node, high_root<D>(1 / size) * root(root(a, det_m), size));
      });
}

template <int D>
void spread_density(ConstField density, Field monitor) {
  for_each_index<D>(
      "monitor::from_density", monitor.nodes(),
      KOKKOS_LAMBDA(Index<D> node) { store(monitor, node, isotropic<D>(density(node))); });
}

template <int D, Sizing By>
void find_density(ConstField monitor, Field density) {
  for_each_index<D>(
      "monitor::density", density.nodes(), KOKKOS_LAMBDA(Index<D> node) {
        const TensorOf<D> g = tensor_at(monitor, node);
        density(node) = By == Sizing::determinant ? determinant(g) : largest_eigenvalue(g);
      });
}

/// The filter along the first so many axes.
template <int Axes, int D>
KOKKOS_INLINE_FUNCTION double filtered(const ConstField& source, const VectorOf<D>& weights,
                                       const Index<D>& node, int c) {
  if constexpr (Axes == 0) {
    return source(node, c);
  } else {
    const auto beside = [&](int steps) {
      return filtered<Axes - 1>(source, weights, node.moved(Axes - 1, steps), c);
    };
    return (1 - 2 * weights[Axes - 1]) * beside(0) + weights[Axes - 1] * (beside(-1) + beside(1));
  }
}

template <int D>
void filter(ConstField source, Triple weights, Field result) {
  const VectorOf<D> along = first_of<D>(weights);
  for_each(
      "monitor::smooth", result.values(), KOKKOS_LAMBDA(Node node, int c) {
        result(node, c) = filtered<D>(source, along, index_of<D>(node), c);
      });
}

}  // namespace

double add_slopes(ConstField mesh, ConstField u, double weight, Summand summand, Field slopes) {
  const double integral =
      (mesh.is_solid() ? sum_slopes<3> : sum_slopes<2>)(mesh, u, weight, summand, slopes);
  join_seams(slopes);
  return integral;
}

double largest_trace(ConstField slopes) {
  return slopes.is_solid() ? find_largest_trace<3>(slopes) : find_largest_trace<2>(slopes);
}

void monitor_from_slopes(Anisotropy anisotropy, double intensity, Field slopes) {
  (slopes.is_solid() ? shape_slopes<3> : shape_slopes<2>)(anisotropy, intensity, slopes);
}

double integrate_magnitude(ConstField mesh, ConstField indicator) {
  return (mesh.is_solid() ? sum_magnitudes<3> : sum_magnitudes<2>)(mesh, indicator);
}

double integrate_indicator(ConstField mesh, ConstField indicator, double weight) {
  return (mesh.is_solid() ? sum_indicator<3> : sum_indicator<2>)(mesh, indicator, weight);
}

void monitor_from_indicator(Anisotropy anisotropy, double intensity, ConstField indicator,
                            double weight, Field slopes) {
  (slopes.is_solid() ? shape_indicator<3> : shape_indicator<2>)(anisotropy, intensity, indicator,
                                                                weight, slopes);
}

void reduce_to_norm(Field tensor) {
  for_each_index<3>(
      "monitor::reduce_to_norm", tensor.nodes(), KOKKOS_LAMBDA(Index<3> node) {
        store(tensor, node, TensorOf<3>{{std::sqrt(trace(squared(tensor_at(tensor, node))))}});
      });
}

Moments add_curvatures(ConstField mesh, ConstField hessian, double weight, Summand summand,
                       Field curvatures) {
  const Values<2> sums =
      (mesh.is_solid() ? sum_curvatures<3> : sum_curvatures<2>)(mesh, hessian, weight, summand,
                                                                curvatures);
  join_seams(curvatures);
  return {sums[0], sums[1]};
}

Concentration concentration(ConstField mesh, ConstField curvatures, Inflation inflation) {
  const Values<3> sums =
      (mesh.is_solid() ? sum_sizes<3> : sum_sizes<2>)(mesh, curvatures, inflation);
  return {sums[1] / sums[0], sums[2] / sums[0]};
}

void monitor_from_curvatures(Inflation inflation, Field curvatures) {
  (curvatures.is_solid() ? shape_curvatures<3> : shape_curvatures<2>)(inflation, curvatures);
}

void monitor_from_density(ConstField density, Field monitor) {
  (monitor.is_solid() ? spread_density<3> : spread_density<2>)(density, monitor);
}

void density_from_monitor(ConstField monitor, Field density, Sizing sizing) {
  constexpr Sizing whole = Sizing::determinant;
  constexpr Sizing largest = Sizing::largest_eigenvalue;
  const auto in_solid = sizing == whole ? find_density<3, whole> : find_density<3, largest>;
  const auto in_plane = sizing == whole ? find_density<2, whole> : find_density<2, largest>;
  (monitor.is_solid() ? in_solid : in_plane)(monitor, density);
}

void stretch_mesh(Vector factors, ConstField mesh, Field result) {
  for_each(
      "monitor::stretch_mesh", mesh.extent().padded(), KOKKOS_LAMBDA(int i, int j, int) {
        store(result, i, j, scaled(vector_at(mesh, i, j), factors));
      });
}

void least_eigenvalues(ConstField monitor, Field result) {
  for_each(
      "monitor::least_eigenvalues", result.nodes(), KOKKOS_LAMBDA(int i, int j, int) {
        result(i, j) = -largest_eigenvalue(-1.0 * tensor_at(monitor, i, j));
      });
}

void smooth(ConstField source, Triple weights, Field result) {
  (source.is_solid() ? filter<3> : filter<2>)(source, weights, result);
}

void weigh_by_area(ConstField mesh, ConstField monitor, Field weighted) {
  const Box inner = mesh.inner();
  for_each(
      "monitor::weigh_by_area", mesh.nodes(), KOKKOS_LAMBDA(int i, int j, int) {
        // The averaging gives a wall node its half weight itself.
        const double whole = (i < inner[0].first || i >= inner[0].end ? 2.0 : 1.0) *
                             (j < inner[1].first || j >= inner[1].end ? 2.0 : 1.0);
        const double area = whole * geometry_at(mesh, i, j).jacobian();
        store(weighted, Index<2>{i, j}, area * tensor_at(monitor, i, j));
        weighted(i, j, tensor_components) = area;
      });
}

}  // namespace kinemesh::kernels
