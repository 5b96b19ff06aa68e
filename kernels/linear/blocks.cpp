#include "kernels/linear/blocks.hpp"

#include "kernels/core/loop.hpp"
#include "kernels/core/math.hpp"
#include "kernels/halo/halo.hpp"
#include "kernels/halo/relay.hpp"

namespace kinemesh::kernels {
namespace {

constexpr int bundle = 32;  // lines that one thread takes side by side

using Lanes = double[batch_width];

template <class SomeBatch>
KOKKOS_INLINE_FUNCTION SomeBatch shortened(SomeBatch batch, [[maybe_unused]] int most) {
  if constexpr (batch_width > 1) batch.count = min(batch.count, most);
  return batch;
}

/// Calls visit(at, i, j) for a batch of lines from i on, at each row of this rank in turn. It
/// leaves in `carried` what the next row needs.
template <class Visit>
void sweep_lines(const char* label, Sweep order, Field carried, const Visit& visit) {
  const Span rows = carried.extent().owned()[1];
  const int lines = carried.nx();
  const Relay relay(order, carried);
  for_each_batch(
      label, Box({0, bundle}, {0, (lines + bundle - 1) / bundle}), KOKKOS_LAMBDA(const Batch& all) {
        const int first = bundle * all.j + all.i;
        if (first >= lines) return;
        const Batch at = shortened(all, lines - first);
        for (int n = 0; n < rows.size(); ++n)
          visit(at, first, order == Sweep::up ? rows.first + n : rows.end - 1 - n);
      });
  relay.pass_on();
}

/// sum += factor (a b)(r, c).
KOKKOS_INLINE_FUNCTION void add_entry(const Batch& at, int i, int j, double factor,
                                      const BlockView& a, const BlockView& b, int r, int c,
                                      Lanes& sum) {
  for (int k = 0; k < a.columns; ++k)
    at.each([&](int lane) { sum[lane] += factor * a(i + lane, j, r, k) * b(i + lane, j, k, c); });
}

/// By Gauss and Jordan, with each lane's own pivots. The empty lines that fill a colour stay so.
KOKKOS_INLINE_FUNCTION void invert(const Batch& at, int size,
                                   Lanes (&work)[largest_block][2 * largest_block]) {
  Lanes factor;
  for (int k = 0; k < size; ++k) {
    for (int r = k + 1; r < size; ++r) {
      at.each([&](int lane) {
        factor[lane] = std::fabs(work[r][k][lane]) - std::fabs(work[k][k][lane]);
      });
      for (int c = k; c < 2 * size; ++c) {
        at.each([&](int lane) {
          const double upper = work[k][c][lane];
          const double lower = work[r][c][lane];
          work[k][c][lane] = factor[lane] > 0 ? lower : upper;
          work[r][c][lane] = factor[lane] > 0 ? upper : lower;
        });
      }
    }
    at.each([&](int lane) { factor[lane] = work[k][k][lane] != 0 ? 1 / work[k][k][lane] : 0; });
    for (int c = k + 1; c < 2 * size; ++c)
      at.each([&](int lane) { work[k][c][lane] *= factor[lane]; });
    for (int r = 0; r < size; ++r) {
      for (int c = k + 1; r != k && c < 2 * size; ++c)
        at.each([&](int lane) { work[r][c][lane] -= work[r][k][lane] * work[k][c][lane]; });
    }
  }
}

/// x = scale (x - link x'), where x' is that of the row before. Without a scale, that is 1.
void substitute(Sweep order, const BlockView& link, const BlockView* optional_scale,
                const BlockView& x) {
  const bool is_scaled = optional_scale != nullptr;
  const BlockView scale = is_scaled ? *optional_scale : link;
  const BlockView before = x.moved(0, -static_cast<int>(order));
  sweep_lines(
      "blocks::substitute", order, x.field, KOKKOS_LAMBDA(const Batch& at, int i, int j) {
        Lanes rest[largest_block];
        for (int c = 0; c < x.columns; ++c) {
          for (int r = 0; r < x.rows; ++r) {
            at.each([&](int lane) { rest[r][lane] = x(i + lane, j, r, c); });
            add_entry(at, i, j, -1, link, before, r, c, rest[r]);
          }
          for (int r = 0; r < x.rows; ++r) {
            at.each([&](int lane) { x(i + lane, j, r, c) = is_scaled ? 0 : rest[r][lane]; });
            for (int k = 0; is_scaled && k < x.rows; ++k) {
              at.each([&](int lane) {
                x(i + lane, j, r, c) += scale(i + lane, j, r, k) * rest[k][lane];
              });
            }
          }
        }
      });
}

Box entries_of(const BlockView& result) {
  return result.field.nodes().times(result.rows * result.columns);
}

}  // namespace

void add_blocks(double factor, const BlockView& a, const BlockView& result) {
  for_each_batch(
      "blocks::add", entries_of(result), KOKKOS_LAMBDA(const Batch& at) {
        const int r = at.c / result.columns;
        const int c = at.c % result.columns;
        at.each([&](int lane) {
          result(at.i + lane, at.j, r, c) += factor * a(at.i + lane, at.j, r, c);
        });
      });
}

void add_products(double factor, const BlockView& a, const BlockView& b, const BlockView& result) {
  for_each_batch(
      "blocks::add_products", entries_of(result), KOKKOS_LAMBDA(const Batch& at) {
        const int r = at.c / result.columns;
        const int c = at.c % result.columns;
        Lanes sum;
        at.each([&](int lane) { sum[lane] = result(at.i + lane, at.j, r, c); });
        add_entry(at, at.i, at.j, factor, a, b, r, c, sum);
        at.each([&](int lane) { result(at.i + lane, at.j, r, c) = sum[lane]; });
      });
}

void factor_block_lines(const BlockView& centre, const BlockView& upper, const BlockLines& lines) {
  const int size = centre.rows;
  const BlockView gain_before = lines.gain.moved(0, -1);
  sweep_lines(
      "blocks::factor", Sweep::up, lines.gain.field, KOKKOS_LAMBDA(const Batch& at, int i, int j) {
        Lanes work[largest_block][2 * largest_block];
        for (int n = 0; n < size * size; ++n) {
          const int r = n / size;
          const int c = n % size;
          at.each([&](int lane) {
            work[r][c][lane] = centre(i + lane, j, r, c);
            work[r][size + c][lane] = r == c ? 1 : 0;
          });
          add_entry(at, i, j, -1, lines.lower, gain_before, r, c, work[r][c]);
        }
        invert(at, size, work);
        for (int r = 0; r < size; ++r) {
          for (int c = 0; c < size; ++c)
            at.each([&](int lane) { lines.inverse(i + lane, j, r, c) = work[r][size + c][lane]; });
          for (int c = 0; c < size; ++c) {
            at.each([&](int lane) { work[r][c][lane] = 0; });
            add_entry(at, i, j, 1, lines.inverse, upper, r, c, work[r][c]);
            at.each([&](int lane) { lines.gain(i + lane, j, r, c) = work[r][c][lane]; });
          }
        }
      });
}

void solve_block_lines(const BlockLines& lines, const BlockView& x) {
  substitute(Sweep::up, lines.lower, &lines.inverse, x);
  substitute(Sweep::down, lines.gain, nullptr, x);
  join_seams(x.field);
}

void solve_transposed_lines(const BlockLines& lines, const BlockView& x) {
  const BlockView inverse = lines.inverse.transposed();
  substitute(Sweep::up, lines.gain.moved(0, -1).transposed(), nullptr, x);
  substitute(Sweep::down, lines.lower.moved(0, 1).transposed(), &inverse, x);
  join_seams(x.field);
}

void subtract_neighbours(Field stencil, ConstField other, int west, ConstField rhs, Field result) {
  const int size = rhs.components();
  for_each_batch(
      "blocks::subtract_neighbours", result.values(), KOKKOS_LAMBDA(const Batch& at) {
        const int j = at.j;
        Lanes rest;
        at.each([&](int lane) { rest[lane] = rhs(at.i + lane, j, at.c); });
        for (int c = 0; c < size; ++c) {
          at.each([&](int lane) {
            const int i = at.i + lane;
            const auto term = [&](int di, int dj) {
              return stencil(i, j, (point(di, dj) * size + at.c) * size + c) *
                     other(i + west + (di > 0 ? 1 : 0), j + dj, c);
            };
            rest[lane] -= (term(-1, -1) + term(-1, 0) + term(-1, 1)) +
                          (term(1, -1) + term(1, 0) + term(1, 1));
          });
        }
        at.each([&](int lane) { result(at.i + lane, j, at.c) = rest[lane]; });
      });
}

void sort_into_blocks(const Stencil& matrix, Field blocks) {
  const int size = matrix.shape.unknowns;
  for_each_batch(
      "blocks::sort", blocks.values(), KOKKOS_LAMBDA(const Batch& at) {
        const int r = at.c / size % size;
        const int source =
            matrix.shape.block(r, (at.c % size - r + size) % size) + at.c / (size * size);
        at.each([&](int lane) {
          blocks(at.i + lane, at.j, at.c) = matrix.coefficients(at.i + lane, at.j, source);
        });
      });
}

// The last odd column may lie beyond the wall, and is then empty.
void deal_columns(ConstField whole, Field even, Field odd) {
  for_each(
      "blocks::deal_columns", even.values(), KOKKOS_LAMBDA(int k, int j, int c) {
        even(k, j, c) = whole(2 * k, j, c);
        odd(k, j, c) = 2 * k + 1 < whole.nx() ? whole(2 * k + 1, j, c) : 0;
      });
}

void merge_columns(ConstField even, ConstField odd, Field whole) {
  for_each(
      "blocks::merge_columns", even.values(), KOKKOS_LAMBDA(int k, int j, int c) {
        whole(2 * k, j, c) = even(k, j, c);
        whole(2 * k + 1, j, c) = odd(k, j, c);
      });
  join_seams(whole);
}

}  // namespace kinemesh::kernels
