// Where ranks come from. A build has either the mpi_ files or without_mpi.cpp behind this.
#pragma once

#include <functional>
#include <memory>
#include <string>

#include "kernels/halo/ranks.hpp"

namespace kinemesh {

/// The ranks of a communicator, given as MPI_Comm_c2f gives it; null if it has only one. All of
/// them must call this. Throws InputError if MPI is missing or not running.
std::shared_ptr<Ranks> ranks_of(int communicator);

/// The name and version of MPI; empty in a build without.
std::string mpi_version();

/// The processes that were started together. It keeps MPI running while it lives.
class World {
 public:
  World();
  ~World();
  World(World&&) = delete;

  /// Null for a single process.
  const std::shared_ptr<Ranks>& ranks() const { return ranks_; }

  /// For a rank that has caught an exception. Of all such ranks one calls `tell`. If the others go
  /// on or wait, all are ended with `status`, and this does not return.
  void give_up(int status, const std::function<void()>& tell);

 private:
  struct Session;

  std::unique_ptr<Session> session_;
  std::shared_ptr<Ranks> ranks_;
};

}  // namespace kinemesh
