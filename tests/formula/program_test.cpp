#include "formula/program.hpp"

#include <fmt/format.h>

#include <numeric>

#include "kernels/formula/instruction.hpp"
#include "tests/formula/evaluate.hpp"
#include "tests/support/catch.hpp"

namespace kinemesh::test {
namespace {

/// The sum over k of the pattern, in which {0} stands for k.
std::string series(const std::string& pattern, int count) {
  std::string text = "0";
  for (int k = 1; k <= count; ++k) text += "+" + fmt::format(fmt::runtime(pattern), k);
  return text;
}

TEST_CASE("Functions agree with the standard library") {
  constexpr double x = 0.3;
  constexpr double y = -1.7;
  const auto [text, value] =
      GENERATE(table<std::string, double>({{"abs(y)", 1.7},
                                           {"sign(x) - sign(y) + sign(x - x)", 2},
                                           {"floor(y)", -2},
                                           {"sqrt(x)", std::sqrt(x)},
                                           {"exp(x)", std::exp(x)},
                                           {"log(x)", std::log(x)},
                                           {"log10(x)", std::log10(x)},
                                           {"erf(x)", std::erf(x)},
                                           {"erfc(x)", std::erfc(x)},
                                           {"sin(x)", std::sin(x)},
                                           {"cos(x)", std::cos(x)},
                                           {"tan(x)", std::tan(x)},
                                           {"asin(x)", std::asin(x)},
                                           {"acos(x)", std::acos(x)},
                                           {"atan(x)", std::atan(x)},
                                           {"sinh(x)", std::sinh(x)},
                                           {"cosh(x)", std::cosh(x)},
                                           {"tanh(x)", std::tanh(x)},
                                           {"sech(x)", 1 / std::cosh(x)},
                                           {"asinh(x)", std::asinh(x)},
                                           {"acosh(-y)", std::acosh(-y)},
                                           {"atanh(x)", std::atanh(x)},
                                           {"pow(x, y)", std::pow(x, y)},
                                           {"y^-7", std::pow(y, -7)},
                                           {"x^-0.5", std::pow(x, -0.5)},
                                           {"hypot(x, y)", std::hypot(x, y)},
                                           {"atan2(x, y)", std::atan2(x, y)}}));
  CAPTURE(text);
  CHECK(value_at(of_xy(text), x, y) == Approx(value).epsilon(1e-14));
  CHECK(folded(text, x, y) == Approx(value).epsilon(1e-14));
}

TEST_CASE("A NaN is dropped only by the branch not taken") {
  CHECK(value_at(of_xy("if(x > 0, log(x), 2)"), -1) == 2);
  CHECK(value_at(of_xy("if(x < 0, 2, log(x))"), -1) == 2);
  for (const char* text : {"min(log(x), y)", "min(y, log(x))", "max(log(x), 1)", "max(1, log(x))",
                           "sign(log(x))", "if(log(x), 1, 2)"}) {
    CAPTURE(text);
    CHECK(std::isnan(value_at(of_xy(text), -1)));
    CHECK(std::isnan(folded(text, -1)));
  }
}

TEST_CASE("Each name reads its own component, and only the box is written") {
  const Extent extent{131, 4};
  const auto counting_from = [&](double first, int components) {
    std::vector<double> values(extent.count() * components);
    std::iota(values.begin(), values.end(), first);
    return upload("input", extent, values);
  };
  const auto count = static_cast<double>(extent.count());
  const Array<> mesh = counting_from(0, 2);
  const Array<> fields = counting_from(2 * count, 2);
  const Array<> gradients = counting_from(4 * count, 4);
  const Array<> hessians = counting_from(8 * count, 6);
  std::vector<Expression> outputs;
  for (const char* name : {"x", "y", "u", "v", "u_x", "u_y", "v_x", "v_y", "u_xx", "u_xy", "u_yy",
                           "v_xx", "v_xy", "v_yy"}) {
    outputs.push_back(Expression::variable(name) + Expression::variable("t"));
  }
  const Array<> results("results", extent, 14);
  Program(outputs, {"u", "v"})
      .evaluate(mesh.inner(), {0.5, mesh, fields, gradients, hessians}, results);

  std::vector<double> expected(results.values().count());
  for (std::size_t n = 0; n < expected.size(); ++n) {
    const int i = n % extent.nx();
    const int j = n / extent.nx() % extent.ny();
    if (i > 0 && i < extent.nx() - 1 && j > 0 && j < extent.ny() - 1) expected[n] = n + 0.5;
  }
  CHECK(download(results) == expected);
}

TEST_CASE("Outputs may be constants, copies, repeats and parts of one another") {
  const Expression product = of_xy("x*y");
  CHECK(evaluated({7, of_xy("y"), product + 1, product, product, product * product}, {2}, {3}) ==
        std::vector<double>{7, 3, 7, 6, 6, 36});
  CHECK(Program(std::vector<Expression>{}).instruction_count() == 0);
}

TEST_CASE("Nothing is computed needlessly") {
  CHECK(Program({of_xy("1*x^1/1 + 0*sin(y) + (2 + 3)")}).instruction_count() == 1);
  CHECK(Program({of_xy("sin(x*y) + 1"), of_xy("sin(y*x) + 2")}).instruction_count() == 4);
}

TEST_CASE("A program tells which derivatives it reads, and survives a move") {
  Program program({Expression::variable("u_xy")}, {"u"});
  CHECK(program.reads_hessians());
  CHECK_FALSE(program.reads_gradients());
  program = Program({Expression::variable("u_y")}, {"u"});
  CHECK_FALSE(program.reads_hessians());
  CHECK(program.reads_gradients());
  const Array<> gradients = upload("gradients", {1, 1}, std::vector<double>{1, 2});
  const Array<> result("result", {1, 1});
  program.evaluate(result.nodes(), {0, {}, {}, gradients}, result);
  CHECK(download(result).front() == 2);
}

TEST_CASE("Registers are reused") {
  SECTION("in a long series and its derivative") {
    const std::string text = series("sin({0}*x)/{0}", 5000);
    const Expression sum = of_xy(text);
    const std::vector<double> values = evaluated({sum, sum.derivative("x")}, {0.3}, {0});
    CHECK(values[0] == Approx(folded(text, 0.3)));
    CHECK(values[1] == Approx(folded(series("cos({0}*x)", 5000), 0.3)));
  }
  SECTION("in deep brackets") {
    std::string text = "x";
    for (int k = 1; k < deepest_nesting - 1; ++k) text = fmt::format("sin(x+{})-({})", k, text);
    CHECK(value_at(of_xy(text), 0.3) == Approx(folded(text, 0.3)));
  }
  SECTION("but can run out") {
    const std::string text = fmt::format("({})*({})", series("sin(x+{0})", 2 * register_count),
                                         series("cos(x+{0})", 2 * register_count));
    CHECK_THROWS_AS(Program({of_xy(text)}), InputError);
  }
}

}  // namespace
}  // namespace kinemesh::test
