#include "kernels/linear/product.hpp"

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
      "product::multiply_solid", x.nodes(), KOKKOS_LAMBDA(const Batch& batch) {
        const Index<3> first = batch.node(0);
        double sum[batch_width] = {};
        for (int n = 0; n < Link<3>::count; ++n) {
          const Index<3> ahead = Link<3>::numbered(n).from(first);
          const Index<3> behind = Link<3>::numbered(n).from(first, -1);
          batch.each([&](int lane) {
            sum[lane] += matrix(first.moved(0, lane), n) * x(ahead.moved(0, lane)) +
                         matrix(behind.moved(0, lane), n) * x(behind.moved(0, lane));
          });
        }
        batch.each([&](int lane) {
          const Index<3> row = first.moved(0, lane);
          product(row) = sum[lane] + matrix(row, solid_centre) * x(row);
        });
      });
}

}  // namespace

void multiply(const Stencil& matrix, ConstField x, Field product) {
  if (x.is_solid()) return multiply_solid(matrix.coefficients, x, product);
  const StencilShape shape = matrix.shape;
  for_each(
      "product::multiply", product.values(), KOKKOS_LAMBDA(int i, int j, int c) {
        product(i, j, c) = block_product(matrix, x, i, j, shape.block(c), c);
      });
  for (int shift = 1; shift < shape.shifts(); ++shift) {
    for_each_batch(
        "product::multiply_coupling", product.values(), KOKKOS_LAMBDA(const Batch& at) {
          const int other = (at.c + shift) % shape.unknowns;
          const int block = shape.block(at.c, shift);
          at.each([&](int lane) {
            product(at.i + lane, at.j, at.c) +=
                block_product(matrix, x, at.i + lane, at.j, block, other);
          });
        });
  }
}

void add_block_product(double factor, ConstField block, ConstField x, Field product) {
  if (block.components() == 1) {
    return for_each(
        "product::add_pointwise", product.nodes(),
        KOKKOS_LAMBDA(int i, int j, int) { product(i, j) += factor * block(i, j) * x(i, j); });
  }
  const Stencil matrix{{}, block};
  for_each(
      "product::add_block", product.nodes(), KOKKOS_LAMBDA(int i, int j, int) {
        product(i, j) += factor * block_product(matrix, x, i, j, 0, 0);
      });
}

Projections multiply_and_project(const Stencil& matrix, ConstField x, ConstField residual,
                                 ConstField shadow, Field product) {
  return projections_of(reduce<Sum, 5>(
      "product::multiply_and_project", product.values(), KOKKOS_LAMBDA(int i, int j, int c) {
        const double v = block_product(matrix, x, i, j, matrix.shape.block(c), c);
        const Values<5> products = products_of(v, residual(i, j, c), shadow(i, j, c));
        product(i, j, c) = v;
        return products;
      }));
}

}  // namespace kinemesh::kernels
