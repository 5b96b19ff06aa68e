#pragma once

#include <memory>

namespace kinemesh {

/// A square matrix on the host, and then its LU factors. Each row is scaled by its largest entry,
/// so that the pivots do not depend on the units of the equations.
class Factors {
 public:
  virtual ~Factors() = default;

  virtual void clear() = 0;
  /// Each entry at most once after clearing.
  virtual void store(int row, int column, double value) = 0;
  /// False if the matrix is singular.
  virtual bool factorise() = 0;
  /// The two may be the same.
  virtual void solve(const double* right_side, double* solution) const = 0;
};

std::unique_ptr<Factors> make_sparse_factors(int size);
/// `reach` is the largest distance of an entry from the diagonal.
std::unique_ptr<Factors> make_band_factors(int size, int reach);

}  // namespace kinemesh
