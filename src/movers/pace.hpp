#pragma once

#include <algorithm>
#include <cmath>
#include <limits>

namespace kinemesh {

/// Damps the iteration whenever the speed of the mesh stops falling.
class Pace {
 public:
  /// The speed has so many steps to fall by 30 %.
  explicit Pace(double patience = 10) : patience_(patience) {}

  double damping() const { return damping_; }

  bool stagnates_at(double speed) {
    const bool progress = speed < 0.7 * best_;
    if (!progress && ++waited_ <= patience_ / std::sqrt(damping_)) return false;
    best_ = speed;
    waited_ = 0;
    return !progress;
  }

  void slow_down() { damping_ = std::max(damping_ / 2, 1.0 / 64); }

  /// A mesh that moves by this many cells a step has arrived, and only trembles. More is allowed
  /// once damping has been tried.
  bool is_tremble(double cells) const { return cells < (damping_ > 0.25 ? 0.01 : 0.5); }

 private:
  double patience_;
  double damping_ = 1;
  double best_ = std::numeric_limits<double>::infinity();
  int waited_ = 0;
};

}  // namespace kinemesh
