#include "cli/summary_text.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>
#include <string_view>
#include <vector>

#include "io/result/xdmf.hpp"

namespace kinemesh::cli {
namespace {

std::string row(std::string_view label, std::string_view text) {
  return fmt::format("  {:<14} {}\n", label, text);
}

std::string headline(const Summary& summary) {
  std::string text = summary.status;
  if (summary.time) text += fmt::format(" at t = {:g}", *summary.time);
  text += fmt::format(" after {} step{}", summary.steps, summary.steps == 1 ? "" : "s");
  if (summary.rejected_steps > 0) text += fmt::format(" ({} rejected)", summary.rejected_steps);
  return text + "\n";
}

std::string describe(const SolutionError& error) {
  return fmt::format("{}: L2 {:.2e}, max {:.2e}; L2 over the run {:.2e}", error.field, error.l2,
                     error.max, error.integrated_l2);
}

std::string describe(const EstimatedError& error, bool is_trusted) {
  if (std::isnan(error.l2)) return error.field + ": unknown";
  return fmt::format("{}: L2 {:.2e}; at most {:.2g} of its range{}", error.field, error.l2,
                     error.largest_relative, is_trusted ? "" : "; not to be trusted");
}

std::string describe(const std::vector<AttemptSummary>& attempts) {
  const auto [nx, ny] = attempts.back().nodes;
  return fmt::format("order {} on {} nodes{}", attempts.back().order,
                     ny == 1 ? fmt::format("{}", nx) : fmt::format("{} x {}", nx, ny),
                     attempts.size() > 1 ? fmt::format(", in attempt {}", attempts.size()) : "");
}

std::string describe(const InterpolationError& error) {
  std::string text = fmt::format("{}: L2 error {:.2e}; on the uniform mesh {:.2e}", error.field,
                                 error.adapted, error.uniform);
  if (error.adapted > 0) text += fmt::format("; gain {:.1f}", error.uniform / error.adapted);
  return text;
}

std::string describe(const Quality& quality) {
  if (quality.neighbour_ratio) {
    return fmt::format(
        "smallest cell {:.3g} of the mean, equidistribution {:.3g}, neighbour ratio {:.3g}",
        quality.min_jacobian, quality.equidistribution, *quality.neighbour_ratio);
  }
  return fmt::format("smallest Jacobian {:.3g}, equidistribution {:.3g}, alignment {:.3g}",
                     quality.min_jacobian, quality.equidistribution, quality.alignment);
}

std::string describe(const Sampling& sampling) {
  const std::string error = std::isnan(sampling.standard_error)
                                ? "unknown"
                                : fmt::format("at most {:.2g} of a cell", sampling.standard_error);
  return fmt::format("{:.3g} paths of {:.3g} substeps; standard error {}", sampling.paths,
                     sampling.substeps / sampling.paths, error);
}

std::string time_spent(const Summary& summary) {
  std::vector<std::string> shares;
  for (const auto& [part, seconds] : summary.seconds_in) {
    if (seconds <= 0) continue;
    shares.push_back(fmt::format("{} {:.0f} %", part, 100 * seconds / summary.seconds));
  }
  const std::string ranks = summary.ranks > 1 ? fmt::format(" on {} ranks", summary.ranks) : "";
  return fmt::format("{:.2f} s{}{}{}", summary.seconds, ranks, shares.empty() ? "" : ": ",
                     fmt::join(shares, ", "));
}

}  // namespace

std::string summary_text(const Summary& summary, const std::string& result) {
  std::string text = headline(summary);
  for (const auto& [field, lowest, highest, integral] : summary.fields) {
    text += row("field", fmt::format("{}: from {:.6g} to {:.6g}; integral {:.6g}", field,
                                     lowest + 0.0, highest, integral));
  }
  for (const auto& [name, value] : summary.series)
    text += row("series", fmt::format("{}: {:.6g} at the end", name, value));
  for (const SolutionError& error : summary.errors) text += row("error", describe(error));
  for (const EstimatedError& error : summary.estimated_errors)
    text += row("estimate", describe(error, summary.estimate_is_trusted));
  if (summary.order > 0) text += row("scheme", describe(summary.attempts));
  for (const InterpolationError& error : summary.interpolation_errors) {
    text += row("interpolation", describe(error));
  }
  text += row("mesh quality", describe(summary.quality));
  if (summary.sampling.paths > 0) text += row("sampling", describe(summary.sampling));
  text += row("time", time_spent(summary));
  if (!result.empty()) {
    text += row("result", fmt::format("{}; for ParaView {}", result, xdmf_beside(result).string()));
  }
  for (const std::string& note : summary.notes) text += row("note", note);
  return text;
}

std::string failure_text(const Summary& summary) {
  return summary.message.empty() ? summary.status : summary.status + ": " + summary.message;
}

}  // namespace kinemesh::cli
