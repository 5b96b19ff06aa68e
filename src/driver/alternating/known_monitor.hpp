#pragma once

#include <optional>

#include "curvilinear/chart.hpp"
#include "driver/alternating/wall_values.hpp"
#include "driver/run_context.hpp"
#include "monitor/monitor.hpp"
#include "pde/given_fields.hpp"

namespace kinemesh {

/// Applies a monitor to fields that are known everywhere, on a mover's meshes of one size.
class KnownMonitor {
 public:
  KnownMonitor(RunContext& run, const GivenFields& fields, Extent nodes);

  void evaluate(Monitor& monitor, double time, ConstField in_box, Field tensor) const;

 private:
  Stopwatch& watch_;
  const GivenFields& fields_;
  Array<> values_;
  mutable WallValues walls_;
  std::optional<Chart> chart_;
  Array<> placed_;
};

}  // namespace kinemesh
