#include "driver/pace_review.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

namespace kinemesh {
namespace {

constexpr int steps_between_reviews = 1000;
constexpr int steps_between_glances = 200;

}  // namespace

PaceReview::PaceReview(RunContext& run, const Evolution& evolution, const Timetable& timetable)
    : run_(run),
      evolution_(evolution),
      timetable_(timetable),
      settings_(*run.problem.time),
      is_line_(run.problem.domain.dimensions() == 1),
      switches_(run),
      review_{settings_.start},
      glance_(review_),
      look_(review_) {
  if (switches_.exist()) switches_.watch(evolution.snapshot());
}

PaceReview::Pace PaceReview::measure(Mark& mark, int steps) const {
  const Mark now{evolution_.time(), run_.summary.rejected_steps};
  const Mark before = std::exchange(mark, now);
  const double step = (now.time - before.time) / steps;
  return {step, (timetable_.horizon(now.time) - now.time) / step,
          steps * step / (now.time - timetable_.last_jolt(now.time)),
          static_cast<double>(now.rejected_steps - before.rejected_steps) / steps};
}

void PaceReview::after_step() {
  const int steps = run_.summary.steps;
  const int steps_between_looks = is_line_ ? 1000 : 20;
  if (switches_.exist() && steps % steps_between_looks == 0)
    look_for_chatter(measure(look_, steps_between_looks));
  if (evolution_.steps_as_given()) return;
  if (steps % steps_between_reviews == 0) review(measure(review_, steps_between_reviews));
  if (is_line_ || steps % steps_between_glances != 0) return;
  // Rejected steps in 2D are so costly that they cannot wait for the review.
  const Pace pace = measure(glance_, steps_between_glances);
  if (pace.rejected_share > 0.3 && pace.steps_left > 5000 && pace.gain < 0.6) warn_of(pace);
}

void PaceReview::look_for_chatter(const Pace& pace) {
  const Snapshot now = evolution_.snapshot();
  switches_.watch(now);
  const bool is_slow = pace.gain < 0.05 && pace.steps_left > (is_line_ ? 1e5 : 3000) &&
                       pace.step < settings_.step.value_or(HUGE_VAL) / 20;
  slow_looks_ = is_slow ? slow_looks_ + 1 : 0;
  if (slow_looks_ >= 3) switches_.check(now);
}

/// The steps towards a blow-up shrink without end, but each stretch of them is a gain.
bool PaceReview::has_doubled() {
  const double magnitude = kernels::bounds(evolution_.state().fields).magnitude();
  return magnitude > 2 * std::exchange(magnitude_, magnitude);
}

void PaceReview::review(const Pace& pace) {
  const double gained = steps_between_reviews * pace.step;
  const double horizon =
      std::max(10 * settings_.first_interval(), evolution_.time() - settings_.start);
  if (is_line_ && has_doubled()) return;
  if (gained <= 1e-6 * horizon && pace.gain <= 0.25)
    evolution_.fail(fmt::format("{} steps have gained only {:.2g}", steps_between_reviews, gained));
  if (pace.steps_left > (is_line_ ? 5e5 : 2e4) && pace.gain < 0.6) warn_of(pace);
}

void PaceReview::warn_of(const Pace& pace) {
  run_.warn("the run is slow",
            fmt::format(": at t = {:.3g} its steps are {:.2g} long, so about {:.0e} remain; {}",
                        evolution_.time(), pace.step, pace.steps_left, evolution_.hindrance()));
}

}  // namespace kinemesh
