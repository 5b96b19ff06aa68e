#include "pde/newton/sharp_sources.hpp"

#include "formula/sharp.hpp"
#include "kernels/pde/sharp_sources.hpp"

namespace kinemesh {

SharpSources::SharpSources(const PdeSystem& system) {
  const std::vector<Unknown>& unknowns = system.unknowns;
  const std::vector<std::string>& field_names = system.field_names;
  const Extent nodes = system.nodes;
  for (int c = 0; c < static_cast<int>(unknowns.size()); ++c) {
    const Unknown& unknown = unknowns[c];
    if (!unknown.has_plain_rate()) continue;
    if (const auto source =
            unless_polynomial(unknown.terms.source().expression, unknown.name, field_names))
      sources_.push_back({c, Program({*source}, field_names), {"sharp_sources::before", nodes}});
  }
  if (!sources_.empty()) held_ = Array<>("sharp_sources::held", nodes);
}

void SharpSources::remember(ConstField fields) {
  for (const Source& source : sources_) kernels::copy(fields.slice(source.unknown), source.before);
}

bool SharpSources::hold_back(double time, double weight, ConstField mesh,
                             const std::vector<Scale>& scales, Field fields) {
  bool holds = false;
  for (const Source& source : sources_) {
    const double negligible = scales[source.unknown].allowance(1e-9);
    kernels::hold_back({source.program.code(), source.unknown, time, weight, negligible}, mesh,
                       source.before, fields, held_);
    holds = kernels::bounds(held_).highest > negligible || holds;
  }
  return holds;
}

}  // namespace kinemesh
