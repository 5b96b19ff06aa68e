#include <fmt/format.h>

#include "build_facts.hpp"
#include "cli/commands.hpp"
#include "kernels/core/runtime.hpp"
#include "ranks/world.hpp"

namespace kinemesh::cli {

void info_command() {
  const Runtime runtime;
  const Backend built_for = backend();
  fmt::print("version   {}\n", build_facts::version);
  fmt::print("back end  {} (Kokkos {})\n", built_for.name, built_for.kokkos_version);
  if (built_for.is_gpu) {
    fmt::print("device    {}\n", device_name());
  } else {
    fmt::print("threads   {}\n", thread_count());
  }
  if (!mpi_version().empty()) fmt::print("MPI       {}\n", mpi_version());
}

}  // namespace kinemesh::cli
