#pragma once

#include <optional>

#include "grid/resampler.hpp"
#include "problem/monitor_settings.hpp"

namespace kinemesh {

enum class Job { adapt, evolve };

/// The passes that suit a moved mesh of this size.
Triple default_passes(Extent nodes, Job job);

/// Smooths a monitor as passes of the 1-2-1 filter do, Huang (22). Many passes are replaced by a
/// few on a coarser grid, with the same variance, so the cost does not grow with their number.
class Smoother {
 public:
  Smoother(Extent nodes, Triple passes, int components = tensor_components);
  /// With the weighted mean before the passes, if the settings have one.
  Smoother(Extent nodes, const Smoothing& smoothing, int components = tensor_components);

  /// In place. The ghosts of the result are not to be used.
  void apply(Field monitor) const;

 private:
  void filter(Field monitor) const;

  int passes_ = 0;
  Triple weights_{};
  Array<> scratch_;
  Array<> coarse_;
  std::optional<Resampler> mean_;
  std::optional<Resampler> to_coarse_;
  std::optional<Resampler> to_fine_;
};

}  // namespace kinemesh
