// Tables of things that users choose by name.
#pragma once

#include <iterator>
#include <sstream>
#include <string>
#include <string_view>
#include <vector>

#include "base/spelling.hpp"
#include "kinemesh/error.hpp"

namespace kinemesh {

template <class Value>
struct Named {
  std::string_view name;
  Value value;
};

/// Of a list that spaces part.
inline std::vector<std::string> words_in(std::string_view list) {
  std::istringstream text{std::string(list)};
  return {std::istream_iterator<std::string>(text), {}};
}

inline bool lists(std::string_view list, std::string_view word) {
  return fmt::format(" {} ", list).find(fmt::format(" {} ", word)) != std::string::npos;
}

template <class Rows>
std::vector<std::string> names_in(const Rows& table) {
  std::vector<std::string> names;
  names.reserve(std::size(table));
  for (const auto& row : table) names.emplace_back(row.name);
  return names;
}

inline InputError unknown_name(std::string_view thing, std::string_view name,
                               const std::vector<std::string>& valid) {
  return InputError{
      fmt::format("unknown {} \"{}\"; {}", thing, name, spelling_advice(name, valid))};
}

/// Throws InputError if there is no such `thing`.
template <class Rows>
const auto& row_named(const Rows& table, std::string_view name, std::string_view thing) {
  for (const auto& row : table) {
    if (row.name == name) return row;
  }
  throw unknown_name(thing, name, names_in(table));
}

template <class Value, std::size_t Count>
Value look_up(const Named<Value> (&table)[Count], std::string_view name, std::string_view thing) {
  return row_named(table, name, thing).value;
}

}  // namespace kinemesh
