#include "monitor/monitor.hpp"

#include "kernels/core/algebra.hpp"
#include "kinemesh/error.hpp"

namespace kinemesh {

std::unique_ptr<Monitor> make_monitor(const MonitorRequest& request) {
  MonitorFactory* make = request.settings.info().make;
  if (make == nullptr) throw InputError("the monitor " + request.settings.kind + " is for 1D only");
  std::unique_ptr<Monitor> monitor = make(request);
  if (request.settings.stretch == 1) return monitor;
  return stretched(std::move(monitor), request.settings.stretch_factors(), request.domain.nodes);
}

double per_range(ConstField field) {
  const kernels::Interval values = kernels::bounds(field);
  return values.width() > 1e-8 * values.magnitude() + 1e-290 ? 1 / values.width() : 0;
}

}  // namespace kinemesh
