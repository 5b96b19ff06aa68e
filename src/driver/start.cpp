#include "driver/start.hpp"

#include <Random123/philox.h>
#include <fmt/format.h>
#include <fmt/ranges.h>

#include "kernels/core/mirror.hpp"
#include "kernels/halo/halo.hpp"
#include "linear/dissection.hpp"
#include "problem/definitions.hpp"
#include "problem/equations.hpp"

namespace kinemesh {
namespace {

/// Even in (-1, 1). The nodes that are one point share theirs.
std::vector<double> noise_for(const Problem& problem, const std::string& name) {
  const Extent nodes = problem.domain.nodes;
  const int cut = problem.grid ? problem.grid->cut : 0;
  const auto word = [](int number) { return static_cast<std::uint32_t>(number); };
  const philox4x32_key_t key{
      {word(problem.time ? problem.time->seed : 0), word(noise_number(name))}};
  std::vector<double> values;
  for (int j = nodes.begin(1); j < nodes.end(1); ++j) {
    for (int i = 0; i < nodes.nx(); ++i) {
      const philox4x32_ctr_t place{{word(distinct_node(nodes, cut, i, j))}};
      const philox4x32_ctr_t bits = philox4x32(place, key);
      values.push_back((bits.v[0] + 0.5) * 0x1p-31 - 1);
    }
  }
  return values;
}

}  // namespace

void add_noise(const Problem& problem, ConstField mesh, Field fields) {
  const Extent nodes = mesh.extent();
  for (int c = 0; c < static_cast<int>(problem.unknowns.size()); ++c) {
    const std::optional<Formula>& start = problem.unknowns[c].noisy_initial;
    if (!start) continue;
    std::vector<std::string> names = problem.field_names();
    std::vector<double> values = download(fields);
    for (const std::string& name : start->expression.variables()) {
      if (!is_noise(name)) continue;
      names.push_back(name);
      for (const double value : noise_for(problem, name)) values.push_back(value);
    }
    const Array<> read = upload("start::noise", nodes, values);
    const State state{problem.start_time(), mesh, read};
    Evaluator({start->expression}, names, nodes).evaluate(state, fields.slice(c));
    require(Allowed::finite, start->origin, state, fields.slice(c), nodes.held());
    kernels::fill_ghosts(fields.slice(c));
  }
}

void meet_constraints(Settling& settling, RunContext& run) {
  const Problem& problem = run.problem;
  const double instant = 1e-24 * problem.time.value().first_interval();  // also in the least cell
  // A second pass knows the sizes of the fields that the first has found.
  for (int pass = 0; pass < 4; ++pass) {
    const std::optional<double> change = settling.relax(instant, false);
    if (change && *change < 1e-4) break;
    if (change) continue;
    settling.check();
    std::vector<std::string> names;
    std::string origin;
    for (const Unknown& unknown : problem.unknowns) {
      if (!unknown.is_algebraic) continue;
      if (!unknown.is_hidden) names.push_back(unknown.name);
      if (origin.empty()) origin = unknown.origin;
    }
    throw Failure(
        "not converged",
        fmt::format("{}: at the start no {} is found that meets the algebraic equations; "
                    "there may be none, or many, or `initial` may be too poor a guess{}",
                    origin, names.empty() ? "value" : fmt::to_string(fmt::join(names, ", ")),
                    advice_on_constraints(problem)));
  }
}

void settle_start(Settling& settling, RunContext& run) {
  constexpr int most_rounds = 6;
  meet_constraints(settling, run);
  const Problem& problem = run.problem;
  const bool adapts = problem.time.value().adapted_start && !problem.method().is(MethodInfo::still);
  for (int round = 0; adapts && round < most_rounds; ++round) {
    const double shift = settling.follow(1);
    meet_constraints(settling, run);
    if (shift < 0.05) break;
  }
}

}  // namespace kinemesh
