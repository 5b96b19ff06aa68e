// Counts of what this thread has done, for reports.
#pragma once

#include <algorithm>

namespace kinemesh {

struct Tally {
  double krylov_iterations = 0;
  double exchanges = 0;    ///< rounds of messages between pairs of ranks
  double messages = 0;     ///< sent in them
  double bytes = 0;        ///< in those messages, and received in gatherings
  double collectives = 0;  ///< reductions and gatherings
  double array_bytes = 0;
  double most_array_bytes = 0;

  Tally restarted() const { return {0, 0, 0, 0, 0, array_bytes, array_bytes}; }

  void hold(double more_bytes) {
    array_bytes += more_bytes;
    most_array_bytes = std::max(most_array_bytes, array_bytes);
  }
};

inline Tally& tally() {
  thread_local Tally counts;
  return counts;
}

}  // namespace kinemesh
