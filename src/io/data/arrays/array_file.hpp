// A file of named arrays, which may have named dimensions and attributes.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/data/arrays/choice.hpp"
#include "io/data/arrays/slice.hpp"

namespace kinemesh {

/// Arrays are named by their paths, with no leading slash. Faults are InputErrors.
class ArrayFile {
 public:
  struct Dimension {
    std::string name;         ///< may be empty
    std::string coordinates;  ///< the array that holds them, if any does
  };

  struct Storage {
    int signed_bits = 0;  ///< of a signed integer; 0 for other types
    bool is_single_precision = false;
    std::optional<double> unwritten;  ///< what stands where nothing was written
  };

  virtual ~ArrayFile() = default;

  /// Those of real numbers.
  virtual std::vector<ArrayEntry> arrays() const = 0;
  /// One for each axis of the array's shape.
  virtual std::vector<Dimension> dimensions(const std::string& array) const = 0;
  virtual Storage storage(const std::string& array) const = 0;
  /// The values as they are stored, the last axis fastest. The caller has checked their count.
  virtual std::vector<double> read(const std::string& array, const Slice& slice) const = 0;

  /// Each is empty if the attribute is absent or of the other kind.
  virtual std::vector<double> numbers(const std::string& array, const char* attribute) const = 0;
  virtual std::string text(const std::string& array, const char* attribute) const = 0;
};

}  // namespace kinemesh
