#pragma once

#include <vector>

#include "coupled/formulas.hpp"
#include "coupled/model.hpp"

namespace kinemesh::coupled {

/// The flux, diffusion, source and wall conditions of each unknown.
class HostTerms {
 public:
  explicit HostTerms(const Model& model);

  int count() const { return static_cast<int>(unknowns_.size()); }

  /// Of each unknown in turn, one formula for each direction.
  const Formulas& flux() const { return flux_; }
  const Formulas& diffusion() const { return diffusion_; }
  /// One formula for each unknown.
  const Formulas& source() const { return source_; }
  const Formulas& wall_data(int side) const { return walls_[side].data; }

  /// None in a periodic interval.
  int walls() const { return static_cast<int>(walls_.size()); }
  const std::vector<int>& wall_nodes(int side) const { return walls_[side].nodes; }
  const Unknown& unknown(int c) const { return unknowns_[c]; }
  WallCondition condition(int unknown, int side) const {
    return unknowns_[unknown].boundary.at(side).kind;
  }

  /// Calls visit(unknown, node, value) for each value that a wall prescribes. Two values that meet
  /// in a corner are averaged.
  template <class Number, class Visit>
  void for_each_prescribed(double time, const Points<Number>& nodes, const Visit& visit) const {
    std::vector<Columns<Number>> data(walls());
    for (int side = 0; side < walls(); ++side) {
      const std::vector<int>& wall = wall_nodes(side);
      data[side] = wall_data(side)(time, chosen(nodes, wall));
      for (int c = 0; c < count(); ++c) {
        if (!unknowns_[c].is_set_on(side)) continue;
        Column<Number>& values = data[side][c];
        for (const int other : {left, right}) {
          if (side < bottom || condition(c, other) != WallCondition::value) continue;
          Number& corner = other == left ? values.front() : values.back();
          corner =
              0.5 * (corner + (side == bottom ? data[other][c].front() : data[other][c].back()));
        }
        for (std::size_t k = 0; k < wall.size(); ++k) visit(c, wall[k], values[k]);
      }
    }
  }

  /// Gives wall nodes their prescribed values. Both throw InputError for an unusable formula.
  void impose_values(double time, Profile<double>& profile) const;
  void check(double time, const Points<double>& nodes) const;

 private:
  struct Wall {
    std::vector<int> nodes;
    Formulas data;
  };

  void check_walls(double time, const Points<double>& nodes) const;

  std::vector<Unknown> unknowns_;
  Formulas flux_;
  Formulas diffusion_;
  Formulas source_;
  std::vector<Wall> walls_;
};

/// The velocity of the first unknown's characteristics, one formula for each direction.
Formulas characteristic_velocity(const Model& model);

/// Those of a wall of the index rectangle, in ascending order.
std::vector<int> nodes_on_wall(Extent nodes, int side);

}  // namespace kinemesh::coupled
