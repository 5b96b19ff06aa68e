#include <vector>

#include "kernels/linear/ilu.hpp"
#include "linear/preconditioner.hpp"

namespace kinemesh {
namespace {

class IncompleteFactors : public Preconditioner {
 public:
  explicit IncompleteFactors(const StencilShape& shape) {
    for (int c = 0; c < shape.diagonal_blocks(); ++c) factors_.emplace_back(shape.nodes);
  }

  void prepare(const Stencil& matrix) override {
    for (int c = 0; c < matrix.shape.diagonal_blocks(); ++c) {
      factors_[c].factor(matrix.coefficients.slice(matrix.shape.block(c), stencil_points));
    }
  }

  void apply(ConstField rhs, Field solution) override {
    for (int c = 0; c < rhs.components(); ++c) {
      factors_[c % factors_.size()].solve(rhs.slice(c), solution.slice(c));
    }
  }

 private:
  std::vector<kernels::IncompleteLu> factors_;
};

}  // namespace

std::unique_ptr<Preconditioner> make_incomplete_factors(const StencilShape& shape) {
  return std::make_unique<IncompleteFactors>(shape);
}

}  // namespace kinemesh
