#pragma once

#include <vector>

#include "kernels/linear/solid_multigrid.hpp"
#include "linear/preconditioner.hpp"

namespace kinemesh {

/// One V-cycle for a solid matrix of diffusion, whose rows must have a positive sum somewhere.
/// Multigrid's way would need a plane solver on every layer of every level; this one takes a sixth
/// of that memory. The first matrix decides along which axes each level is halved.
class SolidMultigrid : public Preconditioner {
 public:
  void prepare(const Stencil& matrix) override;
  void apply(ConstField rhs, Field solution) override;

 private:
  void add_level(Extent cells);

  std::vector<Array<float>> storage_;
  std::vector<kernels::Network> levels_;
};

}  // namespace kinemesh
