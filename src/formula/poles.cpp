#include "formula/poles.hpp"

#include <cmath>

#include "formula/scalar_program.hpp"

namespace kinemesh {
namespace {

/// Halves the domain wherever the function's enclosure has no bound. Places and lengths count in
/// the domain's widths.
class PoleSearch {
 public:
  PoleSearch(ScalarCode code, const Domain& box, double time)
      : code_(code), box_(box), is_plane_(box.dimensions() > 1), time_(time) {}

  std::optional<Vector> within(Vector first, Vector size) {
    if (++pieces_ > most_pieces || is_bounded(first, first + size)) return std::nullopt;
    if (size.x < 1e-9) return diverges(first) ? std::optional(placed(first)) : std::nullopt;
    const Vector way = is_plane_ && size.y > size.x ? Vector{0, size.y / 2} : Vector{size.x / 2, 0};
    const std::optional<Vector> pole = within(first, size - way);
    return pole ? pole : within(first + way, size - way);
  }

 private:
  static constexpr int most_pieces = 20'000;

  Vector placed(Vector at) const {
    return {box_.lower[0] + at.x * box_.width(0),
            is_plane_ ? box_.lower[1] + at.y * box_.width(1) : 0};
  }

  bool is_bounded(Vector first, Vector last) const {
    const Vector from = placed(first);
    const Vector to = placed(last);
    return run(code_, between(from.x, to.x), between(from.y, to.y), Enclosure(time_)).is_bounded();
  }

  /// Whether the place lies on no curve of poles, which would leave a small square round it.
  bool is_isolated(Vector at) const {
    const auto corner = [&](double x, double y) { return at + 1e-4 * Vector{x, y}; };
    return is_bounded(corner(-1, -1), corner(1, -1)) && is_bounded(corner(-1, 1), corner(1, 1)) &&
           is_bounded(corner(-1, -1), corner(-1, 1)) && is_bounded(corner(1, -1), corner(1, 1));
  }

  /// A power of the distance has no integral from -1 on, or from -2 on round a point of a plane.
  bool diverges(Vector at) const {
    const double critical = is_plane_ && is_isolated(at) ? 2 : 1;
    for (const double side : {-1, 1}) {
      const auto size = [&](double distance) {
        const Vector near = placed(at + side * distance * Vector{scattered(0, 0), scattered(0, 1)});
        return std::abs(run(code_, near.x, near.y, time_));
      };
      if (std::log10(size(1e-6) / size(1e-4)) / 2 > critical - 0.02) return true;
    }
    return false;
  }

  ScalarCode code_;
  const Domain& box_;
  bool is_plane_;
  double time_;
  int pieces_ = 0;
};

}  // namespace

bool is_singular_on_wall(const Expression& known, const Region& region) {
  const ScalarProgram program(known);
  const Domain& box = region.box;
  bool is_singular = false;
  for (const double time : times_to_try(known, region)) {
    for (int side = 0; side < 2 * box.dimensions(); ++side) {
      const int axis = side / 2;
      Triple at{};
      at.at(axis) = (side % 2 == 0 ? box.lower : box.upper).at(axis);
      at.at(1 - axis) = box.lower.at(1 - axis) + scattered(side, 0) * box.width(1 - axis);
      is_singular = is_singular || !std::isfinite(run(program.code(), at[0], at[1], time));
    }
  }
  return is_singular;
}

std::optional<Vector> find_pole(const Expression& known, const Region& region) {
  const ScalarProgram program(known);
  for (const double time : times_to_try(known, region)) {
    if (const auto pole = PoleSearch(program.code(), region.box, time).within({0, 0}, {1, 1}))
      return pole;
  }
  return std::nullopt;
}

}  // namespace kinemesh
