#include <fmt/format.h>

#include "cli/case_input.hpp"
#include "cli/commands.hpp"
#include "driver/run.hpp"
#include "kernels/core/runtime.hpp"

namespace kinemesh::cli {

void check_command(const CaseOptions& options, const std::shared_ptr<Ranks>& ranks) {
  const Runtime runtime(0, ranks.get());
  const Case input = read_case_and_warn(options, ranks);
  check_start(input.problem);
  if (is_first(ranks.get())) fmt::print("{}", input.settings);
}

}  // namespace kinemesh::cli
