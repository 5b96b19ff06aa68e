// The subcommands, each in the file of its name. docs/command.md describes them.
#pragma once

#include <array>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "kernels/halo/ranks.hpp"

namespace kinemesh::cli {

enum class ExitStatus : int { done = 0, bad_input = 2, failed = 3, interrupted = 130 };

struct CaseOptions {
  std::string file;
  std::vector<std::string> overrides;  ///< each KEY=VALUE
};

struct RunOptions {
  CaseOptions input;
  std::optional<std::string> output;
  int threads = 0;  ///< 0 leaves the choice to OpenMP
  bool json = false;
  bool quiet = false;
  bool resume = false;
};

struct PlotOptions {
  std::string result;
  std::optional<std::string> output;
  std::optional<std::string> field;
  std::optional<double> time;
  std::optional<std::array<double, 4>> window;
};

struct ExportOptions {
  std::string result;
  std::optional<std::string> output;
  std::optional<double> time;
};

/// All ranks take part in these two.
ExitStatus run_command(const RunOptions& options, const std::shared_ptr<Ranks>& ranks);
void check_command(const CaseOptions& options, const std::shared_ptr<Ranks>& ranks);

void plot_command(const PlotOptions& options);
void export_command(const ExportOptions& options);
void info_command();

}  // namespace kinemesh::cli
