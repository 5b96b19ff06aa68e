// One path of the process dP = grad(rho) / rho dt + sqrt(2) dW in each lane of a pack, and its
// score. Equation numbers are those of Bihlo, Haynes and Walsh. Lengths are in uniform cells, and
// places are counted from the path's start, so that single precision serves on any mesh.
#pragma once

#include "kernels/core/algebra.hpp"
#include "kernels/core/packs/random.hpp"
#include "kernels/movers/stochastic/paths.hpp"

namespace kinemesh::pack {

/// A cell along one direction, and the share of the way through it.
struct InCell {
  Int cell;
  Real share;
};

/// Of the two nodes that a table's four values describe.
KINEMESH_FUNCTION Pair weighted(const Real& first, const Real& second, const Quad& nodes) {
  return first * Pair{nodes.value[0], nodes.value[1]} +
         second * Pair{nodes.value[2], nodes.value[3]};
}

KINEMESH_FUNCTION Pair bilinear(const FieldView<const float>& table, const InCell& i,
                                const InCell& j) {
  const auto row = [&](int dj) {
    return weighted(1 - i.share, i.share,
                    load_quad(table, i.cell + i.cell, j.cell, kernels::table_column(0), dj));
  };
  return (1 - j.share) * row(0) + j.share * row(1);
}

KINEMESH_FUNCTION Pair two_halves(const Real& both) {
  return {both, same_bits<Real>(same_bits<Word>(both) << 16)};
}

/// The drift is read in every substep, so its table brings a whole cell with one load.
KINEMESH_FUNCTION Pair drift_at(const FieldView<const float>& table, kernels::Node start,
                                const InCell& i, const InCell& j) {
  const Quad terms = load_quad(table, 4 * i.cell, j.cell, 4 * start[0], start[1]);
  const auto term = [&](int n) { return two_halves(terms.value[n]); };
  return term(0) + i.share * term(1) + j.share * (term(2) + i.share * term(3));
}

/// Catmull and Rom's weights. Lagrange's cubic has a kink at the node where paths start, which
/// would act on short steps as a diffusion.
KINEMESH_FUNCTION Quad cubic_weights(const Real& s) {
  const Real t = 1 - s;
  return {{-0.5F * s * t * t, t * (1 + s - 1.5F * s * s), s * (1 + t - 1.5F * t * t),
           -0.5F * t * s * s}};
}

KINEMESH_FUNCTION Pair bicubic(const FieldView<const float>& table, const InCell& i,
                               const InCell& j) {
  const Octet row = blend_rows(table, i.cell + i.cell + kernels::table_column(-1), j.cell - 1,
                               cubic_weights(j.share));
  const Quad weights = cubic_weights(i.share);
  return weighted(weights.value[0], weights.value[1], row.front) +
         weighted(weights.value[2], weights.value[3], row.back);
}

/// A clearance whose chance of an exit, 6e-6, counts as none.
inline constexpr float out_of_reach = 12;

/// One direction of the index rectangle, as a path from node `start` sees it.
struct Course {
  KINEMESH_FUNCTION Course(const Extent& nodes, int axis, int node, double substep_length)
      : periodic(nodes.periodic(axis)),
        wraps(nodes.axis(axis).wraps()),
        start(node),
        low(-node),
        cells(nodes[axis] - 1),
        per_cells(1 / cells),
        substep(substep_length),
        per_substep(1 / substep),
        spread(2 * ::sqrtf(substep)),
        room(::fminf(-low, low + cells) - ::sqrtf(out_of_reach * substep)) {}

  /// The cell is counted from the start's.
  KINEMESH_FUNCTION InCell locate(const Real& p) const {
    const Real whole = floor(p);
    if (!wraps) return {to_int(whole), p - whole};
    return {to_int(whole - cells * floor((whole + (0.5F - low)) * per_cells)), p - whole};
  }

  /// The cell is counted from the first, and is not the one beyond the far wall.
  KINEMESH_FUNCTION InCell locate_in_mesh(const Real& p) const {
    const InCell place = locate(p);
    const Real cell = to_real(place.cell) - low;
    const Real last = periodic ? cell : min(cell, cells - 1);
    return {to_int(last), place.share + (cell - last)};
  }

  /// Whether any lane has come so far that a wall may be within its reach.
  KINEMESH_FUNCTION bool strays(const Real& p) const {
    return !periodic && any(room * room < p * p);
  }

  KINEMESH_FUNCTION Real nearest_wall(const Real& p) const {
    return choose(p < low + cells / 2, low, low + cells);
  }

  KINEMESH_FUNCTION Real confined(const Real& p) const {
    return periodic ? p : min(max(p, low), low + cells);
  }

