// What has no operator on lanes, for any CPU.
#pragma once

#include <cmath>

#include "kernels/core/packs/lanes.hpp"

namespace kinemesh::pack {

inline Real min(const Real& a, const Real& b) { return choose(a < b, a, b); }
inline Real max(const Real& a, const Real& b) { return choose(b < a, a, b); }

inline Real floor(const Real& a) {
  const Real truncated = to_real(to_int(a));
  return choose(a < truncated, truncated - 1, truncated);
}

inline Real sqrt(const Real& a) {
  return by_lane<Real>([&](int lane) { return std::sqrt(lane_of(a, lane)); });
}

inline bool any(const Mask& mask) {
  int found = 0;
  for (int lane = 0; lane < width; ++lane) found |= lane_of(mask, lane);
  return found != 0;
}

inline Product multiply(const Word& a, std::uint32_t factor) {
  return {by_lane<Word>([&](int lane) { return std::uint64_t{lane_of(a, lane)} * factor >> 32; }),
          a * factor};
}

/// The four values from address(lane) on.
template <class Address>
Quad transposed(const Address& address) {
  const auto value = [&](int n) {
    return by_lane<Real>([&](int lane) { return address(lane)[n]; });
  };
  return {{value(0), value(1), value(2), value(3)}};
}

}  // namespace kinemesh::pack
