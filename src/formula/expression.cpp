// Nothing here recurses, since a long sum is as deep as it is long.
#include "formula/expression.hpp"

#include <algorithm>
#include <set>
#include <unordered_map>
#include <unordered_set>
#include <utility>

#include "formula/simplify.hpp"
#include "kernels/formula/instruction.hpp"

namespace kinemesh {

struct Expression::Node {
  std::optional<double> constant;
  std::string name;
  Operation operation = Operation::copy;
  std::vector<Expression> operands;
  int depth = 0;

  ~Node() {
    while (!operands.empty()) {
      const Expression last = std::move(operands.back());
      operands.pop_back();
      if (last.node_.use_count() > 1) continue;
      for (Expression& orphan : last.node_->operands) operands.push_back(std::move(orphan));
      last.node_->operands.clear();
    }
  }
};

Expression::Expression(double constant) : node_(std::make_shared<Node>()) {
  node_->constant = constant;
}

Expression Expression::variable(const std::string& name) {
  Expression result;
  result.node_->constant.reset();
  result.node_->name = name;
  return result;
}

Expression Expression::apply(Operation operation, std::vector<Expression> operands) {
  if (auto simpler = simplify(operation, operands)) return *simpler;
  Expression result;
  Node& node = *result.node_;
  node.constant.reset();
  node.operation = operation;
  node.operands = std::move(operands);
  for (const Expression& operand : node.operands) {
    node.depth = std::max(node.depth, operand.node_->depth + 1);
  }
  return result;
}

std::optional<double> Expression::constant() const { return node_->constant; }
const std::string& Expression::name() const { return node_->name; }
const std::vector<Expression>& Expression::operands() const { return node_->operands; }
Operation Expression::operation() const { return node_->operation; }

bool Expression::depends_on(const std::string& name) const {
  const std::vector<Expression> all = terms();
  return std::any_of(all.begin(), all.end(),
                     [&](const Expression& term) { return term.name() == name; });
}

std::set<std::string> Expression::variables() const {
  std::set<std::string> names;
  for (const Expression& term : terms()) {
    if (!term.name().empty()) names.insert(term.name());
  }
  return names;
}

bool Expression::is_same_as(const Expression& other) const {
  std::set<std::pair<const void*, const void*>> compared;
  for (std::vector<std::pair<Expression, Expression>> pairs{{*this, other}}; !pairs.empty();) {
    const auto [a, b] = pairs.back();
    pairs.pop_back();
    if (!compared.emplace(a.identity(), b.identity()).second) continue;
    if (a.constant() != b.constant() || a.name() != b.name() || a.operation() != b.operation())
      return false;
    for (std::size_t n = 0; n < a.operands().size(); ++n)
      pairs.emplace_back(a.operands()[n], b.operands().at(n));
  }
  return true;
}

Expression Expression::rewritten(const Rule& rule) const {
  std::unordered_map<const void*, Expression> changed;
  for (const Expression& term : terms()) {
    std::vector<Expression> operands = term.operands();
    bool differs = false;
    for (Expression& operand : operands) {
      const auto found = changed.find(operand.identity());
      if (found == changed.end()) continue;
      operand = found->second;
      differs = true;
    }
    const Expression rebuilt = differs ? apply(term.operation(), std::move(operands)) : term;
    // What has collapsed to a variable has been through the rule already.
    const std::optional<Expression> replacement =
        rebuilt.name() == term.name() ? rule(rebuilt) : std::nullopt;
    if (differs || replacement) changed.emplace(term.identity(), replacement.value_or(rebuilt));
  }
  const auto found = changed.find(identity());
  return found == changed.end() ? *this : found->second;
}

Expression Expression::with(const std::map<std::string, Expression>& replacements) const {
  return rewritten([&](const Expression& term) -> std::optional<Expression> {
    const auto found = replacements.find(term.name());
    return found == replacements.end() ? std::nullopt : std::optional(found->second);
  });
}

std::vector<Expression> Expression::terms() const {
  std::vector<Expression> ordered;
  std::unordered_set<const void*> done;
  std::vector<const Expression*> path{this};
  while (!path.empty()) {
    // The deepest operand goes first, so that no shallow one waits for it in a register.
    const Expression* next = nullptr;
    for (const Expression& operand : path.back()->operands()) {
      if (done.count(operand.identity()) != 0) continue;
      if (next == nullptr || operand.node_->depth > next->node_->depth) next = &operand;
    }
    if (next != nullptr) {
      path.push_back(next);
    } else {
      done.insert(path.back()->identity());
      ordered.push_back(*path.back());
      path.pop_back();
    }
  }
  return ordered;
}

Expression operator-(const Expression& a) { return Expression::apply(Operation::negate, {a}); }

Expression operator+(const Expression& a, const Expression& b) {
  return Expression::apply(Operation::add, {a, b});
}

Expression operator-(const Expression& a, const Expression& b) {
  return Expression::apply(Operation::subtract, {a, b});
}

Expression operator*(const Expression& a, const Expression& b) {
  return Expression::apply(Operation::multiply, {a, b});
}

Expression operator/(const Expression& a, const Expression& b) {
  return Expression::apply(Operation::divide, {a, b});
}

}  // namespace kinemesh
