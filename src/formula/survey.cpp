#include "formula/survey.hpp"

#include <algorithm>
#include <cmath>
#include <unordered_set>

#include "formula/flashes.hpp"
#include "formula/scalar_program.hpp"

namespace kinemesh {
namespace {

/// Calls visit(x, y) for patches that hold two cells of the uniform mesh each way, or
/// more if it is fine, since an adapted mesh has such cells.
template <class Visit>
void for_each_patch(const Region& region, const Visit& visit) {
  const Domain& box = region.box;
  const auto count = [&](int axis) {
    return std::clamp(box.nodes[axis] / 2, 1, region.most_patches);
  };
  const auto side = [&](int axis, int n) {
    const double width = box.width(axis) / count(axis);
    const double overlap = n > 0 ? 1e-6 : 0;  // so that no kink hides between two patches
    return between(box.lower.at(axis) + (n - overlap) * width,
                   box.lower.at(axis) + (n + 1) * width);
  };
  for (int j = 0; j < count(1); ++j) {
    for (int i = 0; i < count(0); ++i) visit(side(0, i), side(1, j));
  }
}

/// Each step of the formula is judged by itself, since a factor may hide it at the times tried.
bool has_rough_step(const Expression& known, const Region& region) {
  const ScalarProgram program(known);
  for (const double time : times_to_try(known, region)) {
    std::vector<double> doubts(program.code().length);
    std::vector<double> sizes(doubts.size());
    for_each_patch(region, [&](Enclosure x, Enclosure y) {
      run(program.code(), x, y, Enclosure(time), NoFields{}, [&](int n, Enclosure values) {
        doubts[n] = std::max(doubts[n], values.doubt);
        sizes[n] = std::max(sizes[n], values.magnitude());
      });
    });
    for (std::size_t n = 0; n < doubts.size(); ++n) {
      if (doubts[n] > 0 && doubts[n] >= 0.01 * sizes[n]) return true;
    }
  }
  return false;
}

}  // namespace

double scattered(int n, int axis) {
  constexpr double primes[] = {2, 3, 5, 7};
  return std::fmod((n + 1) * std::sqrt(primes[axis]), 1.0);
}

std::vector<double> times_to_try(const Expression& expression, const Region& region) {
  constexpr int intervals = 8;
  std::vector<double> times{region.start};
  for (int n = 1; n <= intervals && expression.depends_on("t"); ++n)
    times.push_back(region.start + (region.end - region.start) * n / intervals);
  constexpr std::size_t most = 40;
  const std::vector<double> flashes =
      times_round_flashes(expression, region, (region.end - region.start) / 50, {});
  for (std::size_t n = 0; n < flashes.size(); n += flashes.size() / most + 1)
    times.push_back(flashes[n]);
  return times;
}

std::vector<Expression> largest_terms_of(
    const Expression& expression, const std::function<bool(const std::string&)>& is_allowed) {
  std::unordered_set<const void*> barred;
  std::unordered_set<const void*> listed;
  std::vector<Expression> largest;
  const auto is_barred = [&](const Expression& term) { return barred.count(term.identity()) > 0; };
  const auto list = [&](const Expression& term) {
    if (!is_barred(term) && !term.constant() && listed.insert(term.identity()).second)
      largest.push_back(term);
  };
  for (const Expression& term : expression.terms()) {
    const std::vector<Expression>& operands = term.operands();
    if (term.name().empty() ? std::none_of(operands.begin(), operands.end(), is_barred)
                            : is_allowed(term.name()))
      continue;
    barred.insert(term.identity());
    std::for_each(operands.begin(), operands.end(), list);
  }
  list(expression);
  return largest;
}

Expression laps_along(int axis, const Domain& box) {
  const Expression way = Expression::variable(axis == 0 ? "x" : "y") - box.lower.at(axis);
  return call(Operation::floor, way / box.width(axis));
}

bool is_place_or_time(const std::string& variable) {
  return variable == "x" || variable == "y" || variable == "t";
}

bool varies_in_space(const Expression& expression) {
  return expression.depends_on("x") || expression.depends_on("y");
}

bool is_field(const Expression& term) {
  return !term.name().empty() && !is_place_or_time(term.name());
}

double magnitude_of(const Expression& known, const Region& region) {
  const auto [lowest, highest] = bounds_of(known, region);
  return std::max(highest, -lowest);
}

bool is_rough(const Expression& expression, const Region& region) {
  const std::vector<Expression> knowns = largest_terms_of(expression, is_place_or_time);
  return std::any_of(knowns.begin(), knowns.end(), [&](const Expression& known) {
    return varies_in_space(known) && has_rough_step(known, region);
  });
}

std::array<double, 2> bounds_of(const Expression& known, const Region& region) {
  const ScalarProgram program(known);
  Enclosure all{HUGE_VAL, -HUGE_VAL};
  for_each_patch(region, [&](Enclosure x, Enclosure y) {
    all = enclosures::hull(all, run(program.code(), x, y, Enclosure(region.start, region.end)));
  });
  return {all.lowest, all.highest};
}

}  // namespace kinemesh
