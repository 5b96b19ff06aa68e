#pragma once

#include <memory>
#include <vector>

namespace kinemesh {

/// Eigen's sparse LU factors, on the host.
class SparseFactors {
 public:
  /// `order` lists the variables as they are to be eliminated; without it, by minimum degree.
  explicit SparseFactors(int size, const std::vector<int>& order = {});
  ~SparseFactors();

  void clear();
  /// Entries in one place add up.
  void add(int row, int column, double value);
  /// False if the matrix is singular.
  bool factorise();
  void solve(const double* right_side, double* solution) const;

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace kinemesh
