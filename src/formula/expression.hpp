#pragma once

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <vector>

namespace kinemesh {

enum class Operation : unsigned char;

/// An immutable expression of named variables; copies share their terms. Zero by default.
class Expression {
 public:
  Expression(double constant = 0);
  static Expression variable(const std::string& name);
  /// The operation on these operands, folded and simplified.
  static Expression apply(Operation operation, std::vector<Expression> operands);

  std::optional<double> constant() const;
  bool depends_on(const std::string& name) const;
  std::set<std::string> variables() const;
  /// Whether both are written alike.
  bool is_same_as(const Expression& other) const;
  Expression derivative(const std::string& name) const;
  /// From the leaves up, with what the rule gives in place of each term for which it gives any.
  using Rule = std::function<std::optional<Expression>(const Expression& term)>;
  Expression rewritten(const Rule& rule) const;
  /// With these expressions in place of the variables that they are named for.
  Expression with(const std::map<std::string, Expression>& replacements) const;

  /// Empty but for a variable.
  const std::string& name() const;
  /// None for a constant or a variable, which have no operation either.
  const std::vector<Expression>& operands() const;
  Operation operation() const;
  /// The same for all copies of a term.
  const void* identity() const { return node_.get(); }

  /// Every term once, each after its operands, in an order that keeps few values alive.
  std::vector<Expression> terms() const;

 private:
  struct Node;
  std::shared_ptr<Node> node_;
};

/// The operation on these operands.
template <class... Operands>
Expression call(Operation operation, const Operands&... operands) {
  return Expression::apply(operation, {Expression(operands)...});
}

Expression operator-(const Expression& a);
Expression operator+(const Expression& a, const Expression& b);
Expression operator-(const Expression& a, const Expression& b);
Expression operator*(const Expression& a, const Expression& b);
Expression operator/(const Expression& a, const Expression& b);

}  // namespace kinemesh
