// A substep is a sweep along each axis, of second order by the terms of Lax and Wendroff. The axes
// take turns to go first.
#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "kernels/halo/halo.hpp"
#include "pde/upwind/other_terms.hpp"
#include "pde/upwind/substepper.hpp"

namespace kinemesh {
namespace {

constexpr int normal_components = kernels::face_sweep + 1;

class SweepingStepper final : public Substepper {
 public:
  explicit SweepingStepper(const StepperRequest& request)
      : Substepper(request),
        axes_(crossed_axes(trial_.extent())),
        means_(per_unknown("sweeps::means")),
        per_volumes_("sweeps::per_volumes", trial_.extent()),
        courant_rates_("sweeps::courant_rates", trial_.extent()),
        mesh_("sweeps::mesh", trial_.extent(), 2),
        faces_("sweeps::faces", trial_.extent(), 2 * normal_components) {
    for (Array<>& values : swept_) values = per_unknown("sweeps::unknowns");
    for (Array<>& volumes : grown_) volumes = Array<>("sweeps::volumes", trial_.extent());
    const State& start = request.start;
    check(start.time, start.mesh);
    // A sweep of next to no length only measures the speeds.
    set_out({start.time, 1, start.mesh, start.mesh});
    for (int axis = 0; axis < axes_; ++axis) {
      const Passage along = passage(axis, 0, start.time, 1e-300, unknowns());
      for (Fan& fan : fans_)
        accepted_courant_rate_ = std::max(accepted_courant_rate_, cross(fan, along, 0));
    }
  }

 private:
  void check_terms(const State& state) const override {
    for (const Fan& fan : fans_) fan.check(state, {state.time, state.mesh, state.fields});
  }

  /// At a shock it would shrink with no step, and elsewhere the Courant number keeps it near the
  /// error in space.
  ConstField estimate_error() override { return {}; }

  void begin_step() override {
    rate_ = accepted_courant_rate_;
    turns_ = std::llround(step_.start / step_.length) % 2 != 0;
    kernels::node_areas(step_.from, grown_[0]);
    if (!moving_) measure(0);
    for_each_water([&](Water& water) { water.lay_bed(step_.start, step_.from); });
  }

  void measure(double share) {
    kernels::blend_meshes(step_.from, step_.to, share, mesh_);
    for (int axis = 0; axis < axes_; ++axis)
      kernels::measure_normals(axis, mesh_, volumes_.geometry().velocity,
                               faces_.slice(normal_components * axis, normal_components));
  }

  /// To this share of the step: to the middle of a substep, or on from there.
  void move_water(double share, bool is_middle) {
    for_each_water([&](Water& water) {
      if (!water.has_bed() || !water_moves()) return;
      kernels::fill_ghosts(unknowns());
      is_middle ? water.find_levels(unknowns()) : water.renew_levels(unknowns());
      kernels::blend_meshes(step_.from, step_.to, share, mesh_);
      water.move_to(step_.start + share * step_.length, mesh_, unknowns());
      water.tidy(unknowns());
    });
  }

  Outcome substep(double from, double to) override {
    const double length = (to - from) * step_.length;
    const double middle = step_.start + 0.5 * (from + to) * step_.length;
    if (moving_) measure(0.5 * (from + to));
    move_water(0.5 * (from + to), true);
    walls_.choose_share(step_, to);
    courant_rate_ = 0;
    for (int n = 0; n < axes_; ++n) {
      const Passage along =
          passage(turns_ ? axes_ - 1 - n : n, n, middle, length, n == 0 ? unknowns() : swept_[0]);
      kernels::grow_volumes(along.crossing, grown_.at(n), grown_.at(n + 1));
      for (Fan& fan : fans_) {
        const Outcome outcome = sweep(fan, along, n);
        if (outcome == Outcome::too_long) move_water(from, false);
        if (outcome != Outcome::done) return outcome;
      }
    }
    std::swap(grown_[0], grown_.at(axes_));
    for (const Fan& fan : fans_) confine(fan, swept_.at(axes_ - 1));
    kernels::copy(swept_.at(axes_ - 1), unknowns());
    turns_ = !turns_;
    rate_ = courant_rate_;
    move_water(to, false);
    if (to < 1) return Outcome::done;
    impose_values(unknowns(), {0, side_count});
    kernels::fill_ghosts(unknowns());
    volumes_.place_at_end();
    enter_stage(step_.start + step_.length);
    return Outcome::done;
  }

  /// For the n-th sweep of a substep.
  Passage passage(int axis, int n, double time, double length, ConstField values) const {
    kernels::invert_volumes(axis, grown_.at(n), per_volumes_);
    return {{axis, faces_.slice(normal_components * axis, normal_components), per_volumes_, length},
            time,
            values,
            means_,
            {}};
  }

  /// Returns the Courant number of a step of unit length.
  double cross(Fan& fan, const Passage& along, int n) {
    fan.find_nodal_fluxes(trial_.nodes(), {along.time, {}, along.unknowns}, n);
    fan.cross(along, walls_);
    kernels::fill(0, courant_rates_);
    return kernels::add_courant_rates(along.crossing, fan.signals(), courant_rates_);
  }

