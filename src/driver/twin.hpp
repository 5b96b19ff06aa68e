#pragma once

#include <memory>
#include <optional>
#include <string>

#include "driver/phases.hpp"
#include "driver/timetable.hpp"

namespace kinemesh {

/// Estimates the error where the equations are not smooth enough to transport it: the same case is
/// solved on half the cells, and with longer steps. Its difference from the run is a multiple of
/// the run's error.
class Twin {
 public:
  /// If there can be no such case, it says so in the run's notes, and gives no errors.
  explicit Twin(RunContext& run);

  /// Brings the twin up to the time of that state, or to its own steady state.
  std::optional<ErrorField> error_of(const State& state);

  /// Follows the tolerance of the run's steps.
  void set_tolerance(double tolerance);

  void keep(Checkpoint& checkpoint);

 private:
  void set_off();
  State catch_up(double time);

  RunContext& run_;
  std::optional<Problem> problem_;
  Observer silent_;
  std::optional<RunContext> own_;
  std::optional<Timetable> timetable_;
  std::unique_ptr<Evolution> evolution_;
  std::unique_ptr<Settling> settling_;
  bool has_failed_ = false;
  Array<> error_;
};

}  // namespace kinemesh
