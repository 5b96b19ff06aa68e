// Recursive descent over this grammar:
//
//   comparison = sum [("<" | "<=" | ">" | ">=" | "==" | "!=") sum]
//   sum        = product {("+" | "-") product}
//   product    = factor {("*" | "/") factor}
//   factor     = ("+" | "-") factor | atom [("^" | "**") factor]
//   atom       = number | name | name "(" comparison {"," comparison} ")" | "(" comparison ")"
#include "formula/parser.hpp"

#include <fmt/format.h>

#include <cmath>
#include <utility>

#include "base/spelling.hpp"
#include "kernels/formula/instruction.hpp"
#include "kinemesh/error.hpp"

namespace kinemesh {
namespace {

struct Spelling {
  std::string_view text;
  Operation operation;
  bool swapped = false;
};

constexpr Spelling functions[] = {
    {"abs", Operation::abs},     {"sign", Operation::sign},   {"floor", Operation::floor},
    {"sqrt", Operation::sqrt},   {"exp", Operation::exp},     {"log", Operation::log},
    {"log10", Operation::log10}, {"erf", Operation::erf},     {"erfc", Operation::erfc},
    {"sin", Operation::sin},     {"cos", Operation::cos},     {"tan", Operation::tan},
    {"asin", Operation::asin},   {"acos", Operation::acos},   {"atan", Operation::atan},
    {"sinh", Operation::sinh},   {"cosh", Operation::cosh},   {"tanh", Operation::tanh},
    {"sech", Operation::sech},   {"asinh", Operation::asinh}, {"acosh", Operation::acosh},
    {"atanh", Operation::atanh}, {"min", Operation::min},     {"max", Operation::max},
    {"pow", Operation::power},   {"hypot", Operation::hypot}, {"atan2", Operation::atan2},
    {"if", Operation::select}};

constexpr Spelling comparisons[] = {
    {"<", Operation::less},       {"<=", Operation::less_equal},
    {">", Operation::less, true}, {">=", Operation::less_equal, true},
    {"==", Operation::equal},     {"!=", Operation::not_equal}};

template <std::size_t N>
const Spelling* look_up(const Spelling (&table)[N], std::string_view text) {
  for (const Spelling& entry : table) {
    if (entry.text == text) return &entry;
  }
  return nullptr;
}

[[noreturn]] void fail(const Token& token, const std::string& cause) {
  throw FormulaError(cause, token.offset);
}

class Parser {
 public:
  Parser(std::string_view formula, const Scope& scope)
      : tokens_(tokenize(formula)), scope_(scope) {}

  Expression whole() {
    if (next().kind == Token::Kind::end) fail(next(), "the formula is empty");
    Expression result = comparison();
    if (next().kind != Token::Kind::end) fail_after_value();
    return result;
  }

 private:
  const Token& next() const { return tokens_[position_]; }
  const Token& take() { return tokens_[position_++]; }

  bool accept(std::string_view symbol) {
    if (next().text != symbol) return false;
    take();
    return true;
  }

  Expression comparison() {
    Expression a = sum();
    const Spelling* relation = look_up(comparisons, next().text);
    if (relation == nullptr) return a;
    take();
    Expression b = sum();
    if (look_up(comparisons, next().text) != nullptr) {
      fail(next(), "comparisons do not chain; write (a < b)*(b < c)");
    }
    if (relation->swapped) std::swap(a, b);
    return Expression::apply(relation->operation, {a, b});
  }

  Expression sum() {
    Expression result = product();
    while (next().text == "+" || next().text == "-") {
      const Operation operation = take().text == "+" ? Operation::add : Operation::subtract;
      result = Expression::apply(operation, {result, product()});
    }
    return result;
  }

  Expression product() {
    Expression result = factor();
    while (next().text == "*" || next().text == "/") {
      const Operation operation = take().text == "*" ? Operation::multiply : Operation::divide;
      result = Expression::apply(operation, {result, factor()});
    }
    return result;
  }

  /// Every recursion passes through here.
  Expression factor() {
    if (nesting_++ > deepest_nesting) {
      fail(next(), fmt::format("a formula may nest at most {} levels deep", deepest_nesting));
    }
    Expression result = accept("-") ? -factor() : accept("+") ? factor() : power();
    --nesting_;
    return result;
  }

  Expression power() {
    Expression base = atom();
    if (accept("^") || accept("**")) return Expression::apply(Operation::power, {base, factor()});
    return base;
  }

