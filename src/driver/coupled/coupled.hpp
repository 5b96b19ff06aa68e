// What the phases of a coupled run share.
#pragma once

#include <memory>
#include <optional>

#include "coupled/line/profile.hpp"
#include "coupled/system.hpp"
#include "driver/alternating/alternating.hpp"

namespace kinemesh {

/// Of a run, at whose ends the nodes of a line are recorded.
inline constexpr int traced_intervals = 200;

std::unique_ptr<FirstMesh> make_line_mesh(RunContext& run);
/// With upwind fields, a line's mesh and fields advance in turn.
std::unique_ptr<FirstMesh> make_upwind_line(RunContext& run);
std::unique_ptr<FirstMesh> make_coupled_start(RunContext& run);

/// Mesh and fields advance as one system.
std::unique_ptr<Evolution> make_coupling(RunContext& run, ConstField mesh);

coupled::Profile<double> fetch_mesh(ConstField mesh);

/// What to tell the user if mfd cannot follow its monitor everywhere on this mesh.
std::optional<std::string> easing_on(const coupled::Profile<double>& mesh, Extent nodes);

/// With the fields at the problem's sample points.
Snapshot snapshot_of(const coupled::Moment& moment, const line::Model& model, RunContext& run);

void add_noise(const Problem& problem, coupled::Profile<double>& start);

/// The fields at the start, on a mesh that may yet follow the algebraic ones.
line::Profile<double> settled_start(RunContext& run, std::vector<Given> starts,
                                    const Column<double>& x);
std::unique_ptr<Settling> make_line_settling(RunContext& run);

Quality quality_of(const line::Shape<double>& shape, const Column<double>& monitor);

std::unique_ptr<Evolution> make_line_evolution(RunContext& run, const line::Profile<double>& start);

}  // namespace kinemesh
