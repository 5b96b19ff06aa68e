#pragma once

#include <optional>
#include <vector>

#include "linear/anderson.hpp"
#include "pde/stage.hpp"

namespace kinemesh {

/// Solves a stage no more closely than a step's own error warrants. Each iteration takes one
/// residual and one pass of the preconditioner, and Anderson's method mixes the last few.
class DefectCorrection {
 public:
  /// None where what is left of the residual would spoil a conserved quantity.
  static std::optional<DefectCorrection> for_system(const PdeSystem& system);

  /// The equations are linearised at the stage's guess and have a preconditioner. Widens the scales
  /// to the solution. If it is slow to converge, it puts the guess back and returns false.
  bool solve(StageEquations& equations, const Stage& stage, const std::vector<double>& units,
             std::vector<Scale>& scales, Field residual, Field update);

  /// Of the last solve.
  int iterations() const { return iterations_; }

 private:
  DefectCorrection(const Extent& nodes, int unknowns, std::vector<int> conserved)
      : conserved_(std::move(conserved)),
        mixer_(nodes, unknowns),
        guess_("defect_correction::guess", nodes, unknowns) {}

  std::vector<int> conserved_;
  Anderson mixer_;
  Array<> guess_;
  int iterations_ = 0;
};

}  // namespace kinemesh
