// The element types of NumPy arrays.
#pragma once

#include <cstddef>
#include <string>

namespace kinemesh::npy {

class ElementType {
 public:
  /// From a description such as "<f8". Throws InputError unless it is a type of real numbers.
  explicit ElementType(const std::string& description);

  std::size_t size() const { return size_; }

  /// The value of the element at `bytes`, which may be reordered.
  double decode(unsigned char* bytes) const;

 private:
  double (*from_little_endian_)(const unsigned char*) = nullptr;
  std::size_t size_ = 0;
  bool big_endian_ = false;
};

}  // namespace kinemesh::npy
