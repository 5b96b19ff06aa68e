#include "cli/progress_bar.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <string>

namespace kinemesh::cli {
namespace {

constexpr int bar_width = 30;
constexpr std::chrono::milliseconds time_between_drawings(100);
constexpr const char* erase_line = "\r\033[K";

}  // namespace

ProgressBar::ProgressBar(bool wanted) : visible_(wanted && isatty(STDERR_FILENO) != 0) {}

ProgressBar::~ProgressBar() { erase(); }

void ProgressBar::erase() const {
  if (visible_) std::fputs(erase_line, stderr);
}

void ProgressBar::show(const Progress& progress) {
  const Clock::time_point now = Clock::now();
  if (!visible_ || now < next_drawing_) return;
  next_drawing_ = now + time_between_drawings;
  const double fraction = progress.fraction > 0 ? std::min(progress.fraction, 1.0) : 0;
  const std::string filled(static_cast<std::size_t>(fraction * bar_width), '#');
  const std::string attempt =
      progress.attempt > 0 ? fmt::format("attempt {}: ", progress.attempt) : "";
  fmt::print(stderr, "{}{}{:8} [{:.<{}}] {:3.0f} %  step {}  {:.0f} s", erase_line, attempt,
             progress.phase, filled, bar_width, 100 * fraction, progress.steps,
             std::chrono::duration<double>(now - start_).count());
}

}  // namespace kinemesh::cli
