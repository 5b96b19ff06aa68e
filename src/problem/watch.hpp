// What a run is to show of its fields, beyond their values at the nodes.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "problem/fields.hpp"

namespace kinemesh {

/// One number that is taken from a formula of the fields.
struct Gauge {
  enum Kind { integral, maximum, minimum, probe };

  Kind kind;
  Expression of;
  Vector place{};  ///< of a probe
};

/// The variable that stands for a gauge's reading.
inline std::string gauge_name(std::size_t number) { return "gauge " + std::to_string(number); }

struct Watch {
  /// Defined names that are needed at the nodes, each after those whose derivatives it reads.
  std::vector<Definition> derived;
  std::vector<std::string> saved;  ///< the defined names that each output holds
  std::vector<Gauge> gauges;
  std::vector<Definition> series;  ///< formulas of t and the gauges
  std::optional<Definition> stop;  ///< a condition on the same, with its text as the name

  bool reads_each_step() const { return !series.empty() || stop; }
};

}  // namespace kinemesh
