#include "formula/landmarks.hpp"

#include <algorithm>
#include <cmath>

#include "formula/scalar_program.hpp"
#include "formula/survey.hpp"

namespace kinemesh {
namespace {

/// Halves the run until a function of t is smooth on each piece.
class Timeline {
 public:
  Timeline(const Expression& function, const Way& way, double longest_step)
      : program_(function), way_(way), longest_step_(longest_step) {
    // The first pass learns the function's size from the pieces that it finds.
    for (int pass = 0; pass < 2; ++pass) {
      marks_.clear();
      pieces_ = 0;
      divide(way.start, way.end);
    }
  }

  /// None for a function so restless that the steps' errors will show it anyway.
  std::vector<double> marks() const {
    return pieces_ < most_pieces ? marks_ : std::vector<double>{};
  }

 private:
  static constexpr int most_pieces = 200'000;

  double at(double time) const { return run(program_.code(), 0.0, 0.0, time); }

  void take_in(double value) {
    if (!std::isfinite(value)) return;
    lowest_ = std::min(lowest_, value);
    highest_ = std::max(highest_, value);
    size_ = highest_ - lowest_ + 1e-10 * std::max(highest_, -lowest_);
  }

  /// Adds the ends of the short pieces on which the function changes much.
  void divide(double from, double to) {
    const double middle = (from + to) / 2;
    for (const double time : {from, middle, to}) take_in(at(time));
    const auto values = run<Enclosure>(program_.code(), 0, 0, {from, to});
    const bool is_shortest = to - from <= way_.resolution(from);
    if (values.doubt > 1e-3 * size_ && !is_shortest && ++pieces_ < most_pieces) {
      divide(from, middle);
      divide(middle, to);
    } else if ((is_shortest || to - from < longest_step_) &&
               std::abs(at(to) - at(from)) > 0.02 * size_) {
      marks_.push_back(from);
      if (!is_shortest) marks_.push_back(to);
    }
  }

  ScalarProgram program_;
  Way way_;
  double longest_step_;
  double lowest_ = HUGE_VAL;
  double highest_ = -HUGE_VAL;
  double size_ = 0;  ///< the range, since a background is to change nothing
  int pieces_ = 0;
  std::vector<double> marks_;
};

}  // namespace

double Way::resolution(double at) const {
  return std::max(1e-12 * std::max(at - start, opening), 1e-14 * std::abs(at));
}

std::vector<double> landmarks_in(const std::vector<Expression>& expressions,
                                 const std::string& variable, const Way& way, double longest_step) {
  std::vector<double> marks;
  for (const Expression& expression : expressions) {
    for (const Expression& function :
         largest_terms_of(expression, [&](const std::string& name) { return name == variable; })) {
      const std::vector<double> more =
          Timeline(function.with({{variable, Expression::variable("t")}}), way, longest_step)
              .marks();
      marks.insert(marks.end(), more.begin(), more.end());
    }
  }
  std::sort(marks.begin(), marks.end());
  marks.erase(std::unique(marks.begin(), marks.end()), marks.end());
  return marks;
}

std::vector<Jump> jumps_in(const std::vector<Expression>& expressions, const std::string& variable,
                           const Way& way) {
  std::vector<Jump> jumps;
  for (const double mark : landmarks_in(expressions, variable, way, 0)) {
    if (jumps.empty() || mark > jumps.back().after) jumps.push_back({mark, mark});
    jumps.back().after = mark + way.resolution(mark);
  }
  return jumps;
}

Expression with_jumps_rounded(const Expression& function, const std::vector<Jump>& jumps,
                              double width) {
  const ScalarProgram program(function);
  const Expression x = Expression::variable("x");
  Expression beside = x;  // never within a jump
  Expression rounding;
  for (const auto& [before, after] : jumps) {
    const Expression is_past = call(Operation::less, before, x);
    beside = call(Operation::select, is_past * call(Operation::less, x, after), after, beside);
    const double rise =
        run(program.code(), after, 0.0, 0.0) - run(program.code(), before, 0.0, 0.0);
    rounding =
        rounding + rise * (0.5 + 0.5 * call(Operation::tanh, (x - before) / width) - is_past);
  }
  return function.with({{"x", beside}}) + rounding;
}

std::optional<Jump> next_jump(const std::vector<Jump>& jumps, double time) {
  const auto next = std::partition_point(jumps.begin(), jumps.end(),
                                         [&](const Jump& past) { return past.after <= time; });
  return next == jumps.end() ? std::nullopt : std::optional(*next);
}

}  // namespace kinemesh
