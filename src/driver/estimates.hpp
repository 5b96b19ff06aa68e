#pragma once

#include <optional>
#include <string>
#include <vector>

#include "driver/run_context.hpp"

namespace kinemesh {

/// The estimated error of the unknowns, at the nodes of some mesh.
struct ErrorField {
  ConstField mesh;
  ConstField error;
  bool is_sound = true;  ///< whether the mesh has suited the formulas that found it
};

/// Measures the estimated errors for the run's summary, and warns where they are large or cannot be
/// trusted.
class Estimates {
 public:
  explicit Estimates(RunContext& run);

  /// Warns that no estimate can be trusted from this time on.
  void distrust(double time, const std::string& cause);

  /// At an output. Without a field, the errors are unknown. At a stop, `explosions` are those of
  /// Resolution: the error of such an unknown is that of the stop's time.
  void take(double time, const std::optional<ErrorField>& field, const std::vector<Scale>& scales,
            const std::vector<double>& explosions = {});
  /// The same for a last state between two outputs, which counts towards nothing.
  void measure(const std::optional<ErrorField>& field, const std::vector<Scale>& scales);

  /// Of all outputs, at the end of the run. Returns whether an error is large.
  bool judge();
  /// Of what judge() has found.
  void warn() const;

  void keep(Checkpoint& checkpoint);

 private:
  struct Finding {
    double time = 0;
    double size = 0;
    double range = 1;
    std::string place{};

    double share() const { return size / range; }
    void keep(Checkpoint& checkpoint) { checkpoint.keep(time, size, range, place); }
  };

  /// The largest error of one unknown over the outputs. The faint tail before a late pulse is
  /// measured by a range that is only known at the end.
  class Worst {
   public:
    void add(Finding finding);
    Finding found() const;
    void keep(Checkpoint& checkpoint) { checkpoint.keep(by_decades_, last_range_); }

   private:
    std::vector<Finding> by_decades_;  ///< of the range
    double last_range_ = 0;
  };

  void judge_timing(double time, double shift, EstimatedError& error);
  std::string when(double time) const;
  std::string remedy() const;

  RunContext& run_;
  const Problem& problem_;
  std::vector<int> fields_;  ///< the unknowns that are saved
  std::vector<Worst> means_;
  std::vector<Worst> peaks_;
  std::string verdict_;  ///< on the first unknown whose error is large
  Array<> areas_;
};

}  // namespace kinemesh
