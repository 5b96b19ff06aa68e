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

/// Values at the nodes, with one ghost layer round them. The components of a row lie one after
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
        extent_(other.extent_),
        components_(other.components_) {}

  KINEMESH_FUNCTION T& operator()(int i, int j, int component = 0) const {
#ifdef KINEMESH_CHECKED
    const bool in_bounds = i >= -1 && i <= nx() && j >= extent_.row(extent_.begin(1) - 1, -1) &&
                           j <= extent_.row(extent_.end(1), nz()) && component >= 0 &&
                           component < components_;
    checks::touch(in_bounds ? address(i, j, component) : data(), in_bounds, !std::is_const_v<T>);
#endif
    return origin_[i + component * pitch_ + j * row_pitch_];
  }

  KINEMESH_FUNCTION int nx() const { return extent_.nx; }
  KINEMESH_FUNCTION int ny() const { return extent_.ny; }
  KINEMESH_FUNCTION int nz() const { return extent_.nz; }
  KINEMESH_FUNCTION bool is_solid() const { return extent_.is_solid(); }
  KINEMESH_FUNCTION int components() const { return components_; }
  KINEMESH_FUNCTION bool periodic(int axis) const { return extent_.periodic(axis); }
  KINEMESH_FUNCTION Extent extent() const { return extent_; }

  Box nodes() const { return extent_.held(0, nx(), 0, ny()); }
  Box cells() const {
    Box box = extent_.owned(0, nx() - 1, 0, ny() - 1);
    box.layers = std::max(nz() - 1, 1);
    return box;
  }
  Box values() const { return nodes().times(components_); }
  /// The nodes that a sum counts: all but the closing ones.
  Box distinct() const { return extent_.owned(0, extent_.distinct(0), 0, extent_.distinct(1)); }
  /// The nodes that lie on no wall.
  Box inner() const {
    if (is_solid()) return nodes().grown(-1);
    const int i = periodic(0) ? 0 : 1;
    const int j = periodic(1) ? 0 : 1;
    return extent_.held(i, nx() - i, j, ny() - j);
  }

  /// A view of `count` components, from `first` on.
  FieldView slice(int first, int count = 1) const {
    FieldView part = *this;
    part.origin_ += first * pitch_;
    part.components_ = count;
    return part;
  }

  /// A plane view of `count` rows, from `first` on.
  FieldView rows(int first, int count) const {
    FieldView part = *this;
    part.origin_ += first * row_pitch_;
    part.extent_ = {nx(), count};
    return part;
  }

  /// For the kernels of the library's callers, and for messages. data() is the first node held.
  T* data() const { return address(0, extent_.begin(1), 0); }
  T* address(int i, int j, int c) const { return origin_ + i + c * pitch_ + j * row_pitch_; }
  std::ptrdiff_t row_stride() const { return row_pitch_; }
  std::ptrdiff_t component_stride() const { return pitch_; }

 private:
  template <class>
  friend class FieldView;
  template <class>
  friend class Array;
  template <class>
  friend class Window;

  T* origin_ = nullptr;  ///< of the index (0, 0), which another rank may hold
  std::ptrdiff_t pitch_ = 0;
  std::ptrdiff_t row_pitch_ = 0;
  Extent extent_;
  int components_ = 0;
};

using Field = FieldView<double>;
using ConstField = FieldView<const double>;

inline constexpr int tensor_components = 3;  ///< xx, xy and yy of a symmetric tensor

/// A symmetric matrix of any order is stored as xx, xy, yy, xz, yz, zz.
KINEMESH_FUNCTION constexpr int symmetric_entries(int order) { return order * (order + 1) / 2; }
KINEMESH_FUNCTION constexpr int symmetric_entry(int a, int b) {
  return a < b ? symmetric_entries(b) + a : symmetric_entries(a) + b;
}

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
      : Array(extent, components, 0, extent.nx,
              [&](std::size_t bytes) { return memory::allocate(label, bytes, extent.ranks()); }) {}

  /// Only the columns [i0, i1), in memory that provide(bytes) returns.
  template <class Provide>
  Array(Extent extent, int components, int i0, int i1, const Provide& provide) {
    // Rows start on cache lines; the ghost at i = -1 lies in the padding of the row before.
    constexpr std::ptrdiff_t line = memory::alignment / sizeof(T);
    this->pitch_ = (i1 - i0 + 2 + line - 1) / line * line;
    this->row_pitch_ = this->pitch_ * components;
    this->extent_ = extent;
    this->components_ = components;
    const int first = extent.row(extent.begin(1) - 1, -1);
    const int rows = extent.row(extent.end(1), extent.nz) + 1 - first;
    storage_ = provide((line + this->row_pitch_ * rows) * sizeof(T));
    this->origin_ = static_cast<T*>(storage_.get()) + (line - i0 - this->row_pitch_ * first);
  }

 private:
  std::shared_ptr<void> storage_;
};

}  // namespace kinemesh
