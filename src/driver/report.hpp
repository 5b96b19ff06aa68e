// What a run tells its caller: snapshots, progress and a summary. All of it is on the host.
#pragma once

#include <array>
#include <functional>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "grid/checkpoint.hpp"
#include "grid/quality.hpp"
#include "kernels/core/tally.hpp"
#include "problem/sampling.hpp"

namespace kinemesh {

/// For each periodic direction, the two ends of the domain.
using Periods = std::array<std::optional<std::array<double, 2>>, 2>;

/// The mesh and the fields at one time, each in the order [k][j][i]. A rank has only its rows.
struct Snapshot {
  double time = 0;
  Extent nodes;
  std::vector<double> x;
  std::vector<double> y;  ///< empty in 1D
  std::vector<std::pair<std::string, std::vector<double>>> fields;
  Periods periods{};
  std::vector<double> sample_points{};
  std::vector<std::vector<double>> samples{};  ///< of each field, at those points
  std::vector<double> z{};                     ///< only in 3D
  std::vector<double> sample_rows{};  ///< in 2D: the y of the samples, whose x are those points
  std::vector<std::pair<std::string, double>> estimated_errors{};  ///< in the L2 norm

  const std::vector<double>& coordinate(int axis) const {
    return axis == 0 ? x : (axis == 1 ? y : z);
  }
  std::vector<double>& coordinate(int axis) { return axis == 0 ? x : (axis == 1 ? y : z); }

  /// "x = 0.5, y = 1", for messages about a node of a line or a plane.
  std::string position(std::size_t node) const;
};

/// The ways of the nodes in one dimension.
struct Trajectories {
  std::vector<double> times;
  std::vector<double> x;  ///< in the order [time][node]
};

/// What a run has watched, step by step.
struct Series {
  std::vector<std::string> names;
  std::vector<double> times;
  std::vector<std::vector<double>> values;  ///< for each name

  void add(double time, const std::vector<double>& readings) {
    times.push_back(time);
    values.resize(readings.size());
    for (std::size_t n = 0; n < readings.size(); ++n) values[n].push_back(readings[n]);
  }
};

struct Progress {
  const char* phase = "";  ///< "adapting" or "solving"
  double fraction = 0;     ///< of this phase; an estimate while adapting
  int steps = 0;
  int attempt = 0;  ///< its number, if the run may have several
};

/// Against an unknown's exact solution, at the nodes.
struct SolutionError {
  std::string field;
  double l2 = 0;             ///< at the last time
  double max = 0;            ///< at the last time
  double integrated_l2 = 0;  ///< over the whole run, Huang (36)

  void keep(Checkpoint& checkpoint) { checkpoint.keep(l2, max, integrated_l2); }
};

/// Of an unknown, at the nodes.
struct EstimatedError {
  std::string field;
  double l2 = 0;                ///< at the last time
  double relative = 0;          ///< then too: its root mean square, over the field's range so far
  double largest_relative = 0;  ///< at any output
  double largest_local = 0;     ///< the same at the worst node; zero if that is not known
};

/// One of the runs from the start that a case has taken.
struct AttemptSummary {
  std::array<int, 2> nodes;
  int order;
  double relative_error;  ///< the largest that was estimated; NaN if the attempt was given up
  double seconds;
};

/// The L2 error of a given field's piecewise multilinear interpolant.
struct InterpolationError {
  std::string field;
  double adapted = 0;
  double uniform = 0;
};

/// Of an unknown, at the last time.
struct FieldSummary {
  std::string field;
  double lowest = 0;
  double highest = 0;
  double integral = 0;
};

struct Summary {
  /// "converged" or "completed"; else "interrupted", "not converged", "stalled" or "blew up".
  std::string status;
  std::string message;             ///< if it failed: where, why, and what to try
  std::vector<std::string> notes;  ///< what else the user should know
  int steps = 0;                   ///< time steps, or with no time the adaptation's
  int rejected_steps = 0;
  int adaptation_steps = 0;
  int newton_iterations = 0;
  std::optional<double> time;  ///< the time reached
  Quality quality;             ///< of the last mesh
  Sampling sampling;           ///< of the stochastic mover
  std::vector<FieldSummary> fields;
  std::vector<std::pair<std::string, double>> series;  ///< their last values
  std::vector<SolutionError> errors;
  std::vector<EstimatedError> estimated_errors;
  bool estimate_is_trusted = true;
  int order = 0;                         ///< in space, if there are equations
  std::vector<AttemptSummary> attempts;  ///< the last is the one that all else describes
  // What has gone wrong, for the next attempt to mend.
  bool was_too_sharp = false;
  bool mesh_was_uneven = false;
  bool ends_by_nature = false;  ///< the solution, as one that blows up does
  std::vector<InterpolationError> interpolation_errors;
  int ranks = 1;
  Tally work;  ///< of this process's part of the run; of each count, the largest of any rank
  double seconds = 0;
  std::vector<std::pair<std::string, double>> seconds_in;  ///< by Stopwatch::names

  bool succeeded() const { return status == "converged" || status == "completed"; }
};

class Observer {
 public:
  virtual ~Observer() = default;
  virtual void save(const Snapshot& /*snapshot*/) {}
  /// In 1D: the nodes at enough times, the start first, to draw their trajectories.
  virtual void trace(double /*time*/, const std::vector<double>& /*x*/) {}
  /// The values of the case's series, at the start and after each step.
  virtual void record(double /*time*/, const std::vector<double>& /*readings*/) {}

  /// A run in time could go on from here, without what it saves and traces later. `record` writes
  /// down its state. Called after each output, and when the run is stopped.
  virtual void secure(const std::function<void(Checkpoint&)>& /*record*/, bool /*is_last*/) {}
  /// Of something that casts doubt on the result, as soon as it is known. It is also a note.
  virtual void warn(const std::string& /*warning*/) {}
  /// Called after every step. False stops the run, which then saves its last state.
  virtual bool proceed(const Progress& /*progress*/) { return true; }
  /// All that was saved, traced and recorded is void: another attempt begins, as `news` says.
  virtual void start_over(const std::string& /*news*/) {}
};

/// Passes everything on to another observer.
class Forwarder : public Observer {
 public:
  explicit Forwarder(Observer& next) : next_(next) {}

  void save(const Snapshot& snapshot) override { next_.save(snapshot); }
  void trace(double time, const std::vector<double>& x) override { next_.trace(time, x); }
  void record(double time, const std::vector<double>& readings) override {
    next_.record(time, readings);
  }
  void secure(const std::function<void(Checkpoint&)>& record, bool is_last) override {
    next_.secure(record, is_last);
  }
  void warn(const std::string& warning) override { next_.warn(warning); }
  bool proceed(const Progress& progress) override { return next_.proceed(progress); }
  void start_over(const std::string& news) override { next_.start_over(news); }

 private:
  Observer& next_;
};

}  // namespace kinemesh
