// From fields to the monitor tensor G, which says how small the cells should be in each direction.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "formula/evaluator.hpp"
#include "grid/checkpoint.hpp"
#include "grid/domain.hpp"
#include "problem/monitor_settings.hpp"

namespace kinemesh {

class Monitor {
 public:
  virtual ~Monitor() = default;

  /// Writes G, unsmoothed. Throws InputError if a formula of the user's gives an unusable value.
  virtual void evaluate(const State& state, Field tensor) = 0;

  /// What one evaluation leaves for the next.
  virtual void keep(Checkpoint& /*checkpoint*/) {}
};

struct MonitorRequest {
  const MonitorSettings& settings;
  const Domain& domain;  ///< with the nodes of the meshes that the monitor will see
  const std::vector<std::string>& field_names;
};

/// By the table in problem/monitors.cpp. Throws InputError if the monitor has no tensor.
std::unique_ptr<Monitor> make_monitor(const MonitorRequest& request);

/// The monitor, as it would be if x and y were stretched by these factors.
std::unique_ptr<Monitor> stretched(std::unique_ptr<Monitor> monitor, Vector factors, Extent nodes);

/// One over a field's range, which frees a monitor of the field's units. It is zero for a field
/// that varies only by the noise that Newton's method leaves.
double per_range(ConstField field);

}  // namespace kinemesh
