#pragma once

#include <array>
#include <vector>

#include "kernels/pde/wide/flows.hpp"
#include "pde/stage.hpp"
#include "pde/wide/solenoidal_flows.hpp"
#include "pde/wide/terms.hpp"

namespace kinemesh {

/// The equations of a stage at an order above 2, and their exact Jacobian as a product.
class WideResidual {
 public:
  /// Each unknown is counted in its unit, and its equation is multiplied by its factor.
  struct Scaling {
    std::vector<double> units;
    std::vector<double> factors;
  };

  WideResidual(const PdeSystem& system, SchemeOrder scheme);

  /// Takes in the state at the start of a step.
  void begin(const State& state);

  /// The right side less the left, for each of the stage's own volumes. Some flows are held from a
  /// stage's first call on. `surplus` is more of the stored quantities, for the right side.
  void write(const Stage& stage, const WideGeometry& geometry, const Scaling& scaling,
             bool is_first, Field residual, ConstField surplus = {});

  /// These three are for the state last written. The Jacobian is that of the left side less the
  /// right.
  void apply_jacobian(ConstField x, Field product);
  /// Of one equation; all ones where it has none, and all zeros if it is algebraic.
  ConstField capacity(int c) const;
  /// What a change of the unknowns makes of the stored quantities.
  void store(ConstField change, Field result) const;

 private:
  using Reading = WideTerms::Reading;

  ConstField stored(const Reading& reading, int c) const;
  /// Whether what the faces sweep up has to be kept apart from the other flows.
  bool has_capacity(int c) const;
  void find_conductances(const Reading& reading, int c, int axis, Field result);
  /// What a gradient flux, and a change of the diffusion, add to the flows.
  ConstField find_excess(const Reading& reading, int c, int axis, bool is_change);
  void find_divergences(const Reading& reading, int c, int axis, bool is_change);
  /// With the start and all that is carried as zeros.
  kernels::wide::Balance balance_of(const Reading& reading, int c) const;
  void close(const Reading& reading, int c, Field residual) const;
  kernels::Walls walls_of(const Reading& reading, int c) const;
  double factor(int c) const { return scaling_.factors[c] / scaling_.units[c]; }

  PdeSystem system_;
  int count_;
  WideTerms terms_;
  Extent extent_;
  SolenoidalFlows solenoidal_;

  // Of the last call of write().
  const WideGeometry* geometry_ = nullptr;
  std::vector<kernels::Walls> walls_;
  ConstField held_volumes_;
  double weight_ = 0;
  bool is_first_ = true;
  Scaling scaling_;
  std::array<Array<>, 2> conductances_;
  Array<> inertias_;

  std::vector<Array<>> first_storages_;
  Array<> zeros_;
  Array<> ones_;
  Array<> on_faces_;  ///< a diffusion, and the conductances of its change
  Array<> flows_;
  std::array<Array<>, 2> divergences_;
  Array<> misses_;
};

}  // namespace kinemesh
