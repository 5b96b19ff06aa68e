#include "monitor/monitor.hpp"

#include <algorithm>
#include <utility>

#include "base/table.hpp"
#include "kernels/core/algebra.hpp"
#include "monitor/kinds.hpp"

namespace kinemesh {
namespace {

constexpr Named<std::unique_ptr<Monitor> (*)(const MonitorRequest&)> kinds[] = {
    {"arclength", make_arclength_monitor}, {"winslow", make_winslow_monitor},
    {"harmonic", make_harmonic_monitor},   {"hessian", make_hessian_monitor},
    {"density", make_density_monitor},
};

}  // namespace

std::vector<std::string> monitor_kinds() { return names_in(kinds); }

std::unique_ptr<Monitor> make_monitor(const MonitorRequest& request) {
  std::unique_ptr<Monitor> monitor = look_up(kinds, request.settings.kind, "monitor")(request);
  if (request.settings.stretch == 1) return monitor;
  return stretched(std::move(monitor), request.settings.stretch, request.domain.nodes);
}

double per_range(ConstField field) {
  const kernels::Interval values = kernels::bounds(field);
  return values.width() > 1e-8 * values.magnitude() + 1e-290 ? 1 / values.width() : 0;
}

}  // namespace kinemesh
