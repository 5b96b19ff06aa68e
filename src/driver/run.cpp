#include "driver/run.hpp"

#include <utility>

#include "driver/coupled/coupled.hpp"

namespace kinemesh {
namespace {

std::unique_ptr<FirstMesh> make_first_mesh(RunContext& run) {
  if (run.problem.domain.dimensions() == 1) return make_line_mesh(run);
  return run.problem.is_coupled() ? make_coupled_start(run)
                                  : make_moved_mesh(run, make_alternation);
}

Tally largest_tally(Peers peers) {
  Tally most = tally();
  for (double* count : {&most.exchanges, &most.messages, &most.bytes, &most.most_array_bytes})
    *count = over_ranks<Max>(peers, *count);
  return most;
}

/// Stops a run at its first step.
class Impatient : public Observer {
 public:
  bool proceed(const Progress& /*progress*/) override { return false; }
};

}  // namespace

Summary run(const Problem& problem, Observer& observer, std::optional<Checkpoint> from) {
  RunContext context(problem, observer);
  context.from = std::move(from);
  tally() = tally().restarted();
  (problem.time ? evolve : (problem.is_steady() ? settle : adapt))(context,
                                                                   make_first_mesh(context));
  context.summary.work = largest_tally(problem.domain.nodes);
  context.summary.ranks = static_cast<int>(over_ranks<Sum>(problem.domain.nodes, 1));
  context.summary.seconds = context.watch.total();
  context.summary.seconds_in = context.watch.parts();
  return context.summary;
}

void check_start(const Problem& problem) {
  Impatient observer;
  run(problem, observer);
}

}  // namespace kinemesh
