#include <fmt/format.h>

#include <utility>

#include "api/functor_terms.hpp"
#include "api/set_up.hpp"
#include "api/supplied_monitor.hpp"
#include "driver/alternating/alternating.hpp"
#include "kernels/core/runtime.hpp"
#include "kinemesh/detail/functor.hpp"
#include "problem/thin_domain.hpp"

namespace kinemesh::detail {
namespace {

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

std::vector<Output> solve(const Functor& functor, const Inputs& mesh,
                          const std::optional<Times>& times, const MoverOptions& options,
                          const Execution& execution) {
  const std::shared_ptr<Ranks> ranks = api::ranks_in(options);
  const OnInstance queue(api::checked_instance(execution, ranks.get()));
  Problem problem = api::problem_on(mesh, options, ranks);
  if (problem.domain.nodes.is_solid()) throw InputError("mesh: equations are solved in 2D only");
  if (api::supplied_for(problem.monitor) != api::Handed::fields)
    throw InputError("monitor: here the fields draw the nodes, so it cannot be a " +
                     options.monitor);
  if (times) together(ranks.get(), [&] { problem.time = settings_of(*times); });
  problem.mover.tau = options.tau.value_or(problem.time ? problem.time->suited_tau() : 1);
  if (functor.is_axisymmetric) {
    const Domain box = problem.region().box;
    if (box.lower[0] < -1e-12 * box.width(0) || options.periodic_x)
      throw InputError("is_axisymmetric: x is then a radius, and cannot be negative or periodic");
    problem.domain.symmetry = SymmetryKind::cylinder;
  }
  api::add_equations(functor, problem);
  problem.mover.tau_follows = !options.tau && problem.can_pace_mesh();
  allow_for_thin_cells(problem);

  Collector collector;
  RunContext run(problem, collector);
  (times ? evolve : settle)(run, make_moved_mesh(run, make_alternation));
  if (!run.summary.succeeded()) throw Failure(run.summary.status, run.summary.message);
  return std::move(collector.outputs);
}

}  // namespace kinemesh::detail
