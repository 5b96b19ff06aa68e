// Words that mean the same in upper and lower case.
#pragma once

#include <algorithm>
#include <iterator>
#include <string>
#include <string_view>

namespace kinemesh::text {

/// Only ASCII letters change.
inline std::string lower_case(std::string_view word) {
  std::string lower(word);
  for (char& c : lower) {
    if (c >= 'A' && c <= 'Z') c += 'a' - 'A';
  }
  return lower;
}

template <class Words>
bool is_among(std::string_view word, const Words& words) {
  return std::find(std::begin(words), std::end(words), word) != std::end(words);
}

}  // namespace kinemesh::text
