// How the loops call a kernel's functor.
#pragma once

#include <stdexcept>
#include <string>
#include <type_traits>

#include "kernels/core/index.hpp"

namespace kinemesh {

template <class Functor>
inline constexpr bool is_for_planes = std::is_invocable_v<Functor, int, int, int>;

template <class Functor>
void require_fit(const char* label, const Box& box) {
  if (is_for_planes<Functor> && box[2].size() > 1)
    throw std::logic_error(std::string(label) + " serves only planes");
}

template <class Functor>
KINEMESH_FUNCTION auto call_at(const Functor& functor, const Index<3>& node, int c) {
  if constexpr (is_for_planes<Functor>) {
    return functor(node[0], node[1], c);
  } else {
    return functor(node, c);
  }
}

}  // namespace kinemesh
