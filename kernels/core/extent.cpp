#include "kernels/core/extent.hpp"

#include <stdexcept>

#include "kernels/halo/blocks.hpp"

namespace kinemesh {

Ranks* Extent::ranks() const {
  for (const Axis& axis : axes_) {
    if (axis.blocks != nullptr) return &axis.blocks->partition().ranks();
  }
  return nullptr;
}

Box Extent::held(Box box) const {
  for (int a = 0; a < 3; ++a) {
    box[a] = {std::max(box[a].first, begin(a)), std::min(box[a].end, end(a))};
    box.shares_last[a] = end(a) < (*this)[a] && box[a].size() > 0 && box[a].end == end(a);
  }
  box.ranks = ranks();
  return box;
}

Box Extent::owned(Box box) const {
  box = held(box);
  for (int a = 0; a < 3; ++a) box[a].end -= std::exchange(box.shares_last[a], false);
  return box;
}

Box Extent::cells() const {
  Box box = whole();
  for (int a = 0; a < dimensions(); ++a) --box[a].end;
  return owned(box);
}

Box Extent::inner() const {
  Box box = whole();
  for (int a = 0; a < dimensions(); ++a) {
    if (!periodic(a)) box[a] = {1, box[a].end - 1};
  }
  return held(box);
}

Box Extent::nodes_on(Side side) const {
  const int place = side % 2 * ((*this)[side / 2] - 1);
  return held(whole().with(side / 2, {place, place + 1}));
}

Box Extent::walls_across(int a) const {
  return held().with(a, {axes_[a].holds(0) ? 0 : 1, axes_[a].holds((*this)[a] - 1) ? 2 : 1});
}

Extent Extent::resized(int a, int count) const {
  if (count == (*this)[a]) return *this;
  Extent result = *this;
  Axis& axis = result.axes_[a];
  axis = {count, 0, count, count > 1 ? axes_[0].ghosts : axis.ghosts, axis.periodic};
  if (axes_[a].blocks != nullptr) axis = axes_[a].blocks->partition().divide(a, axis);
  return result;
}

Extent Extent::shortened(int a) const {
  Extent result = *this;
  Axis& axis = result.axes_[a];
  --axis.count;
  axis.begin = std::min(axis.begin, axis.count);
  axis.end = std::min(axis.end, axis.count);
  return result;
}

Extent Extent::with_seam(int a, bool periodic) const {
  Extent result = *this;
  result.axes_[a].periodic = periodic;
  return result;
}

Extent Extent::without_seams() const {
  return with_seam(0, false).with_seam(1, false).with_seam(2, false);
}

Extent Extent::with_ghosts(int width) const {
  if (width < 1 || width > widest_ghosts) throw std::logic_error("no such width of ghosts");
  Extent result = *this;
  for (int a = 0; a < dimensions(); ++a) result.axes_[a].ghosts = width;
  return result;
}

Extent Extent::undivided() const {
  Extent result = *this;
  for (Axis& axis : result.axes_) axis = {axis.count, 0, axis.count, axis.ghosts, axis.periodic};
  return result;
}

bool Extent::operator==(const Extent& other) const {
  return std::equal(axes_, axes_ + 3, other.axes_, [](const Axis& a, const Axis& b) {
    return a.count == b.count && a.periodic == b.periodic;
  });
}

}  // namespace kinemesh