  Outcome sweep(Fan& fan, const Passage& along, int n) {
    const Field result = swept_.at(n);
    double rate = 0;
    fan.settle([&] {
      rate = cross(fan, along, n);
      if (!(rate * along.crossing.length <= 1)) return false;
      apply(fan, along, n);
      return fan.mark({along.time, {}, along.unknowns}, result);
    });
    if (!std::isfinite(rate)) return fail(along);
    rate_ = courant_rate_ = std::max(courant_rate_, rate);
    if (rate * along.crossing.length > 1) return Outcome::too_long;
    if (fan.takes_care() && !fan.water().value().is_sound(result)) {
      rate_ = HUGE_VAL;
      return Outcome::too_long;
    }
    if (fan.water()) fan.water()->tidy(result);
    return Outcome::done;
  }

  void apply(const Fan& fan, const Passage& along, int n) const {
    const kernels::Crossing& crossing = along.crossing;
    const int low = 2 * crossing.axis;
    Halo{Halo::untouched}.fill_along(crossing.axis, fan.fluctuations());
    for (int m = 0; m < static_cast<int>(fan.members().size()); ++m) {
      const int c = fan.members()[m];
      kernels::close_fluctuations(crossing, rule_on(low, fan, c), rule_on(low + 1, fan, c),
                                  fan.nodal_flux(m, n), fan.fluctuations(m));
      kernels::apply_sweep(crossing, fan.fluctuations(m), grown_.at(n + 1),
                           {fan.nodal_flux(m, 0), fan.nodal_flux(m, n)}, along.unknowns.slice(c),
                           swept_.at(n).slice(c));
    }
    // The other walls are swept along, and then hold what the next sweep needs of them.
    impose_values(swept_.at(n), n + 1 < axes_ ? Span{low, low + 2} : Span{0, side_count});
  }

  /// Leaves the state that is to blame where check_last_attempt() finds it.
  Outcome fail(const Passage& along) {
    kernels::copy(along.unknowns, unknowns());
    volumes_.place_at_end();
    enter_stage(along.time);
    return Outcome::failed;
  }

  kernels::WallRule rule_on(int side, const Fan& fan, int c) const {
    if (walls_.of(c).conditions[side] == WallCondition::flux) return kernels::WallRule::shuts;
    const bool is_open = fan.count_on(side, WallCondition::gradient, walls_) ==
                         static_cast<int>(fan.members().size());
    return is_open ? kernels::WallRule::absorbs : kernels::WallRule::passes;
  }

  void impose_values(Field values, Span sides) const {
    for (int c = 0; c < unknowns_; ++c) {
      kernels::Walls walls = walls_.of(c);
      bool has_value = false;
      for (int side = 0; side < side_count; ++side) {
        if (side < sides.first || side >= sides.end) walls.conditions[side] = WallCondition::none;
        has_value = has_value || walls.conditions[side] == WallCondition::value;
      }
      if (has_value) kernels::impose_prescribed(walls, values.slice(c));
    }
  }

  /// Each sweep keeps a lone field within its bounds, but on a curved mesh the pair may just miss
  /// them.
  void confine(const Fan& fan, Field values) const {
    if (fan.members().size() > 1) return;
    const int c = fan.members().front();
    Scale known{kernels::bounds(trial_.slice(c))};
    for (int side = 0; side < side_count; ++side) {
      if (values.periodic(side / 2)) continue;
      const WallCondition kind = walls_.of(c).conditions[side];
      if (kind == WallCondition::flux) return;
      if (kind == WallCondition::value)
        known.include(
            kernels::bounds(values.slice(c), values.extent().nodes_on(static_cast<Side>(side))));
    }
    const kernels::Interval found = kernels::bounds(values.slice(c));
    if (found.lowest >= known.values.lowest && found.highest <= known.values.highest) return;
    kernels::confine(known.values, grown_[0], values.slice(c));
  }

  int axes_;
  Array<> means_;
  Array<> per_volumes_;
  Array<> courant_rates_;
  Array<> mesh_;
  Array<> faces_;                 ///< in the middle of the substep
  std::array<Array<>, 2> swept_;  ///< the unknowns after each sweep
  std::array<Array<>, 3> grown_;  ///< the volumes before the first, and after each
  bool turns_ = false;            ///< whether the second axis goes first
};

}  // namespace

bool suits_sweeps(const PdeSystem& system) {
  if (system.is_general || system.is_round || OtherTerms::exist_in(system.unknowns)) return false;
  return std::all_of(system.waves.begin(), system.waves.end(), [&](const WaveSystem& waves) {
    const FanFormulas formulas(waves, system);
    return formulas.is_plain() && formulas.has_own_waves();
  });
}

std::unique_ptr<Stepper> make_sweeping_stepper(const StepperRequest& request) {
  return std::make_unique<SweepingStepper>(request);
}

}  // namespace kinemesh
