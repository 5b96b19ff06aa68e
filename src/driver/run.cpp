#include "driver/run.hpp"

#include <algorithm>
#include <new>
#include <utility>

#include "driver/attempts.hpp"
#include "driver/coupled/coupled.hpp"

namespace kinemesh {
namespace {

std::unique_ptr<FirstMesh> make_first_mesh(RunContext& run) {
  if (run.problem.domain.dimensions() == 1)
    return run.problem.has_upwind_fields() ? make_upwind_line(run) : make_line_mesh(run);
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

/// Adds the attempts to each checkpoint, and keeps back the warnings of those that may not count.
class AttemptObserver : public Forwarder {
 public:
  AttemptObserver(Observer& observer, Attempts& attempts, bool holds_back)
      : Forwarder(observer), attempts_(attempts), holds_back_(holds_back) {}

  void secure(const std::function<void(Checkpoint&)>& record, bool is_last) override {
    const auto with_attempts = [&](Checkpoint& checkpoint) {
      if (attempts_.may_repeat()) checkpoint.keep(attempts_);
      record(checkpoint);
    };
    Forwarder::secure(with_attempts, is_last);
  }

  void warn(const std::string& warning) override {
    holds_back_ ? held_.push_back(warning) : tell(warning);
  }

  bool proceed(const Progress& progress) override {
    Progress numbered = progress;
    if (holds_back_ || attempts_.number() > 1) numbered.attempt = attempts_.number();
    return Forwarder::proceed(numbered);
  }

  void start_over(const std::string& news) override {
    held_.clear();
    Forwarder::start_over(news);
  }

  void release() {
    for (const std::string& warning : held_) tell(warning);
  }

 private:
  void tell(const std::string& warning) {
    if (std::count(told_.begin(), told_.end(), warning) > 0) return;
    Forwarder::warn(told_.emplace_back(warning));
  }

  Attempts& attempts_;
  bool holds_back_;
  std::vector<std::string> held_;
  std::vector<std::string> told_;
};

Summary run_once(const Problem& problem, Observer& observer, std::optional<Checkpoint> from) {
  RunContext context(problem, observer, make_first_mesh);
  context.from = std::move(from);
  Summary& summary = context.summary;
  summary.order = problem.unknowns.empty() ? 0 : problem.accuracy.order;
  try {
    (problem.time ? evolve : (problem.is_steady() ? settle : adapt))(context,
                                                                     make_first_mesh(context));
  } catch (const Failure& failure) {
    if (!problem.accuracy.is_provisional) throw;
    summary.status = failure.status();
    summary.message = failure.what();
    summary.ends_by_nature = false;
  }
  summary.seconds = context.watch.total();
  summary.seconds_in = context.watch.parts();
  return summary;
}

}  // namespace

Summary run(const Problem& problem, Observer& observer, std::optional<Checkpoint> from) {
  const Stopwatch watch;
  tally() = tally().restarted();
  Attempts attempts(problem);
  if (from && attempts.may_repeat()) from->keep(attempts);
  AttemptObserver relay(observer, attempts, problem.accuracy.tolerance.has_value());
  Summary summary = run_once(attempts.problem(), relay, std::move(from));
  while (!attempts.conclude(summary)) {
    relay.start_over(attempts.announcement());
    const auto earlier = summary.seconds_in;
    summary = run_once(attempts.problem(), relay, {});
    for (std::size_t n = 0; n < earlier.size(); ++n)
      summary.seconds_in[n].second += earlier[n].second;
  }
  relay.release();
  summary.work = largest_tally(problem.domain.nodes);
  summary.ranks = static_cast<int>(over_ranks<Sum>(problem.domain.nodes, 1));
  summary.seconds = watch.total();
  return summary;
}

void check_start(const Problem& problem) {
  Impatient observer;
  run(problem, observer);
}

}  // namespace kinemesh
