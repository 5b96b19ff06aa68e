#include "io/data/numpy/npy_element.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <limits>
#include <string_view>

#include "kinemesh/error.hpp"

namespace kinemesh::npy {
namespace {

static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "elements are copied as little-endian");

double not_finite(bool has_fraction) {
  return has_fraction ? std::numeric_limits<double>::quiet_NaN()
                      : std::numeric_limits<double>::infinity();
}

template <class T>
T load(const unsigned char* bytes) {
  T value;
  std::memcpy(&value, bytes, sizeof value);
  return value;
}

template <class T>
double native(const unsigned char* bytes) {
  return static_cast<double>(load<T>(bytes));
}

double boolean(const unsigned char* bytes) { return bytes[0] != 0 ? 1 : 0; }

/// A sign, 5 bits of exponent, and 10 of fraction after an implied leading bit.
double half_precision(const unsigned char* bytes) {
  const int bits = load<std::uint16_t>(bytes);
  const int exponent = (bits >> 10) & 0x1f;
  if (exponent == 0x1f) return not_finite((bits & 0x3ff) != 0);
  const int significand = (bits & 0x3ff) | (exponent > 0 ? 0x400 : 0);
  return std::ldexp((bits & 0x8000) != 0 ? -significand : significand, std::max(exponent, 1) - 25);
}

/// x86's long double: 64 bits of significand, 15 of exponent, a sign, and padding.
double extended_precision(const unsigned char* bytes) {
  const double significand = native<std::uint64_t>(bytes);
  const int bits = load<std::uint16_t>(bytes + 8);
  const int exponent = bits & 0x7fff;
  if (exponent == 0x7fff) return not_finite(load<std::uint64_t>(bytes) << 1 != 0);
  return std::ldexp((bits & 0x8000) != 0 ? -significand : significand, exponent - 16383 - 63);
}

struct Codec {
  std::string_view code;
  std::size_t size;
  double (*decode)(const unsigned char*);
};

constexpr Codec codecs[] = {
    {"b1", 1, boolean},
    {"i1", 1, native<std::int8_t>},
    {"i2", 2, native<std::int16_t>},
    {"i4", 4, native<std::int32_t>},
    {"i8", 8, native<std::int64_t>},
    {"u1", 1, native<std::uint8_t>},
    {"u2", 2, native<std::uint16_t>},
    {"u4", 4, native<std::uint32_t>},
    {"u8", 8, native<std::uint64_t>},
    {"f2", 2, half_precision},
    {"f4", 4, native<float>},
    {"f8", 8, native<double>},
    {"f12", 12, extended_precision},
    {"f16", 16, extended_precision},
};

std::string name_of_unusable(std::string_view code) {
  switch (code.empty() ? ' ' : code.front()) {
    case 'c':
      return "complex numbers";
    case 'O':
      return "Python objects";
    case '[':
    case 'V':
      return "structured records";
    case 'S':
    case 'U':
      return "text";
    default:
      return fmt::format("elements of type '{}'", code);
  }
}

}  // namespace

ElementType::ElementType(const std::string& description) {
  std::string_view code = description;
  big_endian_ = code.find('>') == 0;
  if (code.find_first_of("<>|=") == 0) code.remove_prefix(1);
  for (const Codec& codec : codecs) {
    if (codec.code != code) continue;
    from_little_endian_ = codec.decode;
    size_ = codec.size;
    return;
  }
  throw InputError(fmt::format("it holds {}, but real numbers are needed", name_of_unusable(code)));
}

double ElementType::decode(unsigned char* bytes) const {
  if (big_endian_) std::reverse(bytes, bytes + size_);
  return from_little_endian_(bytes);
}

}  // namespace kinemesh::npy
