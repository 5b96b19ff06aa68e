// A run with no time: the mesh is adapted to given fields.
#include <fmt/format.h>

#include "driver/alternating/alternating.hpp"
#include "monitor/monitor.hpp"

namespace kinemesh {
namespace {

/// Whether the adapted mesh interpolates worse, in the mean over the fields that draw it.
bool loses(const std::vector<Misfit>& adapted, const std::vector<Misfit>& uniform,
           const Problem& problem) {
  double excess = 0;
  for (int c = 0; c < static_cast<int>(adapted.size()); ++c) {
    const auto [error, rounding] = adapted[c];
    // Samples that lie on the first mesh's nodes fit it exactly, whatever they stand for.
    const bool is_biased = std::holds_alternative<SharedSamples>(problem.givens[c].values) &&
                           uniform[c].error <= rounding;
    if (problem.monitor.watches(c) && error > rounding && !is_biased)
      excess += error / std::max(uniform[c].error, rounding) - 1;
  }
  return excess > 1e-9;
}

void conclude(const Adaptation& adaptation, RunContext& run) {
  Summary& summary = run.summary;
  if (adaptation.end == Adaptation::End::steady) {
    summary.status = "converged";
  } else if (adaptation.end == Adaptation::End::interrupted) {
    summary.status = "interrupted";
  } else {
    summary.status = adaptation.end == Adaptation::End::stalled ? "stalled" : "not converged";
    summary.message = explain(adaptation, run.problem);
  }
  if (run.problem.method().has_key("subdomains") &&
      run.problem.mover.sampling.subdomains != std::array{1, 1}) {
    summary.notes.emplace_back(
        "the steady mesh was found on a single domain; subdomains and paths serve steps in [time]");
  }
  if (adaptation.widening > 1) summary.notes.push_back(explain_widening(adaptation));
  if (adaptation.reach < 1) summary.notes.push_back(explain_reach(adaptation));
  if (adaptation.tremble > 0) {
    summary.notes.push_back(fmt::format(
        "the nodes kept trembling by {:.1g} of a cell, as they do at a jump or on rough data; {}",
        adaptation.tremble,
        adaptation.holds_monitor ? "the mesh is steady for the mean of the last monitors"
                                 : "they were left there"));
  }
}

}  // namespace

std::vector<Misfit> FirstMesh::misfits() const {
  return misfits_of(domain_, at_start_, time_, mesh(),
                    run_.problem.grid ? parameters() : ConstField());
}

void FirstMesh::finish(const MonitorSettings& monitor) {
  const Array<> values("fields", domain_.nodes, at_start_.count());
  at_start_.evaluate(time_, mesh(), values, parameters());
  const State state{time_, mesh(), values, parameters()};
  const Array<> tensor("monitor", domain_.nodes, tensor_entries(domain_.nodes));
  make_monitor({monitor, domain_, run_.names})->evaluate(state, tensor);
  report(tensor);
  run_.save(snapshot_of(state, run_));
}

void adapt(RunContext& run, std::unique_ptr<FirstMesh> mesh) {
  const Profiled region("adapt");
  const std::vector<Misfit> uniform = mesh->misfits();
  std::vector<Misfit> adapted;
  MonitorSettings monitor = run.problem.monitor;
  Adaptation adaptation;
  while (true) {
    adaptation = mesh->adapt(monitor);
    run.summary.adaptation_steps += adaptation.steps;
    adapted = mesh->misfits();
    const bool retry = monitor.safeguard && monitor.beta > 0 &&
                       adaptation.end == Adaptation::End::steady &&
                       loses(adapted, uniform, run.problem);
    if (!retry) break;
    monitor.beta = monitor.beta > 0.1 ? monitor.beta / 3 : 0;
  }
  if (monitor.beta != run.problem.monitor.beta) {
    run.summary.notes.push_back(
        fmt::format("beta was lowered to {:.2g}, since more interpolates worse than a uniform mesh",
                    monitor.beta));
  }
  conclude(adaptation, run);
  run.summary.steps = run.summary.adaptation_steps;
  for (std::size_t c = 0; c < adapted.size(); ++c) {
    run.summary.interpolation_errors.push_back({run.names[c], adapted[c].error, uniform[c].error});
  }
  mesh->finish(monitor);
}

}  // namespace kinemesh
