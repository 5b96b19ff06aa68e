#pragma once

#include <string>
#include <vector>

#include "driver/instruments.hpp"
#include "driver/report.hpp"
#include "driver/stopwatch.hpp"
#include "movers/mover.hpp"
#include "pde/scale.hpp"
#include "problem/problem.hpp"

namespace kinemesh {

class FirstMesh;

/// What all kinds of run share.
struct RunContext {
  using MakeFirstMesh = std::unique_ptr<FirstMesh> (*)(RunContext& run);

  /// Only a run with a twin needs `make`.
  RunContext(const Problem& to_solve, Observer& watcher, MakeFirstMesh make = nullptr)
      : problem(to_solve),
        observer(watcher),
        make_first_mesh(make),
        names(problem.field_names()),
        instruments(problem) {}

  /// Adds the domain's periods and the estimated errors, and leaves out the hidden fields.
  void save(Snapshot snapshot);

  /// Of each topic only once. The warning is the topic, followed by the details.
  void warn(const std::string& topic, const std::string& details);

  /// Throws the Failure of a mesh that does not suit the order.
  [[noreturn]] void fail_on_uneven_mesh(double time);

  /// Passes the series' values in a state on to the observer. Returns whether the run is to stop.
  bool record(const State& state);

  Stopwatch watch;
  const Problem& problem;
  Observer& observer;
  MakeFirstMesh make_first_mesh;
  std::vector<std::string> names;
  Instruments instruments;
  StopReading last_stop{};  ///< as last recorded
  Summary summary;
  std::optional<Checkpoint> from;  ///< of a resumed run, until it is restored
};

/// Why an adaptation ended short of a steady mesh, and what to try.
std::string explain(const Adaptation& adaptation, const Problem& problem);
std::string explain_widening(const Adaptation& adaptation);
std::string explain_reach(const Adaptation& adaptation);

}  // namespace kinemesh
