#include "kernels/linear/anderson.hpp"

#include "kernels/core/loop.hpp"

namespace kinemesh::kernels {

HistoryProducts record_change(const History& history, int slot, ConstField residual) {
  const FieldView<float> changes = history.changes;
  // Slots are visited by age, so that the loop holds no choice.
  const Values<2 * anderson_depth> sums = reduce<Sum, 2 * anderson_depth>(
      "anderson::record_change", residual.values(), KOKKOS_LAMBDA(Node node, int c) {
        const double r = residual(node, c);
        const auto newest = static_cast<float>(r - changes(node, anderson_depth * c + slot));
        Values<2 * anderson_depth> products;
        products[0] = double{newest} * newest;
        products[anderson_depth] = newest * r;
        for (int age = 1; age < anderson_depth; ++age) {
          const double change =
              changes(node, anderson_depth * c + (slot + anderson_depth - age) % anderson_depth);
          products[age] = change * newest;
          products[anderson_depth + age] = change * r;
        }
        changes(node, anderson_depth * c + slot) = newest;
        return products;
      });
  HistoryProducts products;
  for (int age = 0; age < anderson_depth; ++age) {
    const int k = (slot + anderson_depth - age) % anderson_depth;
    products.with_change[k] = sums[age];
    products.with_residual[k] = sums[anderson_depth + age];
  }
  return products;
}

void mix(const History& history, const Values<anderson_depth>& weights, double damping, int slot,
         Field residual) {
  for_each(
      "anderson::mix", residual.values(), KOKKOS_LAMBDA(Node node, int c) {
        const int first = anderson_depth * c;
        double step = damping * residual(node, c);
        for (int k = 0; k < anderson_depth; ++k) {
          step -= weights[k] *
                  (history.steps(node, first + k) + damping * history.changes(node, first + k));
        }
        history.changes(node, first + slot) = static_cast<float>(residual(node, c));
        history.steps(node, first + slot) = static_cast<float>(step);
        residual(node, c) = step;
      });
}

}  // namespace kinemesh::kernels
