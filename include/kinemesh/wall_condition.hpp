#pragma once

namespace kinemesh {

/// What is prescribed on a wall: u, its outward derivative, or the whole outward flux. One field
/// may have both of the first two, where another has none.
enum class WallCondition { value, gradient, flux, none, value_and_gradient };

}  // namespace kinemesh
