#pragma once

#include <optional>
#include <vector>

#include "formula/evaluator.hpp"
#include "kernels/pde/upwind/depth.hpp"
#include "pde/device_terms.hpp"
#include "pde/given_fields.hpp"
#include "pde/scale.hpp"
#include "problem/waves.hpp"

namespace kinemesh {

/// The depth of a system, which may as well be a gas's density: where it is dry, and how it lies on
/// a bed under moving nodes.
///
/// In a lake, it is the level that the waves change and that a node keeps as it moves, so still
/// water stays still. Running water keeps its depth instead, and with that its exact amount.
class Water {
 public:
  Water(const WaveSystem& waves, const PdeSystem& system, const GivenFields& givens);

  int depth() const { return depth_; }
  bool has_bed() const { return bed_.has_value(); }

  /// The largest depth so far, by which dryness is judged.
  void measure(const std::vector<Scale>& scales) { deepest_ = scales[depth_].values.highest; }

  /// Takes the bed under these nodes.
  void lay_bed(double time, ConstField mesh);
  /// On that bed. The unknowns must have their ghosts.
  void find_levels(ConstField unknowns);
  /// For the same nodes as before, or else a move would not make up for what the faces have
  /// carried.
  void renew_levels(ConstField unknowns);
  /// The nodes have moved to this mesh since then, which gives them other depths.
  void move_to(double time, ConstField mesh, Field unknowns);

  /// To the jumps of all members. Also writes what kernels::find_rises() does.
  void add_bed(const kernels::Crossing& crossing, ConstField means, Field rises, Field jumps) const;

  void clear_marks() { kernels::fill(0, marks_); }
  bool mark(ConstField unknowns, ConstField new_unknowns, ConstField soundnesses);
  bool choose_rough_faces(const kernels::Crossing& crossing, ConstField unknowns,
                          Field choice) const;

  /// Whether the depth is nowhere negative by more than rounding.
  bool is_sound(ConstField unknowns) const;
  /// Leaves nothing on dry ground.
  void tidy(Field unknowns) const;

  /// Newton's method leaves errors that are far larger than all that a thin film holds.
  void restrain_films(Field unknowns) const;

  /// Throws InputError if the depth is negative.
  void check(const State& state) const;

 private:
  double dry() const { return 1e-10 * deepest_; }
  /// Zero without a bed.
  double gravity() const;

  std::vector<int> members_;
  int depth_;
  std::string origin_;  ///< of the depth
  bool is_liquid_;      ///< a gas, unlike that, may be far hotter where it is thin
  std::optional<Bed> bed_;
  const GivenFields* givens_;
  double deepest_ = 0;
  double relief_ = 0;      ///< the bed's largest magnitude
  double level_time_ = 0;  ///< at which the levels were found
  double bed_time_ = 0;
  Array<> given_values_;
  Array<> ground_;  ///< the bed in the depth's units, or zeros
  Array<> lakes_;
  Array<> levels_;
  Array<> marks_;
};

}  // namespace kinemesh
