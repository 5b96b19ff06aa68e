#pragma once

#include <array>
#include <optional>
#include <vector>

#include "grid/mesh.hpp"
#include "kernels/pde/upwind/updates.hpp"
#include "pde/upwind/fan_formulas.hpp"
#include "pde/upwind/water.hpp"
#include "pde/wall_data.hpp"

namespace kinemesh {

/// What all systems share when they cross the faces of one axis.
struct Passage {
  kernels::Crossing crossing;
  double time;
  ConstField unknowns;  ///< with their seams joined
  /// On the faces: all fields, then x and y; and the fields' gradients. A plain system needs only
  /// the room.
  Field means;
  ConstField gradients;
};

/// The waves of one system at the faces of one axis, and what they take from the nodes.
class Fan {
 public:
  Fan(const WaveSystem& waves, const PdeSystem& system, const GivenFields& givens);

  const std::vector<int>& members() const { return members_; }
  bool is_plain() const { return !side_fluxes_; }
  bool reads_gradients() const { return fluxes_.reads_gradients(); }
  /// If the system has a depth.
  std::optional<Water>& water() { return water_; }

  /// Into one of two places.
  void find_nodal_fluxes(const Box& box, const Arguments& arguments, int place = 0);
  /// Of the n-th member.
  ConstField nodal_flux(int n, int place = 0) const {
    return nodal_fluxes_.at(place).slice(2 * n, 2);
  }

  /// A plain system must have its nodal fluxes. The seams of the results are not joined.
  void cross(const Passage& passage, const WallData& walls);
  kernels::Sides fluxes(int n) const {
    return {sides_.before.slice(2 * n, 2), sides_.after.slice(2 * n, 2)};
  }
  Field fluctuations() const { return fluctuations_; }
  Field fluctuations(int n) const {
    return fluctuations_.slice(kernels::fluctuation_components * n,
                               kernels::fluctuation_components);
  }
  /// The fastest at each face, those on the walls too.
  ConstField signals() const { return signals_; }

  /// How many members have this condition on a side.
  int count_on(int side, WallCondition kind, const WallData& walls) const;

  /// Whether some faces may need a flux that keeps the depth positive.
  bool takes_care() const { return careful_.has_value(); }
  /// Repeats a try at crossing, which returns whether it has marked more nodes.
  template <class Try>
  void settle(const Try& marks_more) {
    constexpr int most_tries = 4;
    if (careful_) water_.value().clear_marks();
    int tried = 1;
    while (marks_more() && tried < most_tries) ++tried;
  }
  /// Marks the nodes whose faces need more care, for these new values. False if there is none.
  bool mark(const Arguments& old, ConstField new_unknowns);

  /// Throws InputError if a flux or a wave speed is not finite.
  void check(const State& state, const Arguments& arguments) const;

 private:
  Fan(const FanFormulas& formulas, const WaveSystem& waves, const PdeSystem& system,
      const GivenFields& givens);

  int count() const { return static_cast<int>(members_.size()); }
  Field jumps(int n) const {
    return jumps_.slice(kernels::jump_components * n, kernels::jump_components);
  }
  Field waves(int n) const {
    return fan_.slice(kernels::speed_components + kernels::wave_count * n, kernels::wave_count);
  }
  void find_jumps(const Passage& passage);
  void take_care(const Passage& passage);

  std::vector<int> members_;
  std::vector<std::string> origins_;  ///< of the fluxes
  std::optional<Water> water_;
  Program fluxes_;
  Program nodal_speeds_;  ///< the drift and the squared sound along each axis
  std::optional<Program> side_fluxes_;
  Program analyse_;
  std::optional<Program> careful_;
  std::optional<Program> soundness_;  ///< negative where the speeds are not real

  std::array<Array<>, 2> nodal_fluxes_;
  int last_place_ = 0;
  std::array<Array<>, 2> face_fluxes_;
  kernels::Sides sides_;
  Array<> jumps_;
  Array<> analysis_;
  Array<> fan_;  ///< the speeds, and the waves of each member
  Array<> dampings_;
  Array<> signals_;
  Array<> fluctuations_;
  Array<> careful_arguments_;
  Array<> careful_results_;
  Array<> soundnesses_;
};

/// Those along which anything changes.
inline int crossed_axes(const Extent& nodes) { return is_strip(nodes) ? 1 : 2; }

/// For each system that has an upwind field.
std::vector<Fan> fans_of(const PdeSystem& system, const GivenFields& givens);

}  // namespace kinemesh
