// Arrays in device memory, and the views of them that kernels take. Needs no Kokkos header.
#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <type_traits>

#include "kernels/core/extent.hpp"

#ifdef KINEMESH_CHECKED
#include "kernels/core/checks.hpp"
#endif

// nvcc only warns when device code calls a host function, and Kokkos's wrapper passes no flag for
// it.
#ifdef __NVCC__
#pragma nv_diag_error 20011, 20013, 20014, 20015
#endif

namespace kinemesh {

/// Values at the nodes, with ghosts round them. The components of a row lie one after
/// another, so a kernel streams through memory once and vectorises along i.
/// It owns nothing, and only kernels may index it.
template <class T>
class FieldView {
 public:
  FieldView() = default;

  template <class Mutable, class = std::enable_if_t<std::is_same_v<const Mutable, T>>>
  KINEMESH_FUNCTION FieldView(const FieldView<Mutable>& other)
      : origin_(other.origin_),
        pitch_(other.pitch_),
        row_pitch_(other.row_pitch_),
        layer_pitch_(other.layer_pitch_),
        extent_(other.extent_),
        components_(other.components_) {}

  template <int D>
  KINEMESH_FUNCTION T& operator()(const Index<D>& index, int component = 0) const {
    const int j = D > 1 ? index[1 % D] : 0;
    const int k = D > 2 ? index[2 % D] : 0;
#ifdef KINEMESH_CHECKED
    bool in_bounds = component >= 0 && component < components_;
    for (int a = 0; a < D; ++a) {
      const Span span = extent_.axis(a).padded();
      in_bounds = in_bounds && index[a] >= span.first && index[a] < span.end;
    }
    checks::touch(in_bounds ? address({index[0], j, k}, component) : data(), in_bounds,
                  !std::is_const_v<T>);
#endif
    return origin_[index[0] + component * pitch_ + j * row_pitch_ + k * layer_pitch_];
  }
  KINEMESH_FUNCTION T& operator()(int i, int j, int component = 0) const {
    return (*this)(Index<2>{i, j}, component);
  }

  KINEMESH_FUNCTION int nx() const { return extent_.nx(); }
  KINEMESH_FUNCTION int ny() const { return extent_.ny(); }
  KINEMESH_FUNCTION int components() const { return components_; }
  KINEMESH_FUNCTION bool periodic(int axis) const { return extent_.periodic(axis); }
  KINEMESH_FUNCTION const Extent& extent() const { return extent_; }
  bool is_solid() const { return extent_.is_solid(); }

  Box nodes() const { return extent_.held(); }
  Box cells() const { return extent_.cells(); }
  Box distinct() const { return extent_.distinct(); }
  Box inner() const { return extent_.inner(); }
  Box values() const { return nodes().times(components_); }
  Box padded_values() const { return extent_.padded().times(components_); }

  /// A view of `count` components, from `first` on.
  FieldView slice(int first, int count = 1) const {
    FieldView part = *this;
    part.origin_ += first * pitch_;
    part.components_ = count;
    return part;
  }

  /// A view in which each node has the values of the one so many steps further along an axis.
  FieldView ahead(int axis, int steps = 1) const {
    FieldView shifted = *this;
    shifted.origin_ += steps * (axis == 0 ? 1 : (axis == 1 ? row_pitch_ : layer_pitch_));
#ifdef KINEMESH_CHECKED
    shifted.extent_.axis(axis).begin -= steps;
    shifted.extent_.axis(axis).end -= steps;
#endif
    return shifted;
  }

  /// A plane view of `count` rows, from `first` on, in layer k.
  FieldView rows(int first, int count, int k = 0) const {
    FieldView part = *this;
    part.origin_ += extent_.begin(0) + first * row_pitch_ + k * layer_pitch_;
    part.extent_ = {extent_.axis(0).held(), count};
    return part;
  }

  /// For the kernels of the library's callers, and for messages. data() is the first node held.
  T* data() const { return address({extent_.begin(0), extent_.begin(1), extent_.begin(2)}); }
  T* address(const Index<3>& node, int c = 0) const {
    return origin_ + node[0] + c * pitch_ + node[1] * row_pitch_ + node[2] * layer_pitch_;
  }
  std::ptrdiff_t layer_stride() const { return layer_pitch_; }
  std::ptrdiff_t row_stride() const { return row_pitch_; }
  std::ptrdiff_t component_stride() const { return pitch_; }

 private:
  template <class>
  friend class FieldView;
  template <class>
  friend class Array;
  template <class>
  friend class Window;

  T* origin_ = nullptr;  ///< of the index (0, 0, 0), which another rank may hold
  std::ptrdiff_t pitch_ = 0;
  std::ptrdiff_t row_pitch_ = 0;
  std::ptrdiff_t layer_pitch_ = 0;
  Extent extent_;
  int components_ = 0;
};

using Field = FieldView<double>;
using ConstField = FieldView<const double>;

inline constexpr int tensor_components = 3;  ///< xx, xy and yy of a symmetric tensor in a plane

/// A symmetric matrix of any order is stored as xx, xy, yy, xz, yz, zz.
KINEMESH_FUNCTION constexpr int symmetric_entries(int order) { return order * (order + 1) / 2; }
KINEMESH_FUNCTION constexpr int symmetric_entry(int a, int b) {
  return a < b ? symmetric_entries(b) + a : symmetric_entries(a) + b;
}

/// Of a symmetric tensor on a mesh with these nodes.
constexpr int tensor_entries(const Extent& nodes) { return symmetric_entries(nodes.dimensions()); }

namespace memory {

inline constexpr std::size_t alignment = 64;

/// A zeroed, aligned Kokkos view, labelled "kinemesh::<label>". If one of `ranks` is out of memory,
/// all of them throw.
std::shared_ptr<void> allocate(const std::string& label, std::size_t bytes, Ranks* ranks = nullptr);
void copy_to_device(void* device, const void* host, std::size_t bytes);
void copy_to_host(void* host, const void* device, std::size_t bytes);

}  // namespace memory

/// Owns a field's memory, which starts as zeros.
template <class T = double>
class Array : public FieldView<T> {
 public:
  Array() = default;
  Array(Array&&) noexcept = default;
  Array& operator=(Array&&) noexcept = default;

  Array(const std::string& label, Extent extent, int components = 1)
      : Array(extent, components,
              [&](std::size_t bytes) { return memory::allocate(label, bytes, extent.ranks()); }) {}

  /// In memory that provide(bytes) returns.
  template <class Provide>
  Array(Extent extent, int components, const Provide& provide) {
    // Rows start on cache lines; the ghosts before them lie in the padding of the row before.
    const auto in_lines = [](std::ptrdiff_t count) {
      constexpr std::ptrdiff_t line =
          sizeof(T) < memory::alignment ? memory::alignment / sizeof(T) : 1;
      return (count + line - 1) / line * line;
    };
    const Box box = extent.padded();
    const std::ptrdiff_t lead = in_lines(extent.axis(0).ghosts);
    this->pitch_ = in_lines(box[0].size());
    this->row_pitch_ = this->pitch_ * components;
    this->layer_pitch_ = this->row_pitch_ * box[1].size();
    this->extent_ = extent;
    this->components_ = components;
    storage_ = provide((lead + this->layer_pitch_ * box[2].size()) * sizeof(T));
    this->origin_ = static_cast<T*>(storage_.get()) +
                    (lead - extent.begin(0) - this->row_pitch_ * box[1].first -
                     this->layer_pitch_ * box[2].first);
  }

 private:
  std::shared_ptr<void> storage_;
};

}  // namespace kinemesh
