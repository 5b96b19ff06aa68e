#include "perf/limits.hpp"

#include "kernels/core/loop.hpp"

namespace kinemesh::perf {

void triad(ConstField b, ConstField c, Field a) {
  for_each(
      "perf::triad", a.values(),
      KOKKOS_LAMBDA(int i, int j, int n) { a(i, j, n) = b(i, j, n) + 3 * c(i, j, n); });
}

void polynomial(Field values) {
  for_each(
      "perf::polynomial", values.nodes(), KOKKOS_LAMBDA(int i, int j, int) {
        constexpr int chains = 8;
        const double x = values(i, j);
        double sum = 0;
        double chain[chains];
        for (int n = 0; n < chains; ++n) chain[n] = x + n;
#ifndef __CUDACC__
#pragma GCC unroll 64
#endif
        for (int step = 0; step < polynomial_flops / (2 * chains); ++step) {
          for (double& value : chain) value = value * x + 0.01;
        }
        for (const double value : chain) sum += value;
        values(i, j) = sum;
      });
}

}  // namespace kinemesh::perf
