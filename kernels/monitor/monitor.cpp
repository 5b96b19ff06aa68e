#include "kernels/monitor/monitor.hpp"

#include "kernels/geometry/cell.hpp"
#include "kernels/geometry/geometry.hpp"
#include "kernels/halo/halo.hpp"

namespace kinemesh::kernels {
namespace {

KOKKOS_INLINE_FUNCTION double phi(double squared_slope) { return std::sqrt(1 + squared_slope) - 1; }

KOKKOS_INLINE_FUNCTION Tensor added(Term term, const Field& sum, int i, int j, Tensor value) {
  return term == Term::first ? value : tensor_at(sum, i, j) + value;
}

/// `stretch` is (lambda1 - 1) v v^T, in the terms of (16).
KOKKOS_INLINE_FUNCTION Tensor shaped(Shape shape, Tensor stretch) {
  const Tensor arclength = isotropic(1) + stretch;
  if (shape == Shape::arclength) return arclength;
  if (shape == Shape::winslow) return isotropic(1 + trace(stretch));
  return (1 / determinant(arclength)) * squared(arclength);
}

KOKKOS_INLINE_FUNCTION double inflated_determinant(Tensor a) {
  return 1 + trace(a) + max(determinant(a), 0.0);
}

/// The node's share of the area or the volume.
template <int D>
KOKKOS_INLINE_FUNCTION double measure_at(const ConstField& mesh, int i, int j) {
  return basis_at(mesh, index_at<D>(mesh.extent(), i, j)).jacobian();
}

template <int D>
KOKKOS_INLINE_FUNCTION Tensor slope_at(const ConstField& mesh, const ConstField& u, double weight,
                                       int i, int j) {
  if constexpr (D == 2) {
    return outer(weight * gradient_at(frame_at(mesh, i, j), u, i, j, 0));
  } else {
    const Index<D> node = index_at<D>(mesh.extent(), i, j);
    const Values<D> slope = weight * basis_at(mesh, node).gradient(differences_at(u, node, 0));
    return {dot(slope, slope), 0, 0};
  }
}

template <int D>
double sum_slopes(ConstField mesh, ConstField u, double weight, Term term, Field slopes) {
  return reduce_one<Sum>(
      "monitor::add_slopes", mesh.distinct(), KOKKOS_LAMBDA(int i, int j, int) {
        const double measure = measure_at<D>(mesh, i, j);
        const Tensor sum = added(term, slopes, i, j, slope_at<D>(mesh, u, weight, i, j));
        store(slopes, i, j, sum);
        return measure * phi(trace(sum));
      });
}

template <int D>
double sum_magnitudes(ConstField mesh, ConstField indicator) {
  return reduce_one<Sum>(
      "monitor::integrate_magnitude", mesh.distinct(), KOKKOS_LAMBDA(int i, int j, int) {
        return measure_at<D>(mesh, i, j) * std::fabs(indicator(i, j));
      });
}

template <int D>
double sum_indicator(ConstField mesh, ConstField indicator, double weight) {
  return reduce_one<Sum>(
      "monitor::integrate_indicator", mesh.distinct(), KOKKOS_LAMBDA(int i, int j, int) {
        return measure_at<D>(mesh, i, j) * phi(square(weight * indicator(i, j)));
      });
}

template <int D>
Values<3> sum_sizes(ConstField mesh, ConstField curvatures, double intensity) {
  return reduce<Sum, 3>(
      "monitor::concentration", mesh.distinct(), KOKKOS_LAMBDA(int i, int j, int) {
        const Tensor a = square(intensity) * tensor_at(curvatures, i, j);
        const double det = inflated_determinant(a);
        const double area = measure_at<D>(mesh, i, j);
        const double size = area * std::sqrt(std::cbrt(det));
        return Values<3>{{area, size, size * (2 * (det - 1) - trace(a)) / (3 * det)}};
      });
}

void add_solid_curvatures(ConstField hessian, double weight, Term term, Field curvatures) {
  for_each(
      "monitor::add_solid_curvatures", curvatures.nodes(), KOKKOS_LAMBDA(int i, int j, int) {
        const double norm = sum_of<9>(
            [&](int n) { return square(weight * hessian(i, j, symmetric_entry(n / 3, n % 3))); });
        store(curvatures, i, j, added(term, curvatures, i, j, {norm, 0, 0}));
      });
}

}  // namespace

double add_slopes(ConstField mesh, ConstField u, double weight, Term term, Field slopes) {
  const double integral =
      (mesh.is_solid() ? sum_slopes<3> : sum_slopes<2>)(mesh, u, weight, term, slopes);
  join_seams(slopes);
  return integral;
}

double largest_trace(ConstField slopes) {
  return reduce_one<Max>(
      "monitor::largest_trace", slopes.nodes(),
      KOKKOS_LAMBDA(int i, int j, int) { return trace(tensor_at(slopes, i, j)); });
}

void monitor_from_slopes(Shape shape, double intensity, Field slopes) {
  for_each(
      "monitor::from_slopes", slopes.nodes(), KOKKOS_LAMBDA(int i, int j, int) {
        // phi / |grad u|^2 = 1 / (phi + 2), which has no 0/0 where the field is flat.
        const Tensor sum = tensor_at(slopes, i, j);
        store(slopes, i, j, shaped(shape, (intensity / (phi(trace(sum)) + 2)) * sum));
      });
}

double integrate_magnitude(ConstField mesh, ConstField indicator) {
  return (mesh.is_solid() ? sum_magnitudes<3> : sum_magnitudes<2>)(mesh, indicator);
}

double integrate_indicator(ConstField mesh, ConstField indicator, double weight) {
  return (mesh.is_solid() ? sum_indicator<3> : sum_indicator<2>)(mesh, indicator, weight);
}

void monitor_from_indicator(Shape shape, double intensity, ConstField indicator, double weight,
                            Field slopes) {
  for_each(
      "monitor::from_indicator", slopes.nodes(), KOKKOS_LAMBDA(int i, int j, int) {
        // Where the slope is well below the field's range per domain, no direction stands out.
        const Tensor direction = tensor_at(slopes, i, j) + isotropic(0.1);
        const double excess = intensity * phi(square(weight * indicator(i, j)));
        store(slopes, i, j, shaped(shape, (excess / trace(direction)) * direction));
      });
}

void add_curvatures(ConstField hessian, double weight, Term term, Field curvatures) {
  if (hessian.is_solid()) return add_solid_curvatures(hessian, weight, term, curvatures);
  for_each(
      "monitor::add_curvatures", curvatures.nodes(), KOKKOS_LAMBDA(int i, int j, int) {
        const Tensor value = squared(weight * tensor_at(hessian, i, j));
        store(curvatures, i, j, added(term, curvatures, i, j, value));
      });
}

Concentration concentration(ConstField mesh, ConstField curvatures, double intensity) {
  const Values<3> sums =
      (mesh.is_solid() ? sum_sizes<3> : sum_sizes<2>)(mesh, curvatures, intensity);
  return {sums[1] / sums[0], sums[2] / sums[0]};
}

void monitor_from_curvatures(double intensity, Field curvatures) {
  for_each(
      "monitor::from_curvatures", curvatures.nodes(), KOKKOS_LAMBDA(int i, int j, int) {
        const Tensor a = square(intensity) * tensor_at(curvatures, i, j);
        const double root_det = std::sqrt(inflated_determinant(a));
        const Tensor m = root(isotropic(1) + a, root_det);
        const double size = std::sqrt(root_det);
        store(curvatures, i, j, (1 / std::sqrt(std::cbrt(size))) * root(m, size));
      });
}

void stretch_mesh(Vector factors, ConstField mesh, Field result) {
  for_each(
      "monitor::stretch_mesh", mesh.nodes().grown(1), KOKKOS_LAMBDA(int i, int j, int) {
        store(result, i, j, scaled(vector_at(mesh, i, j), factors));
      });
}

void least_eigenvalues(ConstField monitor, Field result) {
  for_each(
      "monitor::least_eigenvalues", result.nodes(), KOKKOS_LAMBDA(int i, int j, int) {
        result(i, j) = -largest_eigenvalue(-1.0 * tensor_at(monitor, i, j));
      });
}

void monitor_from_density(ConstField density, Field monitor) {
  for_each(
      "monitor::from_density", monitor.nodes(),
      KOKKOS_LAMBDA(int i, int j, int) { store(monitor, i, j, isotropic(density(i, j))); });
}

void smooth(ConstField source, double weight_i, double weight_j, Field result) {
  for_each(
      "monitor::smooth", result.values(), KOKKOS_LAMBDA(int i, int j, int c) {
        const auto along_i = [&](int row) {
          return (1 - 2 * weight_i) * source(i, row, c) +
                 weight_i * (source(i - 1, row, c) + source(i + 1, row, c));
        };
        result(i, j, c) =
            (1 - 2 * weight_j) * along_i(j) + weight_j * (along_i(j - 1) + along_i(j + 1));
      });
}

void smooth_along_k(ConstField source, double weight, Field result) {
  const int layer = source.extent().layer_rows();
  for_each(
      "monitor::smooth_along_k", result.values(), KOKKOS_LAMBDA(int i, int j, int c) {
        result(i, j, c) = (1 - 2 * weight) * source(i, j, c) +
                          weight * (source(i, j - layer, c) + source(i, j + layer, c));
      });
}

void weigh_by_area(ConstField mesh, ConstField monitor, Field weighted) {
  const Box inner = mesh.inner();
  for_each(
      "monitor::weigh_by_area", mesh.nodes(), KOKKOS_LAMBDA(int i, int j, int) {
        // The averaging gives a wall node its half weight itself.
        const double whole = (i < inner.i0 || i >= inner.i1 ? 2.0 : 1.0) *
                             (j < inner.j0 || j >= inner.j1 ? 2.0 : 1.0);
        const double area = whole * frame_at(mesh, i, j).jacobian();
        store(weighted, i, j, area * tensor_at(monitor, i, j));
        weighted(i, j, tensor_components) = area;
      });
}

}  // namespace kinemesh::kernels
