// The table of the monitors that `monitor.kind` names.
#pragma once

#include <memory>
#include <optional>
#include <string_view>
#include <vector>

#include "kernels/monitor/monitor.hpp"

namespace kinemesh {

class Monitor;
struct MonitorRequest;
using MonitorFactory = std::unique_ptr<Monitor>(const MonitorRequest& request);

/// A monitor along a line of nodes, where it has no direction: (1 + alpha d^2)^exponent, with d the
/// fields' derivative of this order. A density or an indicator takes the place of d.
struct LineLaw {
  int order;
  double exponent;
};

struct MonitorInfo {
  std::string_view name;
  std::string_view keys;       ///< of [monitor], besides those of the smoothing
  MonitorFactory* make;        ///< its tensor in 2D and 3D, if it has one
  std::optional<LineLaw> law;  ///< for 1D, and for mfd in 2D, if it has one
  kernels::Sizing sizing = kernels::Sizing::largest_eigenvalue;

  bool has_key(std::string_view key) const;
};

const std::vector<MonitorInfo>& monitors();
/// Throws InputError if there is none.
const MonitorInfo& monitor_named(std::string_view name);

}  // namespace kinemesh
