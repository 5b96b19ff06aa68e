#pragma once

#include <chrono>

#include "driver/report.hpp"

namespace kinemesh::cli {

/// One line on standard error, if that is a terminal. It is erased at the end.
class ProgressBar {
 public:
  explicit ProgressBar(bool wanted);
  ~ProgressBar();
  ProgressBar(ProgressBar&&) = delete;

  /// Cheap enough to call after every step.
  void show(const Progress& progress);
  /// Makes room for other text.
  void erase() const;

 private:
  using Clock = std::chrono::steady_clock;

  bool visible_;
  Clock::time_point start_ = Clock::now();
  Clock::time_point next_drawing_ = start_;
};

}  // namespace kinemesh::cli
