// Interval arithmetic, and the integrals and landmarks that rest on it.
#include <fmt/format.h>

#include <random>

#include "formula/landmarks.hpp"
#include "formula/scalar_program.hpp"
#include "formula/summit.hpp"
#include "kernels/formula/quadrature.hpp"
#include "tests/formula/dice.hpp"
#include "tests/formula/evaluate.hpp"
#include "tests/support/catch.hpp"

namespace kinemesh::test {
namespace {

TEST_CASE("An enclosure holds every value of a random formula in its box") {
  Patterns all = smooth;
  all.insert(all.end(), kinked.begin(), kinked.end());
  all.insert(all.end(), {"floor(3*{0})", "sign({0})", "({0} <= {1})", "{0}/{1}", "tan({0})",
                         "sqrt(abs({0}))", "cosh({0})", "abs({0})^2.5", "atan2({0}, {1})"});
  Dice dice(all);
  for (int trial = 0; trial < 1000; ++trial) {
    const std::string text = dice.formula(3);
    const ScalarProgram program(of_xy(text));
    const std::vector<double> random = dice.points();
    const double reach = std::pow(10, -2 * std::abs(random[2]));
    const auto bounds = run<Enclosure>(program.code(), {random[0] - reach, random[0] + reach},
                                       {random[1] - reach, random[1] + reach}, 0);
    for (std::size_t n = 3; n + 1 < random.size(); n += 2) {
      const double value = run(program.code(), random[0] + reach * random[n],
                               random[1] + reach * random[n + 1], 0.0);
      if (!std::isfinite(value)) continue;
      CAPTURE(text, value, bounds.lowest, bounds.highest);
      const double rounding = 1e-12 * (1 + std::abs(value));
      REQUIRE_FALSE((value < bounds.lowest - rounding || value > bounds.highest + rounding));
    }
  }
}

TEST_CASE("Gauss's rules are exact up to their degree") {
  for (const int points : {1, 3, 4, 8}) {
    for (int degree = 0; degree < 2 * points; ++degree) {
      double sum = 0;
      for (int k = 0; k < points; ++k)
        sum += gauss_point(points, k).weight * std::pow(gauss_point(points, k).place, degree);
      CHECK(sum == Approx(1.0 / (degree + 1)).epsilon(1e-14));
    }
  }
}

TEST_CASE("The mean along a segment finds a feature of any width, anywhere") {
  std::mt19937 engine(12);
  for (const double width : {1e-2, 1e-4, 1e-7}) {
    const double place = std::uniform_real_distribution(0.2, 0.8)(engine);
    const std::string s = fmt::format("((x - {})/{})", place, width);
    for (const std::string& shape : {"exp(-" + s + "^2)/sqrt(pi)", "(abs" + s + " < 0.5)",
                                     "max(0, 1 - abs" + s + ")", "sech" + s + "^2/2"}) {
      CAPTURE(shape);
      const ScalarProgram program(of_xy(shape));
      CHECK(mean_along<8>(Integrand<>{program.code(), 0}, {0, 0}, {1, 0}, 1e-8) ==
            Approx(width).epsilon(1e-5));
    }
  }
}

TEST_CASE("Landmarks flank a short pulse, and a slow wave has none") {
  const auto marks_of = [](const std::string& text) {
    return landmarks_in({of_xy(text)}, "x", {0, 1}, 0.02);
  };
  CHECK(marks_of("y*sin(5*x)").empty());
  const std::vector<double> marks = marks_of("y*(x > 0.3)*(x < 0.3001)");
  REQUIRE(marks.size() >= 2);
  CHECK(marks.front() == Approx(0.3).epsilon(1e-9));
  CHECK(marks.back() == Approx(0.3001).epsilon(1e-9));
}

TEST_CASE("The summit of a narrow bell is found with its widths, and a pole has none") {
  std::mt19937 random(1);
  std::uniform_real_distribution<double> share(0.1, 0.9);
  Region region{{}, 0, 1};
  region.box.lower = {0, 0, 0};
  region.box.upper = {1, 1, 0};
  for (int trial = 0; trial < 50; ++trial) {
    const double width = std::pow(1e-8, share(random));
    const std::string distance = fmt::format("hypot(x - {}, y - {})", share(random), share(random));
    const Summit bell =
        summit_of(of_xy(fmt::format("-7*exp(-({}/{})^2)", distance, width)), region);
    CHECK(bell.height == Approx(7));
    for (const int axis : {0, 1}) CHECK(std::abs(std::log2(bell.shares.at(axis) / width)) < 1);
    CHECK(bell.shares[2] == 1);
    CHECK(summit_of(of_xy("1/" + distance), region).height == 0);
  }
}

}  // namespace
}  // namespace kinemesh::test
