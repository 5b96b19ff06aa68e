#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/case/sections.hpp"

namespace kinemesh::case_file {
namespace {

constexpr int default_intervals = 10;
constexpr int most_intervals = 1'000'000;
constexpr Range relative_error{[](double a) { return a > 0 && a < 1; }, "above 0 and below 1"};

std::vector<double> even_outputs(const Setting& setting, double start, double end) {
  const int count = setting.integer(1, most_intervals);
  std::vector<double> times;
  for (int n = 1; n <= count; ++n) {
    const double time = n == count ? end : start + (end - start) * n / count;
    if (time <= (times.empty() ? start : times.back())) {
      setting.fail("the times coincide in double precision");
    }
    times.push_back(time);
  }
  return times;
}

std::vector<double> listed_outputs(const Setting& setting, double start, double end) {
  // A time such as 3*0.1 stands for the end 0.3, though it misses it by rounding.
  const double rounding = 1e-12 * (end - start);
  const double near_start = std::clamp(1e-12 * std::abs(start), 1e-6 * rounding, rounding);
  std::vector<double> times;
  double last = -HUGE_VAL;
  for (const Setting& item : setting.list()) {
    const double time = item.number();
    if (time < start - rounding || time > end + rounding) {
      item.fail(fmt::format("{} is not between the start, {}, and the end, {}", time, start, end));
    }
    if (time <= last) item.fail(fmt::format("must ascend, but {} follows {}", time, last));
    if (time > start + near_start && time < end - rounding) times.push_back(time);
    last = time;
  }
  times.push_back(end);
  return times;
}

}  // namespace

TimeSettings read_time(Table time, const Problem& problem) {
  TimeSettings result;
  result.start = time["start"].or_number(result.start).number();
  const Setting end = time["end"];
  const Setting step = time["step"];
  const Setting tolerance = time["tolerance"];
  const Setting outputs = time["outputs"].or_number(default_intervals);
  time["stop"];
  if (time["seed"].given()) result.seed = time["seed"].integer(0);
  time.refuse_unknown_keys();

  const double start = result.start;
  const double last = end.number();
  if (last <= start) end.fail(fmt::format("must be after the start, {}, not {}", start, last));
  if (!std::isfinite(last - start)) end.fail("it is too far from the start for double precision");
  result.outputs =
      outputs.is_list() ? listed_outputs(outputs, start, last) : even_outputs(outputs, start, last);

  // Where mesh and fields are one system, a step is only the longest.
  const bool coupled = problem.is_coupled();
  if (!coupled) keep_one_of({step, tolerance});
  if (step.given()) {
    const double length = step.number(positive);
    if (start + length == start || last - length == last) {
      step.fail("it is too short to advance the time in double precision");
    }
    result.step = length;
  }
  if (tolerance.given() && !tolerance.is_word("auto"))
    result.tolerance = tolerance.number(relative_error);
  return result;
}

}  // namespace kinemesh::case_file