  bool periodic;
  bool wraps;
  int start;
  float low;
  float cells;
  float per_cells;
  float substep;
  float per_substep;
  float spread;  ///< takes a normal number of variance 1/2 to one of variance 2 substep
  float room;    ///< how far a path may go with the walls out of reach
};

/// That a Brownian bridge misses the wall: 1 - exp(-clearance), by the 16th power of a Taylor
/// series. It is 0 if the bridge ends beyond the wall.
KINEMESH_FUNCTION Real chance_to_miss(const Real& clearance) {
  const Real z = max(clearance, 0) * (-1.0F / 16);
  Real hit = 1 + z * (1 + z * (0.5F + z * (1.0F / 6 + z * (1.0F / 24 + z * (1.0F / 120)))));
  for (int n = 0; n < 4; ++n) hit = hit * hit;
  return choose(clearance < out_of_reach, 1 - hit, 1);
}

class Path {
 public:
  KINEMESH_FUNCTION Path(const kernels::PathTables& tables, const Course& along_i,
                         const Course& along_j)
      : tables_(tables),
        i_(along_i),
        j_(along_j),
        near_i_(!i_.periodic && i_.room <= 0),
        near_j_(!j_.periodic && j_.room <= 0) {}

  /// The path leaves when its chance to have missed the walls so far falls below this uniform
  /// random number, which thus stands for one in each substep.
  KINEMESH_FUNCTION void set_fate(const Real& fate) { fate_ = fate; }

  /// One substep of (7). `left` is the share of the whole step that remains at its middle.
  KINEMESH_FUNCTION void advance(const Pair& normal, float left) {
    const Pair from = place_;
    const Pair drift =
        moved_ ? drift_at(tables_.drift, {i_.start, j_.start}, i_.locate(from.i), j_.locate(from.j))
               : two_halves(tables_.drift(4 * i_.start, j_.start));
    moved_ = true;
    const Pair noise{i_.spread * normal.i, j_.spread * normal.j};
    const Pair to = from + noise + Pair{i_.substep * drift.i, j_.substep * drift.j};
    place_ = to;
    noise_ = noise_ + noise;
    near_i_ = near_i_ || i_.strays(to.i);
    near_j_ = near_j_ || j_.strays(to.j);
    if (near_i_) meet_wall<&Pair::i>(i_, from, to, left);
    if (near_j_) meet_wall<&Pair::j>(j_, from, to, left);
  }

  KINEMESH_FUNCTION Mask inside() const { return left_at_exit_ == 0; }

  /// The old mesh where the path ends, (5a) and (6), less the uniform mesh where it began. The
  /// path runs back in time, so an early exit meets the wall late in its move.
  KINEMESH_FUNCTION Pair score() const {
    const Pair end = choose(inside(), place_, Pair{i_.confined(exit_.i), j_.confined(exit_.j)});
    const InCell i = i_.locate_in_mesh(end.i);
    const InCell j = j_.locate_in_mesh(end.j);
    Pair old = end + bicubic(tables_.offsets, i, j);
    if (!any(0 < left_at_exit_)) return old;
    return old + left_at_exit_ * bilinear(tables_.wall_moves, i, j);
  }

  /// The sum of the random parts of its substeps, up to and with its exit. The mean is zero.
  KINEMESH_FUNCTION Pair noise() const { return choose(inside(), noise_, noise_at_exit_); }

 private:
  template <Real Pair::*Across>
  KINEMESH_FUNCTION void meet_wall(const Course& axis, const Pair& from, const Pair& to,
                                   float left) {
    // A lane that has left walks on unheeded, so that no substep waits for the test of the last.
    place_.*Across = axis.confined(to.*Across);
    Pair middle = 0.5F * (from + to);
    const Real wall = axis.nearest_wall(middle.*Across);
    const Real clearance = (from.*Across - wall) * (to.*Across - wall) * axis.per_substep;
    if (!any(clearance < out_of_reach)) return;
    survival_ = survival_ * chance_to_miss(clearance);
    const Mask exits = (survival_ < fate_) & inside();
    middle.*Across = wall;
    exit_ = choose(exits, middle, exit_);
    noise_at_exit_ = choose(exits, noise_, noise_at_exit_);
    left_at_exit_ = choose(exits, left, left_at_exit_);
  }

  const kernels::PathTables& tables_;
  const Course& i_;
  const Course& j_;
  bool near_i_;  ///< whether a wall across this direction has ever been within a lane's reach
  bool near_j_;
  bool moved_ = false;  ///< until then all lanes are at one node, and share its drift
  Real fate_ = 0;
  Real survival_ = 1;
  Pair place_{0, 0};
  Pair noise_{0, 0};
  Pair exit_{0, 0};
  Pair noise_at_exit_{0, 0};
  Real left_at_exit_ = 0;
};

}  // namespace kinemesh::pack
