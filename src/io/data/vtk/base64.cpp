#include "io/data/vtk/base64.hpp"

#include <algorithm>
#include <array>
#include <cstdint>
#include <utility>

#include "kinemesh/error.hpp"

namespace kinemesh::vtk {
namespace {

constexpr std::string_view digits =
    "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

constexpr std::array<int, 256> digit_values = [] {
  std::array<int, 256> values{};
  for (int& value : values) value = -1;
  for (int value = 0; value < 64; ++value) values[digits[value]] = value;
  return values;
}();

}  // namespace

std::string to_base64(std::string_view bytes) {
  std::string text;
  text.reserve((bytes.size() + 2) / 3 * 4);
  for (std::size_t first = 0; first < bytes.size(); first += 3) {
    const std::string_view group = bytes.substr(first, 3);
    std::uint32_t bits = 0;
    for (std::size_t n = 0; n < group.size(); ++n) {
      bits |= static_cast<unsigned char>(group[n]) << (16 - 8 * n);
    }
    for (std::size_t n = 0; n < 4; ++n) {
      text += n <= group.size() ? digits[bits >> (18 - 6 * n) & 63] : '=';
    }
  }
  return text;
}

void take_base64(Cursor& cursor, std::size_t size, std::string& bytes) {
  std::uint32_t bits = 0;
  int places = 0;  // in the current group of four
  int padding = 0;
  std::string_view text = cursor.peek();
  std::size_t used = 0;
  while (bytes.size() < size) {
    if (used == text.size()) {
      cursor.skip(std::exchange(used, 0));
      text = cursor.peek();
      if (text.empty()) break;
    }
    const unsigned char c = text[used++];
    if (is_blank(c)) continue;
    if (c == '<') break;
    padding += c == '=';
    if (c == '=' ? places < 2 : digit_values[c] < 0 || padding > 0) {
      throw InputError("its base64 is damaged");
    }
    bits = bits << 6 | std::max(digit_values[c], 0);
    if (++places < 4) continue;
    for (int n = 0; n < 3 - padding; ++n) bytes += static_cast<char>(bits >> (16 - 8 * n));
    places = padding = 0;
  }
  cursor.skip(used);
}

}  // namespace kinemesh::vtk
