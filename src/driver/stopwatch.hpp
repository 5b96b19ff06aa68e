#pragma once

#include <array>
#include <chrono>
#include <string>
#include <utility>
#include <vector>

#include "kernels/core/runtime.hpp"

namespace kinemesh {

/// Shares the time of a run out among its parts. A part inside another is counted alone.
class Stopwatch {
 public:
  enum Part { monitor, mesh, pde, output, estimate, other };
  static constexpr const char* names[] = {"monitor", "mesh", "pde", "output", "estimate"};

  /// Counts for a part as long as it lives, and shows it to Kokkos Tools.
  class Lap {
   public:
    Lap(Stopwatch& watch, Part part)
        : region_(names[part]), watch_(watch), outer_(watch.switch_to(part)) {}
    ~Lap() { watch_.switch_to(outer_); }
    Lap(Lap&&) = delete;

   private:
    Profiled region_;
    Stopwatch& watch_;
    Part outer_;
  };

  double total() const { return std::chrono::duration<double>(Clock::now() - start_).count(); }

  std::vector<std::pair<std::string, double>> parts() const {
    std::vector<std::pair<std::string, double>> result(other);
    for (int part = 0; part < other; ++part) result[part] = {names[part], seconds_[part]};
    return result;
  }

 private:
  using Clock = std::chrono::steady_clock;

  Part switch_to(Part part) {
    wait_for_device();
    const double now = total();
    seconds_[running_] += now - std::exchange(since_, now);
    return std::exchange(running_, part);
  }

  Clock::time_point start_ = Clock::now();
  std::array<double, other + 1> seconds_{};
  Part running_ = other;
  double since_ = 0;
};

}  // namespace kinemesh
