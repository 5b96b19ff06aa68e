#include "driver/runaway.hpp"

#include <fmt/format.h>

#include <cmath>

#include "formula/scalar_program.hpp"
#include "formula/sharp.hpp"
#include "kernels/halo/ranks.hpp"

namespace kinemesh {
namespace {

/// The node at which an unknown's source feeds itself fastest.
struct Feedback {
  double rate = 0;
  std::size_t node = 0;
};

Feedback strongest_feedback(const Snapshot& state, const Expression& rate,
                            const std::vector<std::string>& names) {
  const ScalarProgram program(rate, names);
  Feedback strongest;
  for (std::size_t n = 0; n < state.x.size(); ++n) {
    const double value = run(program.code(), state.x[n], state.y.empty() ? 0 : state.y[n],
                             state.time, [&](int c) { return state.fields[c].second[n]; });
    if (std::isfinite(value) && value > strongest.rate) strongest = {value, n};
  }
  return strongest;
}

}  // namespace

std::optional<std::string> explain_runaway(const Snapshot& last, const RunContext& run) {
  const Problem& problem = run.problem;
  const double elapsed = last.time - problem.time->start;
  for (std::size_t c = 0; c < problem.unknowns.size(); ++c) {
    const Unknown& unknown = problem.unknowns[c];
    const Expression source = without_gradients(unknown.terms.source().expression, run.names);
    const Expression slope = source.derivative(unknown.name);
    // In a stiff reaction the slope is large too, but there the source does not speed itself up.
    const Expression speeds_up = call(Operation::less, 0, source * slope.derivative(unknown.name));
    const auto [rate, node] = strongest_feedback(last, speeds_up * slope, run.names);
    const double fastest = over_ranks<Max>(last.nodes, rate);
    if (!(fastest * elapsed > 1e4)) continue;
    const std::string message = fmt::format(
        "{}: the source runs away at t = {:.6g}, {}; {} has reached {:.3g} there, and has no "
        "solution beyond; try an earlier time.end",
        unknown.terms.source().origin, last.time, last.position(node), unknown.name,
        last.fields[c].second[node]);
    return text_of_largest(last.nodes, rate, message);
  }
  return std::nullopt;
}

}  // namespace kinemesh
