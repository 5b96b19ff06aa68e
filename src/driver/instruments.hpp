#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "driver/report.hpp"
#include "driver/volumes.hpp"
#include "formula/evaluator.hpp"
#include "formula/host_program.hpp"
#include "problem/problem.hpp"

namespace kinemesh {

/// Whether the condition to stop holds, and a number that passes through zero where it begins to.
struct StopReading {
  bool holds;
  double margin;
};

/// Takes from a state what problem/watch.hpp asks for.
class Instruments {
 public:
  explicit Instruments(const Problem& problem);

  /// Adds the defined fields that are to be saved, and the samples of a plane.
  void complete(const State& state, Snapshot& snapshot) const;

  struct Readings {
    std::vector<double> series;
    StopReading stop;
  };
  Readings read(const State& state) const;

  std::vector<FieldSummary> summarise(const State& state) const {
    return summarise(state, problem_.accuracy.order);
  }
  /// With the integrals of the scheme of another order.
  std::vector<FieldSummary> summarise(const State& state, int order) const;

 private:
  /// The state with the derived fields after its own.
  State extended(const State& state) const;
  double read(const Gauge& gauge, ConstField mesh, Field values) const;
  double highest(Field values) const;
  void sample(const State& state, Snapshot& snapshot) const;

  const Problem& problem_;
  std::vector<std::string> names_;  ///< of the extended state
  Vector periods_{0, 0};
  std::optional<WideDerivatives> wide_;
  Array<> extended_;
  std::vector<Evaluator> derived_;
  Array<> scratch_;
  std::optional<Evaluator> gauged_;
  mutable std::optional<Volumes> volumes_;
  std::optional<HostProgram> readings_;  ///< the series, the condition and its margin
};

/// The length of a step after which the condition first holds. It does not at 0, and does at
/// `length`. The last call of `after` is for the length that is returned.
double locate_stop(double length, StopReading at_start, StopReading at_end,
                   const std::function<StopReading(double length)>& after);

}  // namespace kinemesh
