#pragma once

#include <chrono>

#include "kernels/core/runtime.hpp"

namespace kinemesh::perf {

template <class Work>
double seconds_of(const Work& work) {
  wait_for_device();
  const auto start = std::chrono::steady_clock::now();
  work();
  wait_for_device();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

}  // namespace kinemesh::perf
