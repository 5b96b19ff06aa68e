#pragma once

#include <array>
#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "pde/wall_data.hpp"
#include "pde/wide/geometry.hpp"

namespace kinemesh {

/// The terms of a system at the sites of a wide scheme, and how they answer a change of the
/// unknowns.
class WideTerms {
 public:
  /// The fields at all sites, and the terms in the places of the layout; or the changes of both.
  struct Reading {
    Array<> values;
    Array<> gradients;
    Array<> hessians;
    Array<> at_nodes;
    std::array<Array<>, 2> slopes;       ///< at the nodes, along each axis
    std::array<Array<>, 2> face_values;  ///< only where a formula reads them, as the next
    std::array<Array<>, 2> face_gradients;
    std::array<Array<>, 2> on_faces;
    Array<> wall_values;
    Array<> wall_gradients;
    Array<> on_walls;
    Array<> data;  ///< of each equation's conditions
  };

  WideTerms(const PdeSystem& system, SchemeOrder scheme);

  const TermLayout& layout() const { return terms_->layout(); }
  ConstField wall_sites() const { return wall_sites_; }

  const Reading& evaluate(const State& state, const WideGeometry& geometry, const WallData& walls);
  const Reading& last() const { return state_; }
  /// Enough for the storages, which read no derivative.
  const Reading& evaluate_at_nodes(const State& state);

  /// From the state last evaluated, when each unknown changes by its factor times `change`.
  const Reading& respond(ConstField change, const std::vector<double>& factors,
                         const WideGeometry& geometry);
  /// Whether the term at the nodes in that place answers at all.
  bool responds(int place) const { return responds_[place]; }

 private:
  using Evaluate = std::function<void(Site, const Box&, const Arguments&, Field results)>;

  Reading new_reading(int fields, bool with_slopes) const;
  Program response_at(Site site);
  void read(Reading& reading, const State& state, const WideGeometry& geometry,
            const WallData* walls, const Evaluate& evaluate);
  void interpolate(Reading& reading, const WideGeometry& geometry) const;
  void read_walls(Reading& reading, double time, const WideGeometry& geometry,
                  const WallData* walls, const Evaluate& evaluate) const;
  void find_hessians(Reading& reading, const WideGeometry& geometry) const;

  PdeSystem system_;
  std::shared_ptr<const DeviceTerms> terms_;
  Extent extent_;
  std::vector<int> curved_;
  bool reads_face_values_;
  bool reads_face_gradients_;
  bool reads_slopes_;
  std::optional<WideGeometry> plane_;  ///< for second derivatives in a round body
  std::vector<bool> responds_;
  std::vector<Program> responses_;  ///< for each site
  Reading state_;
  Reading change_;
  Array<> wall_sites_;
  std::array<Array<>, 3> scratch_;
};

}  // namespace kinemesh
