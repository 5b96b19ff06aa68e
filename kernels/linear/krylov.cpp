#include "kernels/linear/krylov.hpp"

#include "kernels/core/loop.hpp"

namespace kinemesh::kernels {

Projections project(ConstField product, ConstField residual, ConstField shadow) {
  return projections_of(reduce<Sum, 5>(
      "krylov::project", product.values(), KOKKOS_LAMBDA(Node node, int c) {
        return products_of(product(node, c), residual(node, c), shadow(node, c));
      }));
}

void finish_iteration(const Iteration& step, Field solution, Field residual, Field direction) {
  for_each(
      "krylov::finish_iteration", solution.values(), KOKKOS_LAMBDA(Node node, int c) {
        const double r = residual(node, c) - step.omega * step.product(node, c);
        solution(node, c) += step.omega * step.search(node, c);
        residual(node, c) = r;
        direction(node, c) =
            r + step.beta * (step.direction(node, c) - step.omega * step.image(node, c));
      });
}

}  // namespace kinemesh::kernels
