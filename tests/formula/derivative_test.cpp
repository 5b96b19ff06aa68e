#include "kernels/formula/instruction.hpp"
#include "tests/formula/evaluate.hpp"
#include "tests/support/catch.hpp"

namespace kinemesh::test {
namespace {

TEST_CASE("Derivatives agree with those of the textbook") {
  const auto [text, slope] = GENERATE(
      table<std::string, std::string>({{"x*y - y/x", "y + y/x^2"},
                                       {"x/y", "1/y"},
                                       {"(-x)^21", "-21*x^20"},
                                       {"x^-3", "-3/x^4"},
                                       {"x^x", "x^x*(log(x) + 1)"},
                                       {"sqrt(x)", "1/(2*sqrt(x))"},
                                       {"exp(-x^2)", "-2*x*exp(-x^2)"},
                                       {"log10(x)", "1/(x*log(10))"},
                                       {"abs(x - 1)", "-1"},
                                       {"sign(x) + floor(x) + (x < y)", "0"},
                                       {"sin(x)*cos(x)", "cos(2*x)"},
                                       {"tan(x)", "1/cos(x)^2"},
                                       {"asin(x) - acos(x)", "2/sqrt(1 - x^2)"},
                                       {"atan(x)", "1/(1 + x^2)"},
                                       {"sinh(x)*cosh(x)", "cosh(2*x)"},
                                       {"tanh(x)", "1 - tanh(x)^2"},
                                       {"sech(x)", "-sinh(x)/cosh(x)^2"},
                                       {"asinh(x)", "1/sqrt(x^2 + 1)"},
                                       {"acosh(x + 1)", "1/sqrt(x^2 + 2*x)"},
                                       {"atanh(x)", "1/(1 - x^2)"},
                                       {"erf(x) - erfc(x)", "4*exp(-x^2)/sqrt(pi)"},
                                       {"hypot(x, 2*x)", "sqrt(5)"},
                                       {"atan2(x, y) - atan2(y, x)", "2*y/(x^2 + y^2)"},
                                       {"min(2*x, 3*x) + min(7*x, 5*x)", "7"},
                                       {"max(2*x, 3*x) + max(7*x, 5*x)", "10"},
                                       {"if(x < y, 2*x, 3*x) + if(x > y, 5*x, 7*x)", "9"}}));
  CAPTURE(text);
  CHECK(value_at(of_xy(text).derivative("x"), 0.3, 0.7) ==
        Approx(folded(slope, 0.3, 0.7)).epsilon(1e-13));
}

TEST_CASE("A finite slope is not lost to overflow or to a singular factor") {
  const auto [text, x, slope] =
      GENERATE(table<std::string, double, double>({{"sech(x)", 1e4, 0},
                                                   {"tanh(x)", -1e4, 0},
                                                   {"x^2", 0, 0},
                                                   {"x^2.5", 0, 0},
                                                   {"x^y", 0, 0},
                                                   {"y^x", 2, 0},
                                                   {"abs(x)*x", 0, 0},
                                                   {"x*sqrt(x)", 0, 0},
                                                   {"x*hypot(x, y)", 0, 0},
                                                   {"sqrt(x*y)", 1, 0},
                                                   {"exp(-1/x)", 0, 0},
                                                   {"1/(1 + exp(x))", 1e4, 0},
                                                   {"1/(1 + exp(1000*x))", 0.709, 0},
                                                   {"sqrt(max(x, 0))", -1, 0},
                                                   {"if(x > 0, sqrt(x), 2*x)", -1, 2}}));
  CAPTURE(text);
  CHECK(value_at(of_xy(text).derivative("x"), x) == Approx(slope).margin(1e-300));
}

TEST_CASE("What does not vary has the constant slope zero") {
  CHECK(of_xy("sin(y)/y").derivative("x").constant() == 0.0);
  CHECK(of_xy("3*x + y").derivative("x").constant() == 3.0);
  CHECK(of_xy("x*y").derivative("x").depends_on("y"));
  CHECK_FALSE(of_xy("x*y").derivative("x").depends_on("x"));
}

TEST_CASE("Work follows the shared terms, not the 2^60 paths through them") {
  Expression f = Expression::variable("x");
  double value = 0.5;
  double slope = 1;
  for (int n = 0; n < 60; ++n) {
    f = 0.5 * (f + Expression::apply(Operation::sin, {f}));
    slope *= 0.5 * (1 + std::cos(value));
    value = 0.5 * (value + std::sin(value));
  }
  CHECK_FALSE(f.depends_on("y"));
  CHECK(value_at(f.derivative("x"), 0.5) == Approx(slope).epsilon(1e-12));
}

TEST_CASE("A very long sum does not overflow the stack") {
  const Expression sum = of_xy("0" + repeated("+x*y", 100'000));
  CHECK(value_at(sum.derivative("x"), 3, 0.5) == 50'000);
}

}  // namespace
}  // namespace kinemesh::test
