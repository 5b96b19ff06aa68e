#pragma once

#include <string>

#include "coupled/integrator.hpp"
#include "coupled/system.hpp"
#include "pde/scale.hpp"

namespace kinemesh::coupled {

/// Advances mesh and fields together. After every step the mesh is valid.
class Solver {
 public:
  /// Throws InputError if a formula cannot be used at the start. The fields first matter after
  /// `first_interval`.
  Solver(System& system, const Moment& start, double longest_step, double first_interval);

  /// One step, which ends at `end` or before it. Throws Failure, or InputError for a formula that
  /// has turned unusable; the state then stays that of the last good step.
  void step_towards(double end);

  /// Goes back to a time within the last step, to end there.
  void retreat_to(double time) { now_ = at(time); }

  /// The wall values and given fields jump, and the integrator starts afresh beyond.
  void cross_jump(double to);

  const Moment& now() const { return now_; }
  /// Within the last step.
  Moment at(double time) const { return system_.unpack(time, integrator_.y_at(time).data()); }

  const Integrator& integrator() const { return integrator_; }
  Integrator::Counts counts() const;

  std::vector<Scale> scales() const;

  /// Where the steps are limited.
  std::string hindrance() const;

  /// Between two steps; with the system.
  void keep(Checkpoint& checkpoint);

  /// Throws the Failure that best explains why the run gets no further.
  [[noreturn]] void fail(const std::string& symptom) const;

 private:
  /// The variables of the present, with all algebraic equations met.
  Column<double> reconciled();
  void restart() { integrator_.start(now_.time, reconciled()); }
  bool is_flat(int field) const { return range_of({lowest_[field], highest_[field]}) == 0; }
  void measure_traces();
  void measure_flat_fields(double end);
  bool outgrew_units();
  bool try_step(double end);
  void watch_for_stall(double step);
  /// Whether a cell has shrunk to less than this share of the smallest first one.
  bool has_collapsed(double share) const;

  const Model& model_;
  System& system_;
  Integrator integrator_;
  Moment now_;
  double first_interval_;
  double measured_until_ = NAN;
  Column<double> lowest_;  ///< of each field so far
  Column<double> highest_;
  double first_magnitude_ = 0;
  double first_smallest_cell_ = 0;
  bool stale_ = false;  ///< the units; renewing them waits until the last step has been read
  double doubled_at_ = -HUGE_VAL;  ///< when a field last outgrew its unit
  double doubling_ = HUGE_VAL;     ///< how long that had taken
  int repeated_steps_ = 0;
  struct Stretch {
    int steps = 0;
    double gain = 0;
    int rejected_before = 0;
  } stretch_;  ///< since the last look for a stall
};

}  // namespace kinemesh::coupled
