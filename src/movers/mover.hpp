// From a monitor to a new mesh.
#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "curvilinear/grid.hpp"
#include "grid/checkpoint.hpp"
#include "grid/domain.hpp"
#include "grid/mesh.hpp"
#include "kinemesh/error.hpp"
#include "problem/methods.hpp"
#include "problem/monitor_settings.hpp"
#include "problem/mover_settings.hpp"

namespace kinemesh {

/// Writes the unsmoothed monitor at the nodes of a mesh; on a curvilinear grid, that is the mesh of
/// the parameters.
using MonitorFunction = std::function<void(ConstField mesh, Field monitor)>;

/// What a mesh is adapted to.
struct Target {
  /// The monitor for meshes of one size. A mover may work on several sizes in turn.
  std::function<MonitorFunction(Extent nodes)> monitor_for;
  /// Called after each step, with an estimate of the share done. False stops the adaptation.
  std::function<bool(double share)> proceed = [](double) { return true; };
};

/// What a driver knows of the next step, beyond the present monitor.
struct Outlook {
  double time = 0;                   ///< at its start
  MonitorFunction monitor_at_end{};  ///< empty if that depends on unknowns
  std::optional<double> tau{};       ///< in place of the settings'
};

struct Adaptation {
  enum class End { steady, interrupted, out_of_steps, stalled };

  End end = End::steady;
  int steps = 0;
  /// Of the mesh at the end, as MoverSettings::steady_speed counts it; in 1D, by how much a cell
  /// misses its share of the monitor.
  double speed = 0;
  /// If no steady mesh exists: by how many cells the nodes kept trembling.
  double tremble = 0;
  bool holds_monitor = false;  ///< at its mean, for which the mesh is then steady
  int widening = 1;            ///< the factor by which the smoothing had to be raised
  double reach = 1;  ///< the share of their way that the nodes of a curvilinear grid could go

  Adaptation ended(End reason) const {
    Adaptation result = *this;
    result.end = reason;
    return result;
  }
  /// The end of a search that has stopped gaining, at so many cells a step.
  Adaptation left_trembling(double cells) const {
    constexpr double unnoticeable = 0.01;
    Adaptation result = *this;
    result.tremble = cells > unnoticeable ? cells : 0;
    return result;
  }
};

/// What a mover throws when it can neither move the mesh nor leave it.
inline Failure stall() {
  return {"stalled",
          "the mesh cannot move on, since its cells have become too distorted; try more "
          "monitor.smoothing, or a monitor with less contrast"};
}

/// Holds a mesh, uniform at first, whose ghosts are filled and which is never tangled.
class Mover {
 public:
  virtual ~Mover() = default;

  virtual ConstField mesh() const = 0;
  /// The same nodes in the box of a curvilinear grid.
  virtual ConstField parameters() const { return mesh(); }

  /// Moves the mesh to its steady state.
  virtual Adaptation adapt(const Target& target) = 0;

  /// Comes before each proposal, for the movers that can use it.
  virtual void foresee(const Outlook& /*outlook*/) {}

  /// Where the mesh would be after `step`, given the monitor at its present nodes. No cell
  /// tangles on the straight way there.
  virtual ConstField propose(ConstField monitor, double step) = 0;

  /// The parameters of the last proposal.
  virtual ConstField parameters_of(ConstField proposal) const { return proposal; }

  /// Makes the last proposal the mesh.
  virtual void accept() = 0;

  /// Between two steps: the mesh, and all else that adapt() and accept() leave for later steps.
  virtual void keep(Checkpoint& checkpoint) = 0;

  /// False if propose() ignores the monitor, which then need not be computed.
  virtual bool moves() const { return true; }

  /// The random paths of the accepted steps.
  virtual Sampling sampling() const { return {}; }
};

struct MoverRequest {
  Domain domain;
  MoverSettings settings;
  Smoothing smoothing;
  std::shared_ptr<const Grid> grid{};  ///< if there is one, the domain is its box
  MonitorSettings monitor{};           ///< which say how the tensor is meant
};

/// What the movers of the methods share. They move a mesh in a box, and know of no grid.
class BoxMover : public Mover {
 public:
  explicit BoxMover(const MoverRequest& request)
      : request_(request), mesh_(uniform_mesh(request.domain)) {}

  ConstField mesh() const final { return mesh_; }
  void foresee(const Outlook& outlook) final { outlook_ = outlook; }

 protected:
  double tau() const { return outlook_.tau.value_or(request_.settings.tau); }

  MoverRequest request_;
  Array<> mesh_;
  Outlook outlook_;
};

/// By the table in problem/methods.cpp.
std::unique_ptr<Mover> make_mover(const MoverRequest& request);

// It wraps the method's mover in these, as the settings ask.

/// Solves on the nodes of `domain`, and lets `coarse` move a mesh with fewer.
std::unique_ptr<Mover> make_two_level_mover(const MoverRequest& request,
                                            std::unique_ptr<Mover> coarse);

/// Gives the nodes of each mesh line across a film the mean of their coordinates along `axis`.
std::unique_ptr<Mover> make_film_mover(const Domain& domain, int axis, std::unique_ptr<Mover> free);

/// For a method that knows no pins: if there are any, the nodes near them go only part of its way.
std::unique_ptr<Mover> make_leashed_mover(const MoverRequest& request,
                                          const std::function<MoverFactory>& make);

/// Lets `in_box` move the parameters of the grid's nodes.
std::unique_ptr<Mover> make_curvilinear_mover(const Grid& grid, std::unique_ptr<Mover> in_box);

}  // namespace kinemesh
