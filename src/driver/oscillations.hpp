#pragma once

#include <cmath>
#include <string>
#include <vector>

#include "driver/run_context.hpp"
#include "pde/scale.hpp"

namespace kinemesh {

/// Notices when a field with a central flux zigzags from node to node, or far overshoots.
class Oscillations {
 public:
  explicit Oscillations(RunContext& run);

  /// Data that are rough from the start are no fault of the scheme.
  void begin(ConstField state);

  /// Warns, once, and returns whether a field zigzags. A provisional attempt throws Failure.
  bool inspect(double time, ConstField state, const std::vector<Scale>& scales) const;

  void keep(Checkpoint& checkpoint);

 private:
  struct Suspect {
    int component = 0;
    kernels::Interval possible{-HUGE_VAL, HUGE_VAL};  ///< the values of the true solution
    double first_zigzag = 0;
  };

  std::string remedy(const std::vector<int>& fields) const;

  RunContext& run_;
  std::vector<Suspect> suspects_;
};

}  // namespace kinemesh
