#include "api/supplied_monitor.hpp"

#include "kernels/core/algebra.hpp"
#include "kernels/geometry/chart.hpp"
#include "kernels/monitor/monitor.hpp"

namespace kinemesh::api {
namespace {

class AsSupplied : public Monitor {
 public:
  void evaluate(const State& state, Field tensor) override {
    state.fields.components() == 1 ? kernels::monitor_from_density(state.fields, tensor)
                                   : kernels::copy(state.fields, tensor);
  }
};

}  // namespace

int count_for(const MonitorSettings& settings, const Inputs& values) {
  if (settings.kind == "density") return 1;
  if (settings.kind == "tensor") return tensor_components;
  return std::max(1, static_cast<int>(values.size()));
}

void prepare_values(const Problem& problem, const Exchange& exchange, const State& state,
                    Field values, Field scratch) {
  if (problem.monitor.kind == "density")
    exchange.require_above(0, values, "the density is not positive");
  if (problem.monitor.kind != "tensor") return;
  kernels::least_eigenvalues(values, scratch);
  exchange.require_above(0, scratch, "the tensor is not positive definite");
  if (problem.grid) kernels::turn_to_parameters(state.mesh, state.parameters, values);
}

std::unique_ptr<Monitor> make_supplied_monitor(const Problem& problem, Extent nodes) {
  const std::string& kind = problem.monitor.kind;
  if (kind == "density" || kind == "tensor") return std::make_unique<AsSupplied>();
  return make_monitor({problem.monitor, problem.domain.with(nodes), {}});
}

}  // namespace kinemesh::api
