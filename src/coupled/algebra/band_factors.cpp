// Gauss's elimination within a band. Unlike a library's, it follows each row's own width: the rows
// next to a wall are half as wide again as the others, and a pivot seldom leaves the diagonal.
#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "coupled/algebra/factors.hpp"

namespace kinemesh {
namespace {

class BandFactors final : public Factors {
 public:
  BandFactors(int size, int reach)
      : size_(size),
        reach_(reach),
        entries_(static_cast<std::size_t>(size) * (3 * reach + 1)),
        multipliers_(static_cast<std::size_t>(size) * (reach + 1)),
        lines_(size) {}

  void clear() override {
    std::fill(entries_.begin(), entries_.end(), 0);
    for (int n = 0; n < size_; ++n) lines_[n] = {n + 1, n + 1, n, 0};
  }

  void store(int row, int column, double value) override {
    row_of(row)[column] = value;
    Line& line = lines_[row];
    line.row_end = std::max(line.row_end, column + 1);
    line.scale = std::max(line.scale, std::abs(value));
    lines_[column].column_end = std::max(lines_[column].column_end, row + 1);
  }

  bool factorise() override {
    for (int n = 0; n < size_; ++n) {
      const double scale = lines_[n].scale = 1 / std::max(lines_[n].scale, 1e-300);
      double* row = row_of(n);
      for (int column = n - reach_; column < lines_[n].row_end; ++column) row[column] *= scale;
    }
    for (int n = 0, end = 0; n < size_; ++n) {
      end = lines_[n].column_end = std::max(end, lines_[n].column_end);
      choose_pivot(n);
      if (row_of(n)[n] == 0) return false;
      eliminate_below(n);
    }
    return true;
  }

  void solve(const double* right_side, double* x) const override {
    for (int n = 0; n < size_; ++n) x[n] = lines_[n].scale * right_side[n];
    for (int n = 0; n < size_; ++n) {
      std::swap(x[n], x[lines_[n].pivot]);
      const double* multipliers = &multipliers_[column_at(n)];
      const double known = x[n];
      for (int row = n + 1; row < lines_[n].column_end; ++row) x[row] -= multipliers[row] * known;
    }
    for (int n = size_ - 1; n >= 0; --n) {
      const double* row = &entries_[row_at(n)];
      double sum = x[n];
      for (int column = lines_[n].row_end - 1; column > n; --column) sum -= row[column] * x[column];
      x[n] = sum * row[n];
    }
  }

 private:
  /// Of the row and the column with one number.
  struct Line {
    int row_end;  ///< from where on all entries are zero
    int column_end;
    int pivot;  ///< the row that it changes places with
    double scale;
  };

  /// Where a row or a column would begin, if it were whole.
  std::size_t row_at(std::size_t n) const { return (3 * n + 1) * reach_; }
  std::size_t column_at(std::size_t n) const { return n * reach_; }
  double* row_of(int n) { return &entries_[row_at(n)]; }

  void choose_pivot(int n) {
    int& pivot = lines_[n].pivot;
    double largest = 10 * std::abs(row_of(n)[n]);
    for (int row = n + 1; row < lines_[n].column_end; ++row) {
      if (std::abs(row_of(row)[n]) > largest) largest = std::abs(row_of(pivot = row)[n]);
    }
    if (pivot == n) return;
    const int end = std::max(lines_[n].row_end, lines_[pivot].row_end);
    std::swap_ranges(row_of(n) + n, row_of(n) + end, row_of(pivot) + n);
    std::swap(lines_[n].row_end, lines_[pivot].row_end);
  }

  /// Leaves the pivot's inverse in its place.
  void eliminate_below(int n) {
    double* above = row_of(n);
    above[n] = 1 / above[n];
    const int end = lines_[n].row_end;
    for (int row = n + 1; row < lines_[n].column_end; ++row) {
      double* below = row_of(row);
      const double multiplier = multipliers_[column_at(n) + row] = below[n] * above[n];
      if (multiplier == 0) continue;
      for (int column = n + 1; column < end; ++column) below[column] -= multiplier * above[column];
      lines_[row].row_end = std::max(lines_[row].row_end, end);
    }
  }

  int size_;
  int reach_;
  std::vector<double> entries_;  ///< of each row, from `reach` before the diagonal to twice after
  std::vector<double> multipliers_;
  std::vector<Line> lines_;
};

}  // namespace

std::unique_ptr<Factors> make_band_factors(int size, int reach) {
  return std::make_unique<BandFactors>(size, reach);
}

}  // namespace kinemesh
