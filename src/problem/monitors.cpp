#include "problem/monitors.hpp"

#include "base/table.hpp"

namespace kinemesh {

// Defined in monitor/.
MonitorFactory make_arclength_monitor, make_winslow_monitor, make_harmonic_monitor,
    make_hessian_monitor, make_density_monitor;

const std::vector<MonitorInfo>& monitors() {
  constexpr auto of_slopes = "beta alpha contrast indicator fields";
  static const std::vector<MonitorInfo> table{
      // These three differ only across the gradient, and so not along a line.
      {"arclength", of_slopes, make_arclength_monitor, LineLaw{1, 0.5}},
      {"winslow", of_slopes, make_winslow_monitor, LineLaw{1, 0.5}},
      {"harmonic", of_slopes, make_harmonic_monitor, LineLaw{1, 0.5}},
      // It minimises the error of linear interpolation in L2, and "curvature" that in H1.
      {"hessian", "beta fields", make_hessian_monitor, LineLaw{2, 0.2},
       kernels::Sizing::determinant},
      {"density", "density", make_density_monitor, LineLaw{0, 0.5}},
      {"curvature", "beta alpha contrast fields", nullptr, LineLaw{2, 1.0 / 3}},
  };
  return table;
}

bool MonitorInfo::has_key(std::string_view key) const { return lists(keys, key); }

const MonitorInfo& monitor_named(std::string_view name) {
  return row_named(monitors(), name, "monitor");
}

}  // namespace kinemesh
