// What the writers in the table of export.cpp share.
#pragma once

#include <string_view>
#include <vector>

#include "io/export/export.hpp"

namespace kinemesh::exporters {

static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "binary files are little-endian");

template <class T>
std::string_view bytes_of(const std::vector<T>& values) {
  return {reinterpret_cast<const char*>(values.data()), values.size() * sizeof(T)};
}

}  // namespace kinemesh::exporters
