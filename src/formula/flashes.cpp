#include "formula/flashes.hpp"

#include <algorithm>
#include <cmath>

#include "formula/scalar_program.hpp"

namespace kinemesh {
namespace {

/// Follows the bounds of a function over the whole domain, and halves a time in which they change
/// by a good part of its range.
class FlashSearch {
 public:
  FlashSearch(const Expression& function, const Region& region, const std::vector<Jump>& jumps)
      : program_(function), region_(region), jumps_(jumps) {}

  std::vector<double> marks(int intervals) {
    const auto at = [&](int n) {
      return region_.start + (region_.end - region_.start) * n / intervals;
    };
    Enclosure all = over(at(0), at(1));
    for (int n = 1; n < intervals; ++n) all = enclosures::hull(all, over(at(n), at(n + 1)));
    if (!all.is_bounded()) return {};
    notable_ = all.width() / 4 + 1e-10 * all.magnitude();
    for (int n = 0; n < intervals; ++n) divide(at(n), at(n + 1), 0);
    return pieces_ < most_pieces ? marks_ : std::vector<double>{};
  }

 private:
  static constexpr int most_pieces = 5000;
  static constexpr int deepest = 24;

  Enclosure over(double from, double to) const {
    const Domain& box = region_.box;
    return run(program_.code(), between(box.lower[0], box.upper[0]),
               between(box.lower[1], box.upper[1]), between(from, to));
  }

  bool changes(double from, double to) const {
    const Enclosure during = over(from, to);
    const auto differs = [&](Enclosure instant) {
      return std::max(during.highest - instant.highest, instant.lowest - during.lowest) > notable_;
    };
    return differs(over(from, from)) || differs(over(to, to));
  }

  void divide(double from, double to, int depth) {
    if (depth == deepest || !changes(from, to) || ++pieces_ >= most_pieces) return;
    const double middle = (from + to) / 2;
    const std::optional<Jump> jump = next_jump(jumps_, std::nextafter(from, -HUGE_VAL));
    divide(from, middle, depth + 1);
    if (!jump || jump->before > to) marks_.push_back(middle);
    divide(middle, to, depth + 1);
  }

  ScalarProgram program_;
  const Region& region_;
  const std::vector<Jump>& jumps_;
  double notable_ = 0;
  int pieces_ = 0;
  std::vector<double> marks_;
};

}  // namespace

std::vector<double> times_round_flashes(const Expression& term, const Region& region,
                                        double longest_step, const std::vector<Jump>& jumps) {
  if (!(longest_step > 0)) return {};
  const auto intervals =
      static_cast<int>(std::min(std::ceil((region.end - region.start) / longest_step), 1000.0));
  std::vector<double> marks;
  for (const Expression& function : largest_terms_of(term, is_place_or_time)) {
    if (!function.depends_on("t") || !varies_in_space(function)) continue;
    const std::vector<double> more = FlashSearch(function, region, jumps).marks(intervals);
    marks.insert(marks.end(), more.begin(), more.end());
  }
  return marks;
}

}  // namespace kinemesh
