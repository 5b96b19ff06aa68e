#pragma once

namespace kinemesh {

/// The w for which w (velocity - reference velocity) has no curl: the monitor's density, or 1.
enum class Weight { monitor, uniform };

}  // namespace kinemesh
