#pragma once

#include <optional>
#include <string>
#include <vector>

#include "driver/run_context.hpp"
#include "formula/scalar_program.hpp"

namespace kinemesh {

/// The sources that may jump with their own field. One that drives the field to its jump from both
/// sides leaves no step a solution.
class Switches {
 public:
  explicit Switches(const RunContext& run);

  bool exist() const { return !sources_.empty(); }

  /// Learns the fields' ranges.
  void watch(const Snapshot& now);

  /// Throws Failure if a free node sits on such a jump.
  void check(const Snapshot& now) const;

 private:
  struct Source {
    int unknown;
    ScalarProgram program;
    double range = 0;  ///< of the field, the widest seen
  };

  bool holds_node(const Source& source, const Snapshot& now, std::size_t node) const;

  const Problem& problem_;
  std::vector<Source> sources_;
};

/// For a run that has stalled: the message, if a diffusion jumps at a value within a field's range.
std::optional<std::string> explain_switched_diffusion(const Snapshot& last, const Problem& problem);

}  // namespace kinemesh
