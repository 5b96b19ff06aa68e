#include "formula/sharp.hpp"

#include <algorithm>
#include <unordered_set>

#include "formula/program.hpp"
#include "kernels/formula/instruction.hpp"

namespace kinemesh {
namespace {

/// Calls visit(term, reads) for each operation that depends on the variable, where reads(n)
/// tells whether its operand n does.
template <class Visit>
void for_each_term_of(const std::string& variable, const Expression& expression,
                      const Visit& visit) {
  std::unordered_set<const void*> dependent;
  for (const Expression& term : expression.terms()) {
    const auto reads = [&](std::size_t n) {
      return n < term.operands().size() && dependent.count(term.operands()[n].identity()) > 0;
    };
    if (reads(0) || reads(1) || reads(2)) {
      visit(term, reads);
    } else if (term.name() != variable) {
      continue;
    }
    dependent.insert(term.identity());
  }
}

bool passes_through(std::initializer_list<Operation> operations, const Expression& expression,
                    const std::string& variable) {
  bool passes = false;
  for_each_term_of(variable, expression, [&](const Expression& term, const auto& /*reads*/) {
    passes = passes || std::count(operations.begin(), operations.end(), term.operation()) > 0;
  });
  return passes;
}

}  // namespace

Expression without_gradients(const Expression& expression, const std::vector<std::string>& fields) {
  std::map<std::string, Expression> ones;
  for (const std::string& field : fields) {
    for (const std::string& name : derivative_names(field)) ones.emplace(name, 1);
  }
  return expression.with(ones);
}

std::optional<Expression> unless_polynomial(const Expression& source, const std::string& field,
                                            const std::vector<std::string>& fields) {
  bool is_polynomial = true;
  for_each_term_of(field, source, [&](const Expression& term, const auto& reads) {
    switch (term.operation()) {
      case Operation::negate:
      case Operation::add:
      case Operation::subtract:
      case Operation::multiply:
      case Operation::chain:
        return;
      default:
        is_polynomial = is_polynomial && (term.operation() == Operation::divide
                                              ? !reads(1)
                                              : term.operation() == Operation::select && !reads(0));
    }
  });
  return is_polynomial ? std::nullopt : std::optional(without_gradients(source, fields));
}

bool may_jump(const Expression& expression, const std::string& variable) {
  return passes_through({Operation::sign, Operation::floor, Operation::less, Operation::less_equal,
                         Operation::equal, Operation::not_equal},
                        expression, variable);
}

bool may_kink(const Expression& expression, const std::string& variable) {
  return may_jump(expression, variable) ||
         passes_through({Operation::abs, Operation::min, Operation::max}, expression, variable);
}

}  // namespace kinemesh
