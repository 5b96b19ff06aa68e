#pragma once

#include <cmath>
#include <vector>

#include "driver/estimates.hpp"

namespace kinemesh {

/// Watches how well the mesh resolves the unknowns, by their fourth differences.
class Resolution {
 public:
  Resolution(RunContext& run, Estimates& estimates);

  /// Looks for a front that spans too few cells. It may stand still or run at a wrong speed, and no
  /// estimate can tell. Throws Failure if the attempt is provisional.
  void inspect(const State& state, const std::vector<Scale>& scales, bool is_output);

  /// With which the errors of the steps stay below those in space, by what has been inspected.
  double suited_time_tolerance() const;

  /// The relative rate at which each unknown grows, if it is blowing up; otherwise zero.
  std::vector<double> explosions(double time) const;

  void keep(Checkpoint& checkpoint);

 private:
  /// Of an unknown's range, when that had last grown much.
  struct Growth {
    double time = -HUGE_VAL;
    double range = 0;
    double rate = 0;

    void keep(Checkpoint& checkpoint) { checkpoint.keep(time, range, rate); }
  };

  /// Whether it grows manifold within that share of the time so far.
  bool blows_up(double time, int unknown, double share) const;
  void follow_growth(double time, int unknown, double range);
  bool tolerance_follows() const { return problem_.time && problem_.time->tolerance_follows; }
  void report_front(const State& state, int unknown);

  RunContext& run_;
  const Problem& problem_;
  Estimates& estimates_;
  std::vector<Growth> growths_;
  Array<> sharpness_;
  Array<> areas_;
  double sharp_at_ = NAN;  ///< the time of the last inspection, if that found a front too sharp
  double sharp_for_ = 0;   ///< how long there has been one, in all
  /// The root mean square of those differences, over the range, for the least resolved unknown.
  double roughness_ = 0;
  double lasting_roughness_ = 0;  ///< the largest since the first moments
};

}  // namespace kinemesh
