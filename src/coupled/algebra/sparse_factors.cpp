#include <Eigen/SparseLU>
#include <algorithm>
#include <cmath>
#include <vector>

#include "coupled/algebra/factors.hpp"

namespace kinemesh {
namespace {

/// The equations of a mesh have a nearly symmetric pattern and a strong diagonal. So rows and
/// columns share one order of minimum degree, and the diagonal is the pivot unless it is tiny.
class SparseFactors final : public Factors {
 public:
  explicit SparseFactors(int size) : row_scales_(size) {
    factors_.isSymmetric(true);
    factors_.setPivotThreshold(1e-4);
  }

  void clear() override { entries_.clear(); }

  void store(int row, int column, double value) override {
    entries_.emplace_back(row, column, value);
  }

  bool factorise() override {
    row_scales_.setZero();
    for (const Entry& entry : entries_)
      row_scales_[entry.row()] = std::max(row_scales_[entry.row()], std::abs(entry.value()));
    row_scales_ = row_scales_.cwiseInverse();
    if (!row_scales_.allFinite()) return false;

    const auto is_same_place = [](const Entry& a, const Entry& b) {
      return a.row() == b.row() && a.col() == b.col();
    };
    const bool is_new = !std::equal(entries_.begin(), entries_.end(), analysed_.begin(),
                                    analysed_.end(), is_same_place);
    if (is_new) {
      analysed_ = entries_;
      Eigen::AMDOrdering<int>()(assembled(entries_), order_);
    }
    const Permutation places = order_.inverse();
    std::vector<Entry> ordered;
    ordered.reserve(entries_.size());
    for (const Entry& entry : entries_) {
      ordered.emplace_back(places.indices()[entry.row()], places.indices()[entry.col()],
                           row_scales_[entry.row()] * entry.value());
    }
    const Sparse matrix = assembled(ordered);
    if (is_new) factors_.analyzePattern(matrix);
    factors_.factorize(matrix);
    return factors_.info() == Eigen::Success;
  }

  void solve(const double* right_side, double* solution) const override {
    const Eigen::Index size = row_scales_.size();
    const int* order = order_.indices().data();
    Eigen::VectorXd ordered(size);
    for (int n = 0; n < size; ++n) ordered[n] = row_scales_[order[n]] * right_side[order[n]];
    const Eigen::VectorXd solved = factors_.solve(ordered);
    for (int n = 0; n < size; ++n) solution[order[n]] = solved[n];
  }

 private:
  using Entry = Eigen::Triplet<double>;
  using Sparse = Eigen::SparseMatrix<double>;
  using Permutation = Eigen::AMDOrdering<int>::PermutationType;

  Sparse assembled(const std::vector<Entry>& entries) const {
    Sparse result(row_scales_.size(), row_scales_.size());
    result.setFromTriplets(entries.begin(), entries.end());
    return result;
  }

  std::vector<Entry> entries_;
  std::vector<Entry> analysed_;  ///< for whose places the order was found
  Eigen::VectorXd row_scales_;
  Permutation order_;  ///< the variable at each place
  Eigen::SparseLU<Sparse, Eigen::NaturalOrdering<int>> factors_;
};

}  // namespace

std::unique_ptr<Factors> make_sparse_factors(int size) {
  return std::make_unique<SparseFactors>(size);
}

}  // namespace kinemesh
