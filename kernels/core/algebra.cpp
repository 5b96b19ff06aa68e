#include "kernels/core/algebra.hpp"

#include "kernels/core/loop.hpp"

namespace kinemesh::kernels {
namespace {

KOKKOS_INLINE_FUNCTION double number_of(const Node& node, const Extent& nodes) {
  return node[0] + nodes.nx() * (node[1] + 1.0 * nodes.ny() * node[2]);
}

Node node_of(double number, const Extent& nodes) {
  if (number == Min::identity) return {-1, -1, -1};
  const auto row = static_cast<long long>(number) / nodes.nx();
  return {static_cast<int>(number - row * nodes.nx()), static_cast<int>(row % nodes.ny()),
          static_cast<int>(row / nodes.ny())};
}

/// The first node whose value is not strictly between the two ends.
Node first_outside(ConstField x, Interval open) {
  const double first = reduce_one<Min>(
      "algebra::first_outside", x.values(), KOKKOS_LAMBDA(Node node, int c) {
        const bool is_inside = x(node, c) > open.lowest && x(node, c) < open.highest;
        return is_inside ? DBL_MAX : number_of(node, x.extent());
      });
  return node_of(first, x.extent());
}

}  // namespace

void fill(double value, Field result) {
  for_each(
      "algebra::fill", result.values(),
      KOKKOS_LAMBDA(Node node, int c) { result(node, c) = value; });
}

void copy(ConstField source, Field result) {
  for_each(
      "algebra::copy", result.values(),
      KOKKOS_LAMBDA(Node node, int c) { result(node, c) = source(node, c); });
}

void scale(double factor, ConstField x, Field result) {
  for_each(
      "algebra::scale", result.values(),
      KOKKOS_LAMBDA(Node node, int c) { result(node, c) = factor * x(node, c); });
}

void scale_and_shift(double factor, double shift, Field x) {
  for_each(
      "algebra::scale_and_shift", x.nodes(),
      KOKKOS_LAMBDA(Node node, int) { x(node) = factor * x(node) + shift; });
}

void combine(double a, ConstField x, double b, ConstField y, Field result) {
  for_each(
      "algebra::combine", result.values(),
      KOKKOS_LAMBDA(Node node, int c) { result(node, c) = a * x(node, c) + b * y(node, c); });
}

void extrapolate(double reach, Field earlier, Field latest) {
  for_each(
      "algebra::extrapolate", latest.values(), KOKKOS_LAMBDA(Node node, int c) {
        const double value = latest(node, c);
        latest(node, c) = reach == 0 ? value : value + reach * (value - earlier(node, c));
        earlier(node, c) = value;
      });
}

void divide(ConstField x, ConstField y, Field result) {
  for_each(
      "algebra::divide", result.values(),
      KOKKOS_LAMBDA(Node node, int c) { result(node, c) = x(node, c) / y(node); });
}

double mean(ConstField x) {
  const double sum = reduce_one<Sum>(
      "algebra::sum", x.distinct(), KOKKOS_LAMBDA(Node node, int) { return x(node); });
  return sum / x.extent().distinct_count();
}

void subtract_mean(Field x) {
  const double offset = mean(x);
  for_each(
      "algebra::subtract_mean", x.nodes(), KOKKOS_LAMBDA(Node node, int) { x(node) -= offset; });
}

double inner_product(ConstField x, ConstField y) {
  return reduce_one<Sum>(
      "algebra::inner_product", x.values(),
      KOKKOS_LAMBDA(Node node, int c) { return x(node, c) * y(node, c); });
}

double root_mean_square(ConstField x) {
  return std::sqrt(inner_product(x, x) / static_cast<double>(x.extent().count()));
}

Interval bounds(ConstField x, const Box& box) {
  const Values<2> extremes = reduce<Max, 2>(
      "algebra::bounds", box, KOKKOS_LAMBDA(Node node, int c) {
        return Values<2>{{-x(node, c), x(node, c)}};
      });
  return {-extremes[0], extremes[1]};
}

Node first_unusable(ConstField x, const Box& box, double floor) {
  const double first = reduce_one<Min>(
      "algebra::first_unusable", box, KOKKOS_LAMBDA(Node node, int c) {
        const bool usable = x(node, c) > floor && x(node, c) <= DBL_MAX;
        return usable ? DBL_MAX : number_of(node, x.extent());
      });
  return node_of(first, x.extent());
}

Node peak(ConstField x) {
  const double largest = bounds(x).magnitude();
  return first_outside(x, {-largest, largest});
}

Node highest_node(ConstField x) { return first_outside(x, {-HUGE_VAL, bounds(x).highest}); }

double value_at(ConstField x, Node node, int component) {
  const Box at_node =
      x.extent().owned({{node[0], node[0] + 1}, {node[1], node[1] + 1}, {node[2], node[2] + 1}});
  return reduce_one<Sum>(
      "algebra::value_at", at_node, KOKKOS_LAMBDA(Node, int) { return x(node, component); });
}

}  // namespace kinemesh::kernels
