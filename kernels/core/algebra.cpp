#include "kernels/core/algebra.hpp"

#include "kernels/core/loop.hpp"
#include "kernels/core/math.hpp"

namespace kinemesh::kernels {
namespace {

Node node_of(double index, int nx) {
  if (index == Min::identity) return {-1, -1};
  const auto whole = static_cast<long long>(index);
  return {static_cast<int>(whole % nx), static_cast<int>(whole / nx)};
}

}  // namespace

void fill(double value, Field result) {
  for_each(
      "algebra::fill", result.values(),
      KOKKOS_LAMBDA(int i, int j, int c) { result(i, j, c) = value; });
}

void copy(ConstField source, Field result) {
  for_each(
      "algebra::copy", result.values(),
      KOKKOS_LAMBDA(int i, int j, int c) { result(i, j, c) = source(i, j, c); });
}

void scale(double factor, ConstField x, Field result) {
  for_each(
      "algebra::scale", result.values(),
      KOKKOS_LAMBDA(int i, int j, int c) { result(i, j, c) = factor * x(i, j, c); });
}

void combine(double a, ConstField x, double b, ConstField y, Field result) {
  for_each(
      "algebra::combine", result.values(),
      KOKKOS_LAMBDA(int i, int j, int c) { result(i, j, c) = a * x(i, j, c) + b * y(i, j, c); });
}

void extrapolate(double reach, Field earlier, Field latest) {
  for_each(
      "algebra::extrapolate", latest.values(), KOKKOS_LAMBDA(int i, int j, int c) {
        const double value = latest(i, j, c);
        latest(i, j, c) = reach == 0 ? value : value + reach * (value - earlier(i, j, c));
        earlier(i, j, c) = value;
      });
}

void divide(ConstField x, ConstField y, Field result) {
  for_each(
      "algebra::divide", result.values(),
      KOKKOS_LAMBDA(int i, int j, int c) { result(i, j, c) = x(i, j, c) / y(i, j); });
}

double mean(ConstField x) {
  const double sum = reduce_one<Sum>(
      "algebra::sum", x.distinct(), KOKKOS_LAMBDA(int i, int j, int) { return x(i, j); });
  return sum / x.extent().distinct_count();
}

void subtract_mean(Field x) {
  const double offset = mean(x);
  for_each(
      "algebra::subtract_mean", x.nodes(), KOKKOS_LAMBDA(int i, int j, int) { x(i, j) -= offset; });
}

double inner_product(ConstField x, ConstField y) {
  return reduce_one<Sum>(
      "algebra::inner_product", x.values(),
      KOKKOS_LAMBDA(int i, int j, int c) { return x(i, j, c) * y(i, j, c); });
}

double root_mean_square(ConstField x) {
  return std::sqrt(inner_product(x, x) / static_cast<double>(x.extent().count()));
}

Interval bounds(ConstField x, const Box& box) {
  const Values<2> extremes = reduce<Max, 2>(
      "algebra::bounds", box, KOKKOS_LAMBDA(int i, int j, int c) {
        return Values<2>{{-x(i, j, c), x(i, j, c)}};
      });
  return {-extremes[0], extremes[1]};
}

Node first_unusable(ConstField x, const Box& box, double floor) {
  const double first = reduce_one<Min>(
      "algebra::first_unusable", box, KOKKOS_LAMBDA(int i, int j, int c) {
        const bool usable = x(i, j, c) > floor && x(i, j, c) <= DBL_MAX;
        return usable ? DBL_MAX : i + 1.0 * j * x.nx();
      });
  return node_of(first, x.nx());
}

Node peak(ConstField x) {
  const double largest = bounds(x).magnitude();
  const double first = reduce_one<Min>(
      "algebra::peak", x.values(), KOKKOS_LAMBDA(int i, int j, int c) {
        return std::fabs(x(i, j, c)) < largest ? DBL_MAX : i + 1.0 * j * x.nx();
      });
  return node_of(first, x.nx());
}

double value_at(ConstField x, Node node, int component) {
  const Box at_node = x.is_solid() ? Box{node.i, node.i + 1, node.j, node.j + 1}
                                   : x.extent().owned(node.i, node.i + 1, node.j, node.j + 1);
  return reduce_one<Sum>(
      "algebra::value_at", at_node,
      KOKKOS_LAMBDA(int i, int j, int) { return x(i, j, component); });
}

}  // namespace kinemesh::kernels
