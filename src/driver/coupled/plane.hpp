#pragma once

#include <memory>
#include <optional>

#include "coupled/points.hpp"
#include "driver/alternating/alternating.hpp"

namespace kinemesh {

std::unique_ptr<FirstMesh> make_coupled_start(RunContext& run);

/// Mesh and fields advance as one system.
std::unique_ptr<Evolution> make_coupling(RunContext& run, ConstField mesh);

/// From the device to the host, and back.
coupled::Profile<double> fetch_mesh(ConstField mesh);
void send(const Columns<double>& columns, Field field);

/// What to tell the user if mfd cannot follow its monitor everywhere on this mesh.
std::optional<std::string> easing_on(const coupled::Profile<double>& mesh, Extent nodes);

}  // namespace kinemesh
