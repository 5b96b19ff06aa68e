// Kernels of Anderson acceleration. The history is in single precision: it holds only differences.
#pragma once

#include "kernels/core/reducers.hpp"

namespace kinemesh::kernels {

inline constexpr int anderson_depth = 3;

/// Component anderson_depth * c + slot belongs to component c of the iterate.
struct History {
  FieldView<float> steps;
  FieldView<float> changes;  ///< of the residual over each step
};

struct HistoryProducts {
  Values<anderson_depth> with_change;  ///< of each change with the newest
  Values<anderson_depth> with_residual;
};

/// Turns the last residual, which waits in `slot`, into the change since then.
HistoryProducts record_change(const History& history, int slot, ConstField residual);

/// Turns the residual into the step damping * residual - sum of weight * (step + damping * change).
/// Both then wait in `slot`.
void mix(const History& history, const Values<anderson_depth>& weights, double damping, int slot,
         Field residual);

}  // namespace kinemesh::kernels
