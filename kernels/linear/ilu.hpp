#pragma once

#include <memory>

#include "kernels/linear/stencil.hpp"

namespace kinemesh::kernels {

/// The incomplete LU factors of one block, with fill level 1, by Kokkos Kernels. On a nine-point
/// stencil that is the 13-point pattern of Huang (2001), section 4.
class IncompleteLu {
 public:
  /// Throws InputError if the entries would be too many to count in an int.
  explicit IncompleteLu(Extent nodes);
  IncompleteLu(IncompleteLu&&) noexcept;
  ~IncompleteLu();

  void factor(ConstField block);
  void solve(ConstField rhs, Field solution);

  /// The entries of both factors, with the diagonal counted once.
  std::size_t entries() const;

  /// What factor() needs for a while beside the factors, in bytes for each node.
  static double work_bytes(Extent nodes);

 private:
  struct Factors;
  std::unique_ptr<Factors> factors_;
};

}  // namespace kinemesh::kernels
