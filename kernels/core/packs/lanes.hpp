// Numbers in the lanes of two SIMD registers, as vector types of GCC and Clang. A long chain of
// operations on one register leaves a core idle; those on the other fill the waits.
#pragma once

#include <cstdint>

namespace kinemesh::pack {

#if defined(__AVX512DQ__)
inline constexpr int register_width = 16;
#elif defined(__AVX2__)
inline constexpr int register_width = 8;
#else
inline constexpr int register_width = 4;
#endif
inline constexpr int registers = 2;

template <class T>
struct Lanes {
  using Register [[gnu::vector_size(sizeof(T) * register_width)]] = T;

  Lanes() = default;
  Lanes(T value) : Lanes(value - Register{}, value - Register{}) {}
  Lanes(Register first, Register second) : part{first, second} {}

  // GCC makes an implicit copy through memory, which doubles the time of a kernel.
  Lanes(const Lanes& other) : Lanes(other.part[0], other.part[1]) {}
  // NOLINTNEXTLINE(bugprone-unhandled-self-assignment): it owns nothing
  Lanes& operator=(const Lanes& other) {
    part[0] = other.part[0];
    part[1] = other.part[1];
    return *this;
  }

  /// Made of operation(n) for each register n.
  template <class Operation>
  static Lanes of(const Operation& operation) {
    return {Register(operation(0)), Register(operation(1))};
  }

#define KINEMESH_OPERATOR(Result, sign)                                        \
  friend Lanes<Result> operator sign(const Lanes& a, const Lanes& b) {         \
    return Lanes<Result>::of([&](int n) { return a.part[n] sign b.part[n]; }); \
  }
  KINEMESH_OPERATOR(T, +)
  KINEMESH_OPERATOR(T, -)
  KINEMESH_OPERATOR(T, *)
  KINEMESH_OPERATOR(T, /)
  KINEMESH_OPERATOR(T, &)
  KINEMESH_OPERATOR(T, |)
  KINEMESH_OPERATOR(T, ^)
  KINEMESH_OPERATOR(T, <<)
  KINEMESH_OPERATOR(T, >>)
  KINEMESH_OPERATOR(std::int32_t, <)
  KINEMESH_OPERATOR(std::int32_t, ==)
#undef KINEMESH_OPERATOR

  Register part[registers];
};

inline constexpr int width = registers * register_width;

using Real = Lanes<float>;
using Int = Lanes<std::int32_t>;
using Word = Lanes<std::uint32_t>;
using Mask = Int;

struct Quad {
  Real value[4];
};

struct Octet {
  Quad front;
  Quad back;
};

/// The two halves of a 64-bit product.
struct Product {
  Word high;
  Word low;
};

template <class T>
T lane_of(const Lanes<T>& a, int lane) {
  return a.part[lane / register_width][lane % register_width];
}

/// Made of value(lane) for each lane.
template <class Pack, class Value>
Pack by_lane(const Value& value) {
  return Pack::of([&](int n) {
    typename Pack::Register part{};
    for (int lane = 0; lane < register_width; ++lane) part[lane] = value(n * register_width + lane);
    return part;
  });
}

template <class To, class T>
To same_bits(const Lanes<T>& a) {
  return To::of([&](int n) { return a.part[n]; });
}

inline Int lane_numbers() {
  return by_lane<Int>([](int lane) { return lane; });
}

inline Real to_real(const Int& a) {
  return Real::of([&](int n) { return __builtin_convertvector(a.part[n], Real::Register); });
}

inline Int to_int(const Real& a) {
  return Int::of([&](int n) { return __builtin_convertvector(a.part[n], Int::Register); });
}

inline Real choose(const Mask& mask, const Real& a, const Real& b) {
  return Real::of([&](int n) { return mask.part[n] ? a.part[n] : b.part[n]; });
}

}  // namespace kinemesh::pack
