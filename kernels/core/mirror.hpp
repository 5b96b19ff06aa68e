// The one way between device arrays and the host.
#pragma once

#include <algorithm>
#include <cstring>
#include <string>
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
  Mirror(Mirror&&) = delete;

  void pull() {
    memory::copy_to_host(values_.data(), field_.data(), bytes());
    set_unsent(false);
  }

  /// Ghosts beside the rows, and other components between them, are overwritten too.
  void push() {
    memory::copy_to_device(field_.data(), values_.data(), bytes());
    set_unsent(false);
  }

  const Value* row(int j, int component = 0, int k = 0) const {
    if constexpr (checks::enabled) require_fresh();
    return &values_[offset(j, component, k)];
  }
  Value* row_to_write(int j, int component = 0) {
    set_unsent(true);
    return &values_[offset(j, component, 0)];
  }

 private:
  std::size_t offset(int j, int c, int k) const {
    return field_.address({field_.extent().begin(0), j, k}, c) - field_.data();
  }
  std::size_t span() const {
    const Extent nodes = field_.extent();
    if (field_.values().count() == 0) return 0;
    return offset(nodes.end(1) - 1, field_.components() - 1, nodes.end(2) - 1) +
           nodes.axis(0).held();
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

/// A new array from host values for the held nodes, in the order [component][k][j][i].
template <class T>
Array<T> upload(const std::string& label, Extent extent, const std::vector<T>& values) {
  const std::size_t count = extent.held().count();
  Array<T> array(label, extent, count > 0 ? static_cast<int>(values.size() / count) : 1);
  // A band of rows at a time, so that a large array is never held three times.
  const int width = extent.axis(0).held();
  const int layers = extent.axis(2).held();
  const int band = std::max(1, (1 << 18) / std::max(width, 1));
  const int held = extent.axis(1).held();
  for (int k = 0; k < layers; ++k) {
    for (int first = 0; first < held; first += band) {
      const int rows = std::min(band, held - first);
      Mirror<T> mirror(array.rows(extent.begin(1) + first, rows, extent.begin(2) + k));
      for (int c = 0; c < array.components(); ++c) {
        const std::size_t rows_before = (std::size_t(c) * layers + k) * held + first;
        for (int j = 0; j < rows; ++j)
          std::copy_n(&values[(rows_before + j) * width], width, mirror.row_to_write(j, c));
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
    for (int k = nodes.begin(2); k < nodes.end(2); ++k) {
      for (int j = nodes.begin(1); j < nodes.end(1); ++j) {
        const T* row = mirror.row(j, c, k);
        values.insert(values.end(), row, row + nodes.axis(0).held());
      }
    }
  }
  return values;
}

}  // namespace kinemesh
