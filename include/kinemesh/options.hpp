#pragma once

#include <memory>
#include <optional>
#include <string>

namespace kinemesh {

/// Each means what the key of that name means in a case file.
struct MoverOptions {
  /// Or "variational", "monge-ampere", "gcl", "levelset", "deformation", "fixed". In 3D "gcl"
  /// stands for "mmpde".
  std::string method = "mmpde";
  /// What a mover is handed: fields, for "arclength", "winslow", "harmonic" and "hessian"; one
  /// "density"; or in 2D the "tensor" G itself, as xx, xy and yy.
  std::string monitor = "arclength";
  double beta = 0.5;                ///< the share of the nodes that fields draw to their features
  std::optional<double> smoothing;  ///< passes of the 1-2-1 filter
  /// The time in which the mesh answers a change of the monitor. By default the length of each
  /// step.
  std::optional<double> tau;
  std::string boundary = "slide";  ///< or "fixed", "orthogonal"
  int coarsening = 1;              ///< move a mesh that is this many times coarser
  /// For an even rectangle. The last node then repeats the first.
  bool periodic_x = false;
  bool periodic_y = false;
  /// MPI_Comm_c2f() of a communicator whose ranks share an even rectangle. Every array is then a
  /// rank's block of rows, and ends with the first row of the next rank's. docs/mpi.md has more.
  std::optional<int> communicator;
};

/// An instance of Kokkos's default execution space, on which all work is queued.
class Execution {
 public:
  Execution() = default;
  template <class Space, class = typename Space::memory_space>
  Execution(const Space& space) : instance_(std::make_shared<Space>(space)), name_(Space::name()) {}

  /// Null for the default instance.
  const void* instance() const { return instance_.get(); }
  const std::string& name() const { return name_; }

 private:
  std::shared_ptr<const void> instance_;
  std::string name_;
};

}  // namespace kinemesh
