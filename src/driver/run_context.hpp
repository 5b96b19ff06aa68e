#pragma once

#include <string>
#include <vector>

#include "driver/report.hpp"
#include "driver/stopwatch.hpp"
#include "movers/mover.hpp"
#include "problem/problem.hpp"

namespace kinemesh {

/// What all kinds of run share.
struct RunContext {
  RunContext(const Problem& to_solve, Observer& watcher)
      : problem(to_solve), observer(watcher), names(problem.field_names()) {}

  /// Adds the domain's periods.
  void save(Snapshot snapshot);

  /// Of each topic only once. The warning is the topic, followed by the details.
  void warn(const std::string& topic, const std::string& details);

  Stopwatch watch;
  const Problem& problem;
  Observer& observer;
  std::vector<std::string> names;
  Summary summary;
  std::optional<Checkpoint> from;  ///< of a resumed run, until it is restored
};

/// Why an adaptation ended short of a steady mesh, and what to try.
std::string explain(const Adaptation& adaptation, const Problem& problem);
std::string explain_widening(const Adaptation& adaptation);
std::string explain_reach(const Adaptation& adaptation);

}  // namespace kinemesh
