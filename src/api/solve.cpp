#include <fmt/format.h>

#include <utility>

#include "api/set_up.hpp"
#include "api/supplied_monitor.hpp"
#include "driver/alternating/alternating.hpp"
#include "kernels/core/runtime.hpp"
#include "kernels/geometry/derivatives.hpp"
#include "kinemesh/detail/functor.hpp"
#include "pde/device_terms.hpp"
#include "problem/thin_domain.hpp"

namespace kinemesh::detail {
namespace {

template <class T>
Rows<T> rows_of(FieldView<T> field) {
  return {field.data(), field.nx(), field.extent().axis(1).held(), field.row_stride(),
          field.component_stride()};
}

PointFunction on_fields(PointKernel kernel) {
  return [kernel = std::move(kernel)](double time, ConstField points, Field result) {
    kernel(time, rows_of(points), rows_of(result));
  };
}

class FunctorTerms : public DeviceTerms {
 public:
  FunctorTerms(const Functor& functor, const std::vector<Unknown>& unknowns, Extent nodes)
      : DeviceTerms(unknowns, functor.fields > 1),
        functor_(functor),
        gradients_("functor::gradients", nodes, 2 * functor.fields) {}

  void evaluate(const State& state, Field values) const override {
    kernels::gradients(state.mesh, state.fields, gradients_);
    functor_.terms(state.time, rows_of(state.mesh), rows_of(state.fields),
                   rows_of<const double>(gradients_), rows_of(values));
  }

 private:
  const Functor& functor_;
  Array<> gradients_;
};

Unknown unknown_of(const Functor& functor, int field, const Orientation& orientation) {
  Unknown unknown;
  unknown.name = fmt::format("field {}", field);
  // The functor gives the values, so the terms only name themselves.
  constexpr const char* names[] = {"flux_x", "flux_y", "diffusion_x", "diffusion_y", "source"};
  for (int n = 0; n < kernels::term_components; ++n) {
    const auto [role, axis] = term_slots[n];
    unknown.terms.add(role, axis, {0, fmt::format("the {} of {}", names[n], unknown.name)});
  }
  unknown.initial = on_fields(functor.initial(field));
  for (int side = 0; side < side_count; ++side) {
    const auto wall = static_cast<Wall>(orientation.given_side(side));
    unknown.boundary.at(side) = {functor.condition(wall, field),
                                 {0, "the boundary of " + unknown.name},
                                 on_fields(functor.boundary(wall, field))};
  }
  return unknown;
}

TimeSettings settings_of(const Times& times) {
  api::require_positive(times.end - times.start, "the time from start to end");
  api::require_positive(times.outputs, "outputs");
  api::require_positive(times.tolerance, "tolerance");
  if (times.step) api::require_positive(*times.step, "step");
  TimeSettings settings{times.start, {}, times.step, times.tolerance};
  for (int n = 1; n < times.outputs; ++n)
    settings.outputs.push_back(times.start + (times.end - times.start) * n / times.outputs);
  settings.outputs.push_back(times.end);
  return settings;
}

struct Collector : Observer {
  void save(const Snapshot& snapshot) override {
    outputs.push_back({snapshot.time, snapshot.x, snapshot.y, {}});
    for (const auto& [name, values] : snapshot.fields) outputs.back().fields.push_back(values);
  }

  std::vector<Output> outputs;
};

}  // namespace

std::vector<Output> solve(const Functor& functor, const Inputs& mesh, const Times& times,
                          const MoverOptions& options, const Execution& execution) {
  const std::shared_ptr<Ranks> ranks = api::ranks_in(options);
  const OnInstance queue(api::checked_instance(execution, ranks.get()));
  Problem problem = api::problem_on(mesh, options, ranks);
  if (problem.domain.nodes.is_solid()) throw InputError("mesh: equations are solved in 2D only");
  if (api::supplied_for(problem.monitor) != api::Handed::fields)
    throw InputError("monitor: here the fields draw the nodes, so it cannot be a " +
                     options.monitor);
  together(ranks.get(), [&] { problem.time = settings_of(times); });
  problem.mover.tau = options.tau.value_or(problem.time->suited_tau());

  for (int field = 0; field < functor.fields; ++field)
    problem.unknowns.push_back(unknown_of(functor, field, api::orientation_of(problem)));

  problem.compiled_terms =
      std::make_shared<FunctorTerms>(functor, problem.unknowns, problem.domain.nodes);
  problem.mover.tau_follows = !options.tau && problem.can_pace_mesh();
  allow_for_thin_cells(problem);

  Collector collector;
  RunContext run(problem, collector);
  evolve(run, make_moved_mesh(run, make_alternation));
  if (!run.summary.succeeded()) throw Failure(run.summary.status, run.summary.message);
  return std::move(collector.outputs);
}

}  // namespace kinemesh::detail
