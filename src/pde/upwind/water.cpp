#include "pde/upwind/water.hpp"

#include <algorithm>
#include <cmath>

#include "kernels/halo/halo.hpp"

namespace kinemesh {

Water::Water(const WaveSystem& waves, const PdeSystem& system, const GivenFields& givens)
    : members_(waves.unknowns),
      depth_(waves.depth.value()),
      origin_(system.unknowns[depth_].origin),
      is_liquid_(waves.sound_is_of_depth),
      bed_(waves.bed),
      givens_(&givens),
      ground_("water::ground", system.nodes),
      marks_("water::marks", system.nodes) {
  if (!bed_) return;
  given_values_ = Array<>("water::givens", system.nodes, givens.count());
  lakes_ = Array<>("water::lakes", system.nodes, kernels::level_components);
  levels_ = Array<>("water::levels", system.nodes, kernels::level_components);
}

double Water::gravity() const {
  double largest = 0;
  for (const Vector& part : bed_ ? bed_->gravity : std::vector<Vector>())
    largest = std::max(largest, std::hypot(part.x, part.y));
  return largest;
}

void Water::lay_bed(double time, ConstField mesh) {
  if (!bed_) return;
  givens_->evaluate(time, mesh, given_values_);
  kernels::scale(bed_->factor, given_values_.slice(bed_->given), ground_);
  kernels::fill_ghosts(ground_);
  relief_ = kernels::bounds(ground_).magnitude();
  bed_time_ = time;
}

void Water::find_levels(ConstField unknowns) {
  if (!bed_) return;
  const Field flow = levels_.slice(0);  // free until they are found
  kernels::fill(0, flow);
  for (const int c : members_) {
    if (c != depth_) kernels::add_magnitudes(unknowns.slice(c), flow);
  }
  kernels::find_lakes(unknowns.slice(depth_), flow, ground_, dry(), gravity(), lakes_);
  kernels::fill_ghosts(lakes_);
  kernels::find_levels(unknowns.slice(depth_), ground_, dry(), lakes_, levels_);
  kernels::fill_ghosts(levels_);
  level_time_ = bed_time_;
}

void Water::renew_levels(ConstField unknowns) {
  if (!bed_) return;
  kernels::renew_levels(unknowns.slice(depth_), ground_, dry(), levels_);
  level_time_ = bed_time_;
}

// A bed that rises in time lifts the water on it, so the level is kept over the earlier one.
void Water::move_to(double time, ConstField mesh, Field unknowns) {
  if (!bed_) return;
  lay_bed(givens_->change_in_time() ? level_time_ : time, mesh);
  kernels::fill_to_levels(levels_, ground_, unknowns.slice(depth_));
  if (bed_time_ != time) lay_bed(time, mesh);
}

void Water::add_bed(const kernels::Crossing& crossing, ConstField means, Field rises,
                    Field jumps) const {
  kernels::find_rises(crossing, ground_, levels_, rises);
  for (int n = 0; n < static_cast<int>(members_.size()); ++n) {
    const Field own = jumps.slice(kernels::jump_components * n, kernels::jump_components);
    if (members_[n] == depth_) {
      kernels::add_rise_to_depth(crossing, rises, own);
    } else {
      kernels::add_push_of_bed(crossing, rises, means.slice(depth_), bed_.value().gravity[n], own);
    }
  }
}

bool Water::mark(ConstField unknowns, ConstField new_unknowns, ConstField soundnesses) {
  return kernels::mark_drained(unknowns.slice(depth_), new_unknowns.slice(depth_), soundnesses,
                               1e-5 * dry(), marks_);
}

bool Water::choose_rough_faces(const kernels::Crossing& crossing, ConstField unknowns,
                               Field choice) const {
  return kernels::choose_rough_faces(crossing, unknowns.slice(depth_), ground_, marks_, choice);
}

bool Water::is_sound(ConstField unknowns) const {
  return kernels::bounds(unknowns.slice(depth_)).lowest >= -1e-3 * dry();
}

void Water::tidy(Field unknowns) const {
  kernels::clear_negative(unknowns.slice(depth_));
  // What rounding stirs up in still water would draw the nodes, since it is all that there is.
  const double noise = 1e-13 * (deepest_ + relief_) * std::sqrt(deepest_ * gravity());
  for (const int c : members_) {
    if (c != depth_)
      kernels::clear_where_dry(unknowns.slice(depth_), dry(), noise, unknowns.slice(c));
  }
}

void Water::restrain_films(Field unknowns) const {
  for (const int c : members_) {
    if (is_liquid_ && c != depth_)
      kernels::restrain_where_thin(unknowns.slice(depth_), 1e-3 * deepest_, unknowns.slice(c));
  }
}

void Water::check(const State& state) const {
  require(Allowed::not_negative, origin_, state, state.fields.slice(depth_), state.fields.nodes());
}

}  // namespace kinemesh
