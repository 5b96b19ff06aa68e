// The two phases of a run. Each dimension and kind of method has its own form of them.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "driver/errors.hpp"
#include "driver/estimates.hpp"
#include "driver/run_context.hpp"

namespace kinemesh {

/// Mesh and fields on their way through time.
class Evolution {
 public:
  virtual ~Evolution() = default;

  virtual double time() const = 0;

  virtual State state() const = 0;

  /// Of each unknown, with all the values that it has taken.
  virtual std::vector<Scale> scales() const = 0;
  /// For the steps from now on, in place of that of the settings.
  virtual void set_tolerance(double tolerance) = 0;
  /// Only where the error is transported.
  virtual ErrorField error() const = 0;

  /// One step, which ends at `end` or before it, or where the condition to stop comes to hold.
  /// Throws Failure, or InputError for a formula that has turned unusable; the state then stays
  /// that of the last good step.
  virtual void step_towards(double end) = 0;

  /// Passes the instant in which data jump, which no step can follow. Only what is prescribed
  /// changes.
  virtual void cross_jump(double to) = 0;

  /// Whether the steps are as long as the user asked, so that slow progress is no stall.
  virtual bool steps_as_given() const = 0;

  /// Throws InputError for a term that fails no step, such as a diffusion that has turned negative.
  virtual void check() const = 0;

  /// At an output, or where the run has failed: warns of fields that cannot be trusted, unless the
  /// steps have done so.
  virtual void inspect() const {}

  /// Of a field that floats.
  virtual Imbalance imbalance(int unknown) const = 0;

  /// Where and why the steps are short.
  virtual std::string hindrance() const = 0;

  /// Throws the Failure that best explains why the run gets no further.
  [[noreturn]] virtual void fail(const std::string& symptom) const = 0;

  virtual Snapshot snapshot() const = 0;

  /// Between two steps: all that the later ones and the report depend on.
  virtual void keep(Checkpoint& checkpoint) = 0;

  /// Completes the run's summary, whose status is set.
  virtual void report() = 0;
};

/// Mesh and fields on their way to a balance, with the clock stopped: to a steady state, or to a
/// start that meets the algebraic equations.
class Settling {
 public:
  virtual ~Settling() = default;

  /// A backward Euler step. Returns the largest change of a field as a share of its range, or
  /// nothing if the step's equations cannot be solved. A stabilised one upwinds all transport.
  virtual std::optional<double> relax(double length, bool is_stabilised) = 0;

  /// Moves the mesh that share of its way to the fields, and returns by how many cells. At a start,
  /// the fields that are not algebraic take their initial values again.
  virtual double follow(double share) = 0;

  virtual State state() const = 0;
  virtual Snapshot snapshot() const = 0;
  virtual Imbalance imbalance(int unknown) const = 0;
  /// Of the steady state last found, where the error is transported.
  virtual ErrorField error() = 0;
  /// Throws InputError if a formula cannot be used in the present state.
  virtual void check() const = 0;
  /// Adds the mesh's quality and the counts to the run's summary.
  virtual void report() = 0;
};

/// The mesh at the start, which is uniform until it is adapted.
class FirstMesh {
 public:
  explicit FirstMesh(RunContext& run)
      : run_(run),
        domain_(run.problem.domain),
        time_(run.problem.start_time()),
        at_start_(run.problem.fields_at_start(), domain_, run.problem.grid.get()) {}
  virtual ~FirstMesh() = default;

  /// Begins from the uniform mesh each time.
  virtual Adaptation adapt(const MonitorSettings& monitor) = 0;

  /// One for each field.
  std::vector<Misfit> misfits() const;

  /// Ends a run without time: saves the mesh, and reports its quality under this monitor.
  virtual void finish(const MonitorSettings& monitor);

  /// Hands the mesh on to a steady problem.
  virtual std::unique_ptr<Settling> settling() { return nullptr; }

  /// Hands the mesh on to a run in time.
  virtual std::unique_ptr<Evolution> set_off() = 0;

 protected:
  virtual ConstField mesh() const = 0;
  virtual ConstField parameters() const { return mesh(); }
  virtual void report(Field /*monitor*/) {}

  RunContext& run_;
  const Domain& domain_;
  double time_;
  GivenFields at_start_;
};

/// Adapts the mesh for a run in time, and hands it on.
std::unique_ptr<Evolution> set_off(RunContext& run, std::unique_ptr<FirstMesh> mesh);
/// False if the observer stops the run. Throws Failure if there is none to be found.
bool find_steady_state(RunContext& run, Settling& settling);

/// The three kinds of run. All fill in its summary.
void adapt(RunContext& run, std::unique_ptr<FirstMesh> mesh);
void settle(RunContext& run, std::unique_ptr<FirstMesh> mesh);
void evolve(RunContext& run, std::unique_ptr<FirstMesh> mesh);

}  // namespace kinemesh
