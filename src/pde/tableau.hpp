// Two L-stable Runge-Kutta methods of order three, with three implicit stages each. Stage 0 is the
// start of the step, and the last is its result.
#pragma once

#include <array>

namespace kinemesh {

struct Tableau {
  static constexpr int stages = 4;
  static constexpr double gamma = 0.43586652150845900;
  using Weights = std::array<double, stages>;

  Weights c;
  std::array<Weights, stages> a;
  Weights lower;   ///< the last stage's weights, less those of a method of order two
  Weights higher;  ///< those of a method of order four, less the last stage's

  constexpr bool reads_first_rate() const { return a[1][0] != 0; }

  /// What a stage makes of t^power, for t from 0 to 1, by integrating its derivative.
  constexpr double integrated(int stage, int power) const {
    double sum = 0;
    for (int k = 0; k < stages; ++k) {
      double derivative = power;
      for (int n = 1; n < power; ++n) derivative *= c[k];
      sum += a[stage][k] * derivative;
    }
    return power == 0 ? 1 : sum;
  }
};

/// Alexander's (1977). It needs no rate at the start, which a term that is not smooth may lack.
inline constexpr Tableau sdirk3 = [] {
  constexpr double g = Tableau::gamma;
  constexpr double first = -(6 * g * g - 16 * g + 1) / 4;
  constexpr double second = (6 * g * g - 20 * g + 5) / 4;
  return Tableau{{0, g, (1 + g) / 2, 1},
                 {{{}, {0, g}, {0, (1 - g) / 2, g}, {0, first, second, g}}},
                 {0, first - g / (1 - g), second - (1 - 2 * g) / (1 - g), g},
                 {}};
}();

/// Alexander's (2003), whose stages are of order two and embed a method of order four. The method
/// of order two is bounded for stiff components, and errs about as much as that of sdirk3.
inline constexpr Tableau esdirk34{
    {0, 2 * Tableau::gamma, 0.4682387448518444, 1},
    {{{},
      {Tableau::gamma, Tableau::gamma},
      {0.1407377747247062, -0.1083655513813208, Tableau::gamma},
      {0.1023994006199110, -0.3768784522555561, 0.8386125301271861, Tableau::gamma}}},
    {0.3491517122975574, 0.8402351748134547, -0.8592692997042848, -0.3301175874067273},
    {0.0546254972404139, 0.4942088936259947, -0.2219344997350644, -0.3268998911313441}};

}  // namespace kinemesh
