// The equations of a mesh have a nearly symmetric pattern and a strong diagonal. So rows and
// columns share one order, and the diagonal is the pivot unless it is tiny.
#include "linear/sparse_factors.hpp"

#include <Eigen/SparseLU>
#include <algorithm>
#include <cmath>

namespace kinemesh {

struct SparseFactors::Parts {
  using Entry = Eigen::Triplet<double>;
  using Sparse = Eigen::SparseMatrix<double>;
  using Permutation = Eigen::AMDOrdering<int>::PermutationType;

  Sparse assembled(const std::vector<Entry>& list) const {
    Sparse result(row_scales.size(), row_scales.size());
    result.setFromTriplets(list.begin(), list.end());
    return result;
  }

  std::vector<Entry> entries;
  Eigen::VectorXd row_scales;
  Permutation order;  ///< the variable at each place
  bool is_order_given = false;
  Eigen::SparseLU<Sparse, Eigen::NaturalOrdering<int>> factors;
};

SparseFactors::SparseFactors(int size, const std::vector<int>& order)
    : parts_(std::make_unique<Parts>()) {
  parts_->row_scales.resize(size);
  parts_->factors.isSymmetric(true);
  parts_->factors.setPivotThreshold(1e-4);
  parts_->is_order_given = !order.empty();
  parts_->order.resize(size);
  std::copy(order.begin(), order.end(), parts_->order.indices().data());
}

SparseFactors::~SparseFactors() = default;

void SparseFactors::clear() { parts_->entries.clear(); }

// Zeros would cause fill, but the ordering needs the diagonal.
void SparseFactors::add(int row, int column, double value) {
  if (value != 0 || row == column) parts_->entries.emplace_back(row, column, value);
}

bool SparseFactors::factorise() {
  auto& [entries, row_scales, order, is_order_given, factors] = *parts_;
  row_scales.setZero();
  for (const Parts::Entry& entry : entries)
    row_scales[entry.row()] = std::max(row_scales[entry.row()], std::abs(entry.value()));
  row_scales = row_scales.cwiseInverse();
  if (!row_scales.allFinite()) return false;

  if (!is_order_given) Eigen::AMDOrdering<int>()(parts_->assembled(entries), order);
  const Parts::Permutation places = order.inverse();
  std::vector<Parts::Entry> ordered;
  ordered.reserve(entries.size());
  for (const Parts::Entry& entry : entries) {
    ordered.emplace_back(places.indices()[entry.row()], places.indices()[entry.col()],
                         row_scales[entry.row()] * entry.value());
  }
  factors.compute(parts_->assembled(ordered));
  return factors.info() == Eigen::Success;
}

void SparseFactors::solve(const double* right_side, double* solution) const {
  const Eigen::Index size = parts_->row_scales.size();
  const int* order = parts_->order.indices().data();
  Eigen::VectorXd ordered(size);
  for (int n = 0; n < size; ++n) ordered[n] = parts_->row_scales[order[n]] * right_side[order[n]];
  const Eigen::VectorXd solved = parts_->factors.solve(ordered);
  for (int n = 0; n < size; ++n) solution[order[n]] = solved[n];
}

}  // namespace kinemesh
