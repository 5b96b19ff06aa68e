// What a run carries from one step to the next, as bytes.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <type_traits>
#include <vector>

#include "grid/sealed_state.hpp"
#include "kernels/core/field.hpp"

namespace kinemesh {

/// Records a state between two steps, or restores it into objects made for the same problem. A
/// class lists its state once, in a member keep(Checkpoint&), which thus serves both ways.
class Checkpoint {
 public:
  /// One that records.
  explicit Checkpoint(Ranks* ranks = nullptr) : ranks_(ranks) {}
  /// One that restores what seal() gave. Throws InputError if the bytes are damaged, or come from
  /// another version.
  Checkpoint(SealedState sealed, Ranks* ranks);

  bool restores() const { return restores_; }

  /// Takes plain data without pointers, arrays with their ghosts, objects with a member keep, and
  /// strings, vectors and optionals.
  template <class... Items>
  void keep(Items&... items) {
    (keep_one(items), ...);
  }

  /// Ends a recording.
  SealedState seal();
  /// Ends a restoring. Throws InputError if anything is left.
  void finish() const;

 private:
  template <class T, class = void>
  struct KeepsItself : std::false_type {};
  template <class T>
  struct KeepsItself<T, std::void_t<decltype(&T::keep)>> : std::true_type {};

  template <class T>
  void keep_one(T& item) {
    if constexpr (KeepsItself<T>::value) {
      item.keep(*this);
    } else {
      static_assert(std::is_trivially_copyable_v<T> && !std::is_pointer_v<T> &&
                    !std::is_convertible_v<T, ConstField>);
      keep_bytes(&item, sizeof(T));
    }
  }

  template <class T>
  void keep_one(std::vector<T>& items) {
    items.resize(keep_count(items.size()));
    for (T& item : items) keep_one(item);
  }

  template <class T>
  void keep_one(std::optional<T>& item) {
    if (keep_count(item.has_value()) == 0) return item.reset();
    keep_one(item ? *item : item.emplace());
  }

  void keep_one(std::vector<bool>& flags);
  void keep_one(std::string& text);
  void keep_one(Array<>& array);

  std::size_t keep_count(std::size_t count);
  void keep_bytes(void* item, std::size_t size);
  /// The place of the next so many bytes.
  char* advance(std::size_t size);

  std::string seal_of_all() const;

  Ranks* ranks_;
  std::string bytes_;
  std::vector<KeptArray> arrays_;
  std::size_t used_ = 0;
  std::size_t arrays_used_ = 0;
  bool restores_ = false;
};

}  // namespace kinemesh
