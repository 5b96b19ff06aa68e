#pragma once

#include <optional>
#include <string>
#include <vector>

#include "formula/narrow.hpp"
#include "pde/device_terms.hpp"
#include "pde/flow_correction.hpp"
#include "pde/moving_volumes.hpp"

namespace kinemesh {

/// What the nodes alone would miss of the equations: narrow sources, diffusion that jumps, and the
/// flow between them. The sources read their part as further, hidden fields.
class Subcells {
 public:
  Subcells(const PdeSystem& system, const std::map<std::string, Expression>& definitions,
           const Region& region);

  /// The equations to solve, and all their fields, of which the hidden ones come last.
  const PdeSystem& system() const { return system_; }

  /// For the transport of the upwind fields.
  const FlowCorrection& upwind_flows() const { return upwind_flows_; }

  /// The stages up to the next call belong to one step.
  void begin_step();

  /// Writes the hidden fields, and weighs the faces, for the volumes as they were last measured.
  void enter_stage(double time, const WallData& walls, MovingVolumes& volumes, Field fields);

 private:
  struct Factor {
    Program program;
    bool is_steady;
    std::optional<double> allowance{};  ///< of a steady one, once found in this step
  };
  struct Layered {
    int unknown;
    std::vector<Program> resistivities;  ///< for each direction, or one for both
  };

  void integrate(Factor& factor, double time, const MovingVolumes& volumes, Field means);

  PdeSystem system_;
  int visible_;
  Vector widths_;
  FlowCorrection central_flows_;
  FlowCorrection upwind_flows_;
  std::vector<Factor> factors_;

  std::vector<Layered> layered_;
  Array<> loads_;
  Array<> links_;
};

}  // namespace kinemesh
