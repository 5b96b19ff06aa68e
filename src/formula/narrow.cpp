#include "formula/narrow.hpp"

#include <algorithm>
#include <unordered_map>

#include "formula/poles.hpp"
#include "kernels/formula/instruction.hpp"

namespace kinemesh {
namespace {

using Sum = std::vector<Product>;

constexpr std::size_t most_products = 64;

Sum times(const Sum& a, const Sum& b) {
  Sum result;
  for (const Product& p : a) {
    // A branch that is not taken may be NaN.
    for (const Product& q : b)
      result.push_back({call(Operation::chain, p.known, q.known), p.rest * q.rest});
  }
  return result;
}

Sum plus(Sum a, const Sum& b) {
  a.insert(a.end(), b.begin(), b.end());
  return a;
}

bool is_known(const Sum& sum) { return sum.size() == 1 && sum.front().rest.constant() == 1.0; }

/// Empty where the term does not fall apart so.
Sum combined(const Expression& term, const std::vector<Sum>& operands) {
  const Expression& a = term.operands().front();
  const Expression& b = term.operands().back();
  switch (term.operation()) {
    case Operation::negate:
      return times({{1, -1}}, operands[0]);
    case Operation::add:
      return plus(operands[0], operands[1]);
    case Operation::subtract:
      return plus(operands[0], times({{1, -1}}, operands[1]));
    case Operation::multiply:
      return times(operands[0], operands[1]);
    case Operation::divide:
      return times(operands[0], {is_known(operands[1]) ? Product{1 / b, 1} : Product{1, 1 / b}});
    case Operation::select: {
      const auto where = [&](Operation test) { return Sum{{call(test, a, 0), 1}}; };
      if (!is_known(operands[0])) return {};
      return plus(times(where(Operation::not_equal), operands[1]),
                  times(where(Operation::equal), operands[2]));
    }
    default:
      return {};
  }
}

}  // namespace

Sum products_of(const Expression& source) {
  std::unordered_map<const void*, Sum> sums;
  for (const Expression& known : largest_terms_of(source, is_place_or_time))
    sums[known.identity()] = {{known, 1}};
  for (const Expression& term : source.terms()) {
    if (sums.count(term.identity()) > 0) continue;
    std::vector<Sum> operands;
    bool has_known = false;
    for (const Expression& operand : term.operands()) {
      const Sum& sum = operands.emplace_back(sums.at(operand.identity()));
      has_known = has_known || sum.size() > 1 || !sum.front().known.constant();
    }
    Sum& sum = sums[term.identity()];
    if (has_known) sum = combined(term, operands);
    if (sum.empty() || sum.size() > most_products) sum.assign(1, {1, term});
  }
  return sums.at(source.identity());
}

std::optional<Expression> RoughFactors::set_apart(const Expression& term, const Region& region) {
  bool is_set_apart = false;
  Expression result;
  for (auto [known, rest] : products_of(term)) {
    // A factor that may have no integral is left to the nodes.
    if (rest.constant() != 0.0 && is_rough(known, region) && !is_singular_on_wall(known, region) &&
        !find_pole(known, region)) {
      const auto is_known = [&, factor = known](const Expression& other) {
        return other.is_same_as(factor);
      };
      const std::size_t n =
          std::find_if(factors_.begin(), factors_.end(), is_known) - factors_.begin();
      if (n == factors_.size()) {
        factors_.push_back(known);
        names_.push_back("mean " + std::to_string(n));
      }
      known = Expression::variable(names_[n]);
      is_set_apart = true;
    }
    result = result + call(Operation::chain, known, rest);
  }
  return is_set_apart ? std::optional(result) : std::nullopt;
}

std::optional<Vector> inner_pole_of(const Expression& source, const Region& region) {
  for (const auto& [known, rest] : products_of(source)) {
    if (rest.constant() == 0.0 || !varies_in_space(known)) continue;
    const std::optional<Vector> pole = find_pole(known, region);
    if (pole && !is_singular_on_wall(known, region)) return pole;
  }
  return std::nullopt;
}

Expression resistivity_of(const Expression& diffusion) {
  return 1 / (call(Operation::abs, diffusion) + 1e-150);
}

}  // namespace kinemesh
