#include "kernels/monitor/monitor.hpp"
#include "monitor/monitor.hpp"

namespace kinemesh {
namespace {

class DensityMonitor : public Monitor {
 public:
  explicit DensityMonitor(const MonitorRequest& request)
      : formula_(request.settings.density.value()),
        evaluator_({formula_.expression}, request.field_names, request.domain.nodes),
        density_("monitor::density", request.domain.nodes) {}

  void evaluate(const State& state, Field tensor) override {
    evaluator_.evaluate(state, density_);
    require(Allowed::positive, formula_.origin, state, density_, density_.nodes());
    kernels::monitor_from_density(density_, tensor);
  }

 private:
  Formula formula_;
  Evaluator evaluator_;
  Array<> density_;
};

}  // namespace

std::unique_ptr<Monitor> make_density_monitor(const MonitorRequest& request) {
  return std::make_unique<DensityMonitor>(request);
}

}  // namespace kinemesh
