#include "kernels/halo/halo.hpp"

#include <stdexcept>
#include <utility>

#include "kernels/core/loop.hpp"
#include "kernels/halo/cut.hpp"
#include "kernels/halo/parcels.hpp"

namespace kinemesh {
namespace {

/// The indices along an axis that this rank fills by itself, and where each finds its value.
struct Images {
  struct Image {
    int target;
    int source;
    double gain;
  } of[2 * widest_ghosts + 1];
  int count = 0;

  Images(const Axis& axis, Halo::Rule rule, double period) {
    if (axis.periodic ? !axis.wraps() && period == 0 : rule == Halo::untouched) return;
    for (const int end : {0, axis.count - 1}) {
      if (!axis.holds(end)) continue;
      const int outward = end == 0 ? -1 : 1;
      for (int depth = axis.periodic && end > 0 ? 0 : 1; depth <= axis.ghosts; ++depth) {
        const int target = end + outward * depth;
        const int image = axis.periodic || rule == Halo::mirror ? axis.image(target) : end;
        const int laps = axis.periodic ? (target - image) / (axis.count - 1) : 0;
        // Across the seam of a divided axis, the values have arrived already.
        of[count++] = {target, axis.periodic && !axis.wraps() ? target : image, laps * period};
      }
    }
  }
};

/// Calls visit(node, c, image) for each ghost at the ends of axis A.
template <int A, class Visit>
void for_each_image(const char* label, Box box, const Images& images, const Visit& visit) {
  box[A] = {0, images.count};
  if (A == 0) std::swap(box[0], box[1]);  // the innermost loop should be long
  for_each(
      label, box, KOKKOS_LAMBDA(Index<3> place, int c) {
        const Index<3> node = A == 0 ? Index<3>{place[1], place[0], place[2]} : place;
        visit(node.with(A, images.of[node[A]].target), c, images.of[node[A]]);
      });
}

template <int A, class T>
void copy_images(const Box& box, const Images& images, FieldView<T> field) {
  for_each_image<A>(
      "halo::copy", box, images, KOKKOS_LAMBDA(Index<3> node, int c, Images::Image image) {
        field(node, c) =
            field(node.with(A, image.source), c) + static_cast<T>(c == A ? image.gain : 0);
      });
}

template <int A, class T>
void extrapolate(const Box& box, const Images& images, FieldView<T> field) {
  for_each_image<A>(
      "halo::extrapolate", box, images, KOKKOS_LAMBDA(Index<3> node, int c, Images::Image image) {
        const int inward = image.target < 0 ? 1 : -1;
        const double depth = inward * (image.source - image.target);
        const double bend = depth * (depth + 1) / 2;
        const auto value = [&](int n) { return field(node.with(A, image.source + n * inward), c); };
        const double level = bend * value(2) + (1 - bend) * value(0);
        field(node, c) = static_cast<T>(depth * (depth + 2) * (value(0) - value(1)) + level);
      });
}

/// Gives a block's closing nodes and ghosts the values of its neighbours.
template <class T>
void exchange(int a, const Box& box, FieldView<T> field) {
  const Axis& axis = field.extent().axis(a);
  if (axis.ghosts > axis.blocks->partition().ghosts())
    throw std::logic_error("the ghosts are wider than the partition allows");
  const int last = axis.end - 1;
  const auto slab = [&](int first, int count, int peer) {
    return parcel_of(field, box.with(a, {first, first + count}), peer);
  };
  std::vector<Parcel> sent;
  std::vector<Parcel> received;
  const std::optional<int> below = axis.blocks->neighbour(-1, axis.periodic);
  const std::optional<int> above = axis.blocks->neighbour(1, axis.periodic);
  // Downwards first on both lists, since the two neighbours may be one.
  if (below) sent.push_back(slab(axis.begin, axis.ghosts + 1, *below));
  if (above) received.push_back(slab(last, axis.ghosts + 1, *above));
  if (above) sent.push_back(slab(last - axis.ghosts, axis.ghosts, *above));
  if (below) received.push_back(slab(axis.begin - axis.ghosts, axis.ghosts, *below));
  field.extent().ranks()->exchange(sent, received, Memory::device);
}

template <int A, class T>
void fill_locally(bool extrapolates, const Box& box, const Images& images, FieldView<T> field) {
  (extrapolates ? extrapolate<A, T> : copy_images<A, T>)(box, images, field);
}

}  // namespace

template <class T>
void Halo::fill_along(int a, FieldView<T> field, int columns) const {
  const Axis& axis = field.extent().axis(a);
  const bool is_idle = at_walls == untouched && !axis.periodic && axis.blocks == nullptr;
  if (is_idle || axis.ghosts == 0 || field.values().count() == 0) return;
  Box box = field.padded_values();
  box[0].end = std::min(box[0].end, columns + axis.ghosts);
  if (axis.blocks != nullptr) exchange(a, box, field);
  const Images images(axis, at_walls, periods.at(a));
  if (images.count == 0) return;
  const std::array fill{fill_locally<0, T>, fill_locally<1, T>, fill_locally<2, T>};
  fill.at(a)(at_walls == parabola && !axis.periodic, box, images, field);
}

template void Halo::fill_along(int, FieldView<float>, int) const;
template void Halo::fill_along(int, FieldView<double>, int) const;

// Each axis takes the ghosts of those before it along, which fills the edges and corners.
void Halo::fill(Field field) const {
  kernels::merge_across_cut(cut, 0.5, field);
  for (int axis = 0; axis < 3; ++axis) fill_along(axis, field);
}

}  // namespace kinemesh
