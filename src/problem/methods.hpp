// The table of the methods that `mesh.method` names. The case reader, the library and the drivers
// know of a method only what its row says.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "kernels/movers/mmpde/mmpde.hpp"

namespace kinemesh {

class Mover;
struct MoverRequest;
using MoverFactory = std::unique_ptr<Mover>(const MoverRequest& request);

/// The system that a coupled method solves for mesh and fields together.
enum class CoupledForm { mfd, mfe, gwmfe, equidistribute, characteristics, mmpde, gcl, fixed };

/// The defaults that differ between the methods, as measured for docs/choosing.md.
struct Tuning {
  double beta = 0.5;
  double steady_speed = 1e-6;
  int substeps = 3;
  double memory = 0.2;
  double pace = 0.007;     ///< tau, over the time in which the features would cross the domain
  double least_tau = 0.5;  ///< in time steps
  double smoothing = 1;    ///< of the usual passes
};

struct MethodInfo {
  enum Trait : unsigned {
    in_1d = 1U << 1,
    in_2d = 1U << 2,
    in_3d = 1U << 3,
    seams = 1U << 4,          ///< it works with periodic directions
    distributed = 1U << 5,    ///< it is right on a mesh that ranks share
    still = 1U << 6,          ///< the nodes do not move
    by_velocity = 1U << 7,    ///< it evens out the sizes of the cells, whatever their shapes
    directional = 1U << 8,    ///< it heeds the directions of the monitor
    own_clock = 1U << 9,      ///< its equation has a time scale, which tau only multiplies
    noisy = 1U << 10,         ///< its nodes scatter by chance
    by_curvature = 1U << 11,  ///< its default monitor is the Hessian's, in time too
    holds_cuts = 1U << 12,    ///< the nodes on the cut of a C-grid cannot slide
    preferred = 1U << 13,     ///< it is the default wherever it suits
    upwinds = 1U << 14,       ///< on a line, it works with the upwind scheme
  };

  std::string_view name;
  unsigned traits;
  std::string_view keys;  ///< of [mesh], from io/case/mesh_keys.cpp
  WallNodes walls;        ///< the last of those that it has
  double bytes;           ///< that its mover needs for each node, as fitted to the peak memory
  MoverFactory* make;     ///< null for a coupled method
  std::optional<CoupledForm> form{};
  Tuning tuning{};

  bool is(Trait trait) const { return (traits & trait) != 0; }
  bool works_in(int dimensions) const { return (traits >> dimensions & 1U) != 0; }
  bool has_key(std::string_view key) const;
  bool is_coupled() const { return make == nullptr; }
  bool has_elements() const { return form == CoupledForm::mfe || form == CoupledForm::gwmfe; }
  /// Whether it goes beyond the basic form of the equations, and finds steady states.
  bool solves_any_form() const { return !is_coupled() || (works_in(1) && !follows_pde()); }
  /// Whether the PDE itself moves the nodes, so that a monitor serves only the first mesh.
  bool follows_pde() const { return has_elements() || form == CoupledForm::characteristics; }
};

const std::vector<MethodInfo>& methods();
/// The default where the preferred method does not suit, or the case has keys of this one.
const MethodInfo& basic_method(int dimensions);
const MethodInfo& preferred_method();
const MethodInfo& upwind_line_method();
/// The row of that name that works in these dimensions, or else its first. Throws InputError if
/// there is none.
const MethodInfo& method_named(std::string_view name, int dimensions);
/// Each name once.
std::vector<std::string> method_names(const std::function<bool(const MethodInfo&)>& is_wanted);

}  // namespace kinemesh
