#pragma once

#include <optional>

#include "formula/program.hpp"
#include "pde/wide/geometry.hpp"
#include "problem/problem.hpp"

namespace kinemesh {

/// Each node's share of the domain, by the quadrature in which the problem's scheme conserves. In a
/// round body, that is of its whole volume.
class Volumes {
 public:
  explicit Volumes(const Problem& problem) : Volumes(problem, problem.accuracy.order) {}
  Volumes(const Problem& problem, int order);
  ConstField of(ConstField mesh);

 private:
  void measure_wide_line(ConstField mesh);

  int power_;  ///< of x in a cross-section
  Halo halo_;
  Array<> volumes_;
  Array<> plane_areas_;
  std::optional<WideGeometry> plane_;
  std::optional<Differences> line_;
  std::optional<Program> enclosed_;  ///< the volume up to a face of that line
  Array<> on_line_;                  ///< the nodes, the faces, and that volume
};

}  // namespace kinemesh
