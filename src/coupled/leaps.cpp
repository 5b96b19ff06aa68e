#include "coupled/leaps.hpp"

#include <cmath>

#include "formula/sharp.hpp"

namespace kinemesh::coupled {

Leaps::Leaps(const Model& model) {
  for (int c = 0; c < static_cast<int>(model.unknowns.size()); ++c) {
    const Unknown& unknown = model.unknowns[c];
    if (!unknown.has_plain_rate()) continue;
    if (const auto source =
            unless_polynomial(unknown.terms.source().expression, unknown.name, model.names))
      sources_.push_back({c, ScalarProgram(*source, model.names)});
  }
}

void Leaps::start_from(double time, const Profile<double>& state, double tolerance,
                       const Column<double>& units) {
  if (sources_.empty()) return;
  start_ = state.fields;
  margins_.assign(start_.size(), {});
  for (const Source& source : sources_) {
    const int c = source.unknown;
    for (std::size_t n = 0; n < state.x.size(); ++n) {
      const auto is_clear = [&](double reach) {
        return on_way(
                   source.program.code(), {state.x[n], state.y.empty() ? 0 : state.y[n]}, time,
                   [&](int field) { return start_[field][n]; }, c, start_[c][n] - reach,
                   start_[c][n] + reach)
            .is_bounded();
      };
      const double usual = tolerance * units[c];
      double margin = usual;
      while (margin > 1e-15 * units[c] && !is_clear(100 * margin)) margin /= 2;
      margins_[c].push_back(margin > 1e-15 * units[c] ? margin : usual);
    }
  }
}

bool Leaps::lead_to(double time, const Points<double>& nodes, const Column<double>& units) const {
  if (start_.empty()) return false;
  for (const auto& [c, program] : sources_) {
    for (int n = 0; n < nodes.count(); ++n) {
      const auto source = [&, unknown = c, code = program.code()](double from, double to) {
        return on_way(
            code, {nodes.x[n], nodes.y.empty() ? 0 : nodes.y[n]}, time,
            [&](int field) { return nodes.values[field][n]; }, unknown, from, to);
      };
      const double from = start_[c][n];
      const double to = nodes.values[c][n];
      if (std::abs(to - from) < 1e-12 * units[c]) continue;
      const double doubt = source(from, to).doubt;
      if (doubt > 0 && doubt > 10 * (source(from, from).magnitude() + source(to, to).magnitude()))
        return true;
    }
  }
  return false;
}

}  // namespace kinemesh::coupled
