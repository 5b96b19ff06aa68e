// The one way between device arrays and the host.
#pragma once

#include <algorithm>
#include <cstring>
#include <string>
#include <utility>
#include <vector>

#include "kernels/core/checks.hpp"
#include "kernels/core/field.hpp"

namespace kinemesh {

/// A host copy of the nodes that this rank holds. T is const for one that is only read.
template <class T>
class Mirror {
 public:
  using Value = std::remove_const_t<T>;

  explicit Mirror(FieldView<T> field) : field_(field), values_(span()) {}
  ~Mirror() { set_unsent(false); }
  Mirror(const Mirror&) = delete;
  Mirror& operator=(const Mirror&) = delete;

  void pull() {
    memory::copy_to_host(values_.data(), field_.data(), bytes());
    set_unsent(false);
  }

  /// Ghosts beside the rows, and other components between them, are overwritten too.
  void push() {
    memory::copy_to_device(field_.data(), values_.data(), bytes());
    set_unsent(false);
  }

  const Value* row(int j, int component = 0) const {
    if constexpr (checks::enabled) require_fresh();
    return &values_[offset(j, component)];
  }

  Value* row_to_write(int j, int component = 0) {
    set_unsent(true);
    return &values_[offset(j, component)];
  }

 private:
  std::size_t offset(int j, int c) const { return field_.address(0, j, c) - field_.data(); }
  std::size_t span() const {
    const Extent nodes = field_.extent();
    if (field_.values().count() == 0) return 0;
    return offset(nodes.row(nodes.end(1) - 1, nodes.nz - 1), field_.components() - 1) + nodes.nx;
  }
  std::size_t bytes() const { return values_.size() * sizeof(T); }

  void set_unsent(bool unsent) {
    if constexpr (checks::enabled) checks::count_unsent(unsent - unsent_);
    unsent_ = unsent;
  }

  void require_fresh() const {
    if (unsent_ || verified_at_ == checks::kernels_run()) return;
    if (std::memcmp(values_.data(), field_.data(), bytes()) != 0) {
      throw checks::Fault("a mirror is read before its array is copied to it");
    }
    verified_at_ = checks::kernels_run();
  }

  FieldView<T> field_;
  std::vector<Value> values_;
  bool unsent_ = false;
  mutable long verified_at_ = -1;
};

/// A new array from host values for the held rows, in the order [component][k][j][i].
template <class T>
Array<T> upload(const std::string& label, Extent extent, const std::vector<T>& values) {
  const std::size_t count = extent.held_count();
  Array<T> array(label, extent, count > 0 ? static_cast<int>(values.size() / count) : 1);
  // A band of rows at a time, so that a large array is never held three times.
  const int band = std::max(1, (1 << 18) / extent.nx);
  const int held = extent.held_rows();
  for (int k = 0; k < extent.nz; ++k) {
    for (int first = 0; first < held; first += band) {
      const int rows = std::min(band, held - first);
      Mirror<T> mirror(array.rows(extent.row(extent.begin(1) + first, k), rows));
      for (int c = 0; c < array.components(); ++c) {
        const std::size_t rows_before = (std::size_t(c) * extent.nz + k) * held + first;
        for (int j = 0; j < rows; ++j)
          std::copy_n(&values[(rows_before + j) * extent.nx], extent.nx, mirror.row_to_write(j, c));
      }
      mirror.push();
    }
  }
  return array;
}

/// A field's values, in the same order.
template <class T>
std::vector<std::remove_const_t<T>> download(const FieldView<T>& field) {
  const Extent nodes = field.extent();
  Mirror<const T> mirror(field);
  mirror.pull();
  std::vector<std::remove_const_t<T>> values;
  values.reserve(field.values().count());
  for (int c = 0; c < field.components(); ++c) {
    for (int k = 0; k < nodes.nz; ++k) {
      for (int j = nodes.begin(1); j < nodes.end(1); ++j) {
        const T* row = mirror.row(nodes.row(j, k), c);
        values.insert(values.end(), row, row + nodes.nx);
      }
    }
  }
  return values;
}

}  // namespace kinemesh
