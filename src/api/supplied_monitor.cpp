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

Handed supplied_for(const MonitorSettings& settings) {
  if (settings.kind == "tensor") return Handed::tensor;  // only the library has it
  return settings.info().has_key("density") ? Handed::density : Handed::fields;
}

int count_for(const MonitorSettings& settings, const Inputs& values) {
  const Handed supplied = supplied_for(settings);
  if (supplied != Handed::fields) return supplied == Handed::density ? 1 : tensor_components;
  return std::max(1, static_cast<int>(values.size()));
}

void prepare_values(const Problem& problem, const CallerArrays& arrays, const State& state,
                    Field values, Field scratch) {
  const Handed supplied = supplied_for(problem.monitor);
  if (supplied == Handed::density) arrays.require_above(0, values, "the density is not positive");
  if (supplied != Handed::tensor) return;
  kernels::least_eigenvalues(values, scratch);
  arrays.require_above(0, scratch, "the tensor is not positive definite");
  if (problem.grid) kernels::turn_to_parameters(state.mesh, state.parameters, values);
}

std::unique_ptr<Monitor> make_supplied_monitor(const Problem& problem, Extent nodes) {
  if (supplied_for(problem.monitor) != Handed::fields) return std::make_unique<AsSupplied>();
  return make_monitor({problem.monitor, problem.domain.with(nodes), {}});
}

}  // namespace kinemesh::api
