#include "kernels/linear/krylov.hpp"

#include "kernels/linear/links.hpp"

namespace kinemesh::kernels {
namespace {

KOKKOS_INLINE_FUNCTION double block_product(const Stencil& matrix, const ConstField& x, int i,
                                            int j, int block, int unknown) {
  const auto row = [&](int dj) {
    return matrix.coefficients(i, j, block + point(-1, dj)) * x(i - 1, j + dj, unknown) +
           matrix.coefficients(i, j, block + point(0, dj)) * x(i, j + dj, unknown) +
           matrix.coefficients(i, j, block + point(1, dj)) * x(i + 1, j + dj, unknown);
  };
  return row(-1) + row(0) + row(1);
}

/// A link at a time, so that the coefficients stream through in their order.
void multiply_solid(ConstField matrix, ConstField x, Field product) {
  for_each_batch(
      "krylov::multiply_solid", x.nodes(), KOKKOS_LAMBDA(const Batch& batch) {
        const Index<3> first = index_at<3>(x.extent(), batch.i, batch.j);
        double sum[batch_width] = {};
        for (int n = 0; n < Link<3>::count; ++n) {
          const Index<3> ahead = Link<3>::numbered(n).from(first);
          const Index<3> behind = Link<3>::numbered(n).from(first, -1);
          batch.each([&](int lane) {
            sum[lane] += at(matrix, first.moved(0, lane), n) * at(x, ahead.moved(0, lane)) +
                         at(matrix, behind.moved(0, lane), n) * at(x, behind.moved(0, lane));
          });
        }
        batch.each([&](int lane) {
          const Index<3> row = first.moved(0, lane);
          at(product, row) = sum[lane] + at(matrix, row, solid_centre) * at(x, row);
        });
      });
}

}  // namespace

void multiply(const Stencil& matrix, ConstField x, Field product) {
  if (x.is_solid()) return multiply_solid(matrix.coefficients, x, product);
  const StencilShape shape = matrix.shape;
  for_each(
      "krylov::multiply", product.values(), KOKKOS_LAMBDA(int i, int j, int c) {
        product(i, j, c) = block_product(matrix, x, i, j, shape.block(c), c);
      });
  for (int shift = 1; shift < shape.shifts(); ++shift) {
    for_each_batch(
        "krylov::multiply_coupling", product.values(), KOKKOS_LAMBDA(const Batch& at) {
          const int other = (at.c + shift) % shape.unknowns;
          const int block = shape.block(at.c, shift);
          at.each([&](int lane) {
            product(at.i + lane, at.j, at.c) +=
                block_product(matrix, x, at.i + lane, at.j, block, other);
          });
        });
  }
}

template <bool Fused>
Projections project(const Stencil& matrix, ConstField x, ConstField residual, ConstField shadow,
                    Field product) {
  const Values<5> sums = reduce<Sum, 5>(
      Fused ? "krylov::multiply_and_project" : "krylov::project", product.values(),
      KOKKOS_LAMBDA(int i, int j, int c) {
        const double v =
            Fused ? block_product(matrix, x, i, j, matrix.shape.block(c), c) : product(i, j, c);
        const double r = residual(i, j, c);
        const double s = shadow(i, j, c);
        if (Fused) product(i, j, c) = v;
        return Values<5>{{v * v, v * r, v * s, r * r, r * s}};
      });
  return {sums[0], sums[1], sums[2], sums[3], sums[4]};
}

Projections multiply_and_project(const Stencil& matrix, ConstField x, ConstField residual,
                                 ConstField shadow, Field product) {
  if (matrix.shape.shifts() == 1 && !x.is_solid())
    return project<true>(matrix, x, residual, shadow, product);
  multiply(matrix, x, product);
  return project<false>(matrix, x, residual, shadow, product);
}

void finish_iteration(const Iteration& step, Field solution, Field residual, Field direction) {
  for_each(
      "krylov::finish_iteration", solution.values(), KOKKOS_LAMBDA(int i, int j, int c) {
        const double r = residual(i, j, c) - step.omega * step.product(i, j, c);
        solution(i, j, c) += step.omega * step.search(i, j, c);
        residual(i, j, c) = r;
        direction(i, j, c) =
            r + step.beta * (step.direction(i, j, c) - step.omega * step.image(i, j, c));
      });
}

}  // namespace kinemesh::kernels