  Expression atom() {
    const Token& token = take();
    if (token.kind == Token::Kind::number) return token.number;
    if (token.kind == Token::Kind::name) return next().text == "(" ? call(token) : value_of(token);
    if (token.kind == Token::Kind::end) fail(token, "the formula ends where a value should follow");
    if (token.text != "(") fail(token, fmt::format("a value is missing before \"{}\"", token.text));
    Expression inner = comparison();
    close(token);
    return inner;
  }

  Expression value_of(const Token& token) const {
    const std::string name(token.text);
    if (const auto known = scope_.names.find(name); known != scope_.names.end()) {
      return known->second;
    }
    if (name == "pi") return M_PI;
    if (const auto known = scope_.refused.find(name); known != scope_.refused.end()) {
      fail(token, known->second);
    }
    if (is_function(name)) fail(token, fmt::format("{0} is a function; write {0}(...)", name));
    if (name == "e") fail(token, "unknown name \"e\"; write exp(a) for e^a");
    if (name.size() > 2 && name.substr(name.size() - 2) == "_t" &&
        scope_.names.count(name.substr(0, name.size() - 2) + "_x") > 0)
      fail(token, "no formula can read a derivative in time; see capacity and storage");
    std::vector<std::string> valid{"pi"};
    for (const auto& known : scope_.names) valid.push_back(known.first);
    fail(token, fmt::format("unknown name \"{}\"; {}", name, spelling_advice(name, valid)));
  }

  Expression call(const Token& name) {
    const Spelling* function = look_up(functions, name.text);
    const auto further = scope_.calls.find(std::string(name.text));
    const bool is_mod = name.text == "mod";
    if (function == nullptr && further == scope_.calls.end() && !is_mod)
      fail_unknown_function(name);
    const Token& opening = take();
    std::vector<Expression> arguments;
    if (next().text != ")") {
      do {
        arguments.push_back(comparison());
      } while (accept(","));
    }
    close(opening);

    if (further != scope_.calls.end()) {
      try {
        return further->second(arguments);
      } catch (const InputError& error) {
        fail(name, error.what());
      }
    }
    const Operation operation = is_mod ? Operation::divide : function->operation;
    const bool takes_more = operation == Operation::min || operation == Operation::max;
    while (takes_more && arguments.size() > 2) {
      const Expression last = arguments.back();
      arguments.pop_back();
      arguments.back() = Expression::apply(operation, {arguments.back(), last});
    }
    const std::size_t wanted = operand_count(operation);
    if (arguments.size() != wanted) {
      fail(name,
           fmt::format("{} takes {}{} argument{}, not {}", name.text, wanted,
                       takes_more ? " or more" : "", wanted > 1 ? "s" : "", arguments.size()));
    }
    Expression result = Expression::apply(operation, arguments);
    return is_mod ? arguments[0] - arguments[1] * kinemesh::call(Operation::floor, result) : result;
  }

  void close(const Token& opening) {
    if (accept(")")) return;
    if (next().kind == Token::Kind::end) fail(opening, "this bracket is never closed");
    fail_after_value();
  }

  [[noreturn]] void fail_unknown_function(const Token& token) const {
    const std::string name(token.text);
    if (name == "pi" || scope_.names.count(name) != 0) {
      fail(token, fmt::format("{0} is not a function; write {0}*(...) for a product", name));
    }
    std::vector<std::string> valid{"mod"};
    for (const auto& further : scope_.calls) valid.push_back(further.first);
    for (const Spelling& function : functions) valid.emplace_back(function.text);
    fail(token, fmt::format("unknown function \"{}\"; {}", name,
                            spelling_advice(name == "ln" ? "log" : name, valid)));
  }

  /// A value is complete, and the next token can neither continue nor end it.
  [[noreturn]] void fail_after_value() const {
    if (next().text == ")") fail(next(), "this bracket was never opened");
    if (next().text == ",") {
      fail(next(), "a comma only separates a function's arguments; decimals take a point");
    }
    fail(next(), fmt::format("an operator is missing; write {}*{} for a product",
                             tokens_[position_ - 1].text, next().text));
  }

  std::vector<Token> tokens_;
  const Scope& scope_;
  std::size_t position_ = 0;
  int nesting_ = 0;
};

}  // namespace

Scope Scope::of_variables(const std::vector<std::string>& variables) {
  Scope scope;
  for (const std::string& name : variables) scope.names.emplace(name, Expression::variable(name));
  return scope;
}

Expression parse(std::string_view formula, const Scope& scope) {
  return Parser(formula, scope).whole();
}

bool is_function(std::string_view name) { return look_up(functions, name) != nullptr; }

}  // namespace kinemesh
