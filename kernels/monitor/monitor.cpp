#include "kernels/monitor/monitor.hpp"

#include "kernels/core/loop.hpp"
#include "kernels/geometry/geometry.hpp"
#include "kernels/halo/halo.hpp"

namespace kinemesh::kernels {
namespace {

KOKKOS_INLINE_FUNCTION double phi(double squared_slope) { return std::sqrt(1 + squared_slope) - 1; }

KOKKOS_INLINE_FUNCTION Tensor added(Summand summand, const Field& sum, const Node& node,
                                    Tensor value) {
  return summand == Summand::first ? value : tensor_at(sum, node) + value;
}

/// `stretch` is (lambda1 - 1) v v^T, in the terms of (16).
KOKKOS_INLINE_FUNCTION Tensor shaped(Anisotropy anisotropy, Tensor stretch) {
  const Tensor arclength = isotropic(1) + stretch;
  if (anisotropy == Anisotropy::arclength) return arclength;
  if (anisotropy == Anisotropy::winslow) return isotropic(1 + trace(stretch));
  return (1 / determinant(arclength)) * squared(arclength);
}

KOKKOS_INLINE_FUNCTION double inflated_determinant(Tensor a) {
  return 1 + trace(a) + max(determinant(a), 0.0);
}

/// The node's share of the area or the volume.
template <int D>
KOKKOS_INLINE_FUNCTION double measure_at(const ConstField& mesh, const Node& node) {
  return geometry_at(mesh, index_of<D>(node)).jacobian();
}

KOKKOS_INLINE_FUNCTION Tensor outer(const VectorOf<3>& a) { return {dot(a, a), 0, 0}; }

/// The square of a Hessian.
template <int D>
KOKKOS_INLINE_FUNCTION Tensor squared_at(const ConstField& hessian, double weight,
                                         const Node& node) {
  if constexpr (D == 2) {
    return squared(weight * tensor_at(hessian, node));
  } else {
    const auto entry = [&](int n) {
      return square(weight * hessian(node, symmetric_entry(n / D, n % D)));
    };
    return {sum_of<D * D>(entry), 0, 0};
  }
}

template <int D>
double sum_slopes(ConstField mesh, ConstField u, double weight, Summand summand, Field slopes) {
  return reduce_one<Sum>(
      "monitor::add_slopes", mesh.distinct(), KOKKOS_LAMBDA(Node node, int) {
        const double measure = measure_at<D>(mesh, node);
        const Tensor sum =
            added(summand, slopes, node, outer(weight * gradient_at(mesh, u, index_of<D>(node))));
        store(slopes, node, sum);
        return measure * phi(trace(sum));
      });
}

template <int D>
double sum_magnitudes(ConstField mesh, ConstField indicator) {
  return reduce_one<Sum>(
      "monitor::integrate_magnitude", mesh.distinct(), KOKKOS_LAMBDA(Node node, int) {
        return measure_at<D>(mesh, node) * std::fabs(indicator(node));
      });
}

template <int D>
double sum_indicator(ConstField mesh, ConstField indicator, double weight) {
  return reduce_one<Sum>(
      "monitor::integrate_indicator", mesh.distinct(), KOKKOS_LAMBDA(Node node, int) {
        return measure_at<D>(mesh, node) * phi(square(weight * indicator(node)));
      });
}

template <int D>
Values<3> sum_sizes(ConstField mesh, ConstField curvatures, double intensity) {
  return reduce<Sum, 3>(
      "monitor::concentration", mesh.distinct(), KOKKOS_LAMBDA(Node node, int) {
        const Tensor a = square(intensity) * tensor_at(curvatures, node);
        const double det = inflated_determinant(a);
        const double area = measure_at<D>(mesh, node);
        const double size = area * std::sqrt(std::cbrt(det));
        return Values<3>{{area, size, size * (2 * (det - 1) - trace(a)) / (3 * det)}};
      });
}

template <int D>
void sum_curvatures(ConstField hessian, double weight, Summand summand, Field curvatures) {
  for_each(
      "monitor::add_curvatures", curvatures.nodes(), KOKKOS_LAMBDA(Node node, int) {
        store(curvatures, node,
              added(summand, curvatures, node, squared_at<D>(hessian, weight, node)));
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
  return reduce_one<Max>(
      "monitor::largest_trace", slopes.nodes(),
      KOKKOS_LAMBDA(Node node, int) { return trace(tensor_at(slopes, node)); });
}

void monitor_from_slopes(Anisotropy anisotropy, double intensity, Field slopes) {
  for_each(
      "monitor::from_slopes", slopes.nodes(), KOKKOS_LAMBDA(Node node, int) {
        // phi / |grad u|^2 = 1 / (phi + 2), which has no 0/0 where the field is flat.
        const Tensor sum = tensor_at(slopes, node);
        store(slopes, node, shaped(anisotropy, (intensity / (phi(trace(sum)) + 2)) * sum));
      });
}

double integrate_magnitude(ConstField mesh, ConstField indicator) {
  return (mesh.is_solid() ? sum_magnitudes<3> : sum_magnitudes<2>)(mesh, indicator);
}

double integrate_indicator(ConstField mesh, ConstField indicator, double weight) {
  return (mesh.is_solid() ? sum_indicator<3> : sum_indicator<2>)(mesh, indicator, weight);
}

void monitor_from_indicator(Anisotropy anisotropy, double intensity, ConstField indicator,
                            double weight, Field slopes) {
  for_each(
      "monitor::from_indicator", slopes.nodes(), KOKKOS_LAMBDA(Node node, int) {
        // Where the slope is well below the field's range per domain, no direction stands out.
        const Tensor direction = tensor_at(slopes, node) + isotropic(0.1);
        const double excess = intensity * phi(square(weight * indicator(node)));
        store(slopes, node, shaped(anisotropy, (excess / trace(direction)) * direction));
      });
}

void add_curvatures(ConstField hessian, double weight, Summand summand, Field curvatures) {
  (hessian.is_solid() ? sum_curvatures<3> : sum_curvatures<2>)(hessian, weight, summand,
                                                               curvatures);
}

Concentration concentration(ConstField mesh, ConstField curvatures, double intensity) {
  const Values<3> sums =
      (mesh.is_solid() ? sum_sizes<3> : sum_sizes<2>)(mesh, curvatures, intensity);
  return {sums[1] / sums[0], sums[2] / sums[0]};
}

void monitor_from_curvatures(double intensity, Field curvatures) {
  for_each(
      "monitor::from_curvatures", curvatures.nodes(), KOKKOS_LAMBDA(Node node, int) {
        const Tensor a = square(intensity) * tensor_at(curvatures, node);
        const double root_det = std::sqrt(inflated_determinant(a));
        const Tensor m = root(isotropic(1) + a, root_det);
        const double size = std::sqrt(root_det);
        store(curvatures, node, (1 / std::sqrt(std::cbrt(size))) * root(m, size));
      });
}

void stretch_mesh(Vector factors, ConstField mesh, Field result) {
  for_each(
      "monitor::stretch_mesh", mesh.extent().padded(), KOKKOS_LAMBDA(int i, int j, int) {
        store(result, i, j, scaled(vector_at(mesh, i, j), factors));
      });
}

void least_eigenvalues(ConstField monitor, Field result) {
  for_each(
      "monitor::least_eigenvalues", result.nodes(), KOKKOS_LAMBDA(Node node, int) {
        result(node) = -largest_eigenvalue(-1.0 * tensor_at(monitor, node));
      });
}

void monitor_from_density(ConstField density, Field monitor) {
  for_each(
      "monitor::from_density", monitor.nodes(),
      KOKKOS_LAMBDA(Node node, int) { store(monitor, node, isotropic(density(node))); });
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
