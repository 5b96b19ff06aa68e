// A field as a reader finds it, before it is placed on a domain.
#pragma once

#include <array>
#include <functional>
#include <string>
#include <vector>

#include "grid/samples.hpp"

namespace kinemesh {

/// What a file says that its x measures.
enum class Abscissa { unknown, longitude, length };

/// Coordinates that lie in arrays beside a field, and not on its dimensions.
struct Auxiliary {
  /// x, y and z. Each has one value across the field's axes that it does not vary along, and none
  /// at all if the file lacks it.
  std::array<Samples, 3> coordinates{};
  Abscissa abscissa = Abscissa::unknown;
  std::string doubt{};  ///< what to tell the user if they serve
  /// Whether the arrays may well mean something else. They then serve only if they suit the domain.
  bool is_guess = false;
};

struct FileField {
  Samples samples;  ///< with NaN for a missing value; axes may descend
  Abscissa abscissa = Abscissa::unknown;
  bool axes_count_samples = false;  ///< whether they are merely 0, 1, 2, ... or 1, 2, 3, ...
  /// Each may be as large as the field, and is read only if the axes do not serve.
  std::vector<std::function<Auxiliary()>> auxiliaries{};
  bool axes_are_rotated = false;  ///< whether they are degrees about a displaced pole
};

}  // namespace kinemesh
