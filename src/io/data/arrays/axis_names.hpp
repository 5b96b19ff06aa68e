// What the name of a column or a dimension says.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace kinemesh {

/// In lower case and without a unit: "depth" for "Depth (m)".
std::string stem_of(std::string_view name);

/// 0 for "x" or "Longitude", 1 for "y_m" or "lat", 2 for "z" or "level".
std::optional<int> axis_named(std::string_view name);

/// The same for an array, which may also have a name that models give, such as "lon_rho".
std::optional<int> array_axis_named(std::string_view name);

/// The same, also for a name that only resembles those, such as "lon2d" or "grid_x".
std::optional<int> axis_suggested_by(std::string_view name);

/// Whether it names the corners of a map, its spacing or its transform, as "extent" and "dx" do.
bool names_frame(std::string_view name);

/// Whether it is the name of a longitude or a latitude.
bool names_degrees(std::string_view name);

}  // namespace kinemesh
