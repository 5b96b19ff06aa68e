#include "kernels/linear/solid_multigrid.hpp"

#include <algorithm>
#include <vector>

#include "linear/preconditioner.hpp"

namespace kinemesh {
namespace {

/// Relaxation smooths an error only along the axes that conduct well, so only those are halved.
Extent next_coarser(const kernels::Network& network) {
  const Triple means = kernels::mean_conductances(network);
  const double best = *std::max_element(means.begin(), means.end());
  Extent cells = network.cells;
  for (int axis = 0; axis < 3; ++axis) {
    if (!(means.at(axis) < 0.4 * best)) cells = cells.resized(axis, (cells[axis] + 1) / 2);
  }
  return cells;
}

/// One V-cycle for a solid matrix of diffusion, whose rows must have a positive sum somewhere.
/// Multigrid's way would need a plane solver on every layer of every level; this one takes a sixth
/// of that memory.
class SolidMultigrid : public Preconditioner {
 public:
  void prepare(const Stencil& matrix) override;
  void apply(ConstField rhs, Field solution) override;

 private:
  static constexpr std::size_t arrays_of_level = 4;

  void add_level(Extent cells);

  std::vector<Array<float>> storage_;
  std::vector<kernels::Network> levels_;
};

void SolidMultigrid::add_level(Extent cells) {
  const auto add = [&](const char* label, int components = 1) -> kernels::Singles {
    return storage_.emplace_back(label, cells, components);
  };
  levels_.push_back({cells, add("solid_multigrid::links", kernels::network_components),
                     add("solid_multigrid::rhs"), add("solid_multigrid::solution"),
                     add("solid_multigrid::spare")});
}

void SolidMultigrid::prepare(const Stencil& matrix) {
  if (levels_.empty()) add_level(matrix.shape.nodes);
  kernels::load_network(matrix, levels_[0]);
  for (std::size_t n = 0; levels_[n].cells.count() > 1; ++n) {
    // The levels follow from this matrix alone, so that a resumed run repeats.
    const Extent cells = next_coarser(levels_[n]);
    if (n + 1 == levels_.size() || levels_[n + 1].cells != cells) {
      levels_.resize(n + 1);
      storage_.resize(arrays_of_level * levels_.size());
      add_level(cells);
    }
    kernels::coarsen_network(levels_[n], levels_[n + 1]);
  }
}

void SolidMultigrid::apply(ConstField rhs, Field solution) {
  kernels::load_rhs(rhs, levels_[0]);
  for (std::size_t n = 0; n < levels_.size(); ++n) {
    if (n > 0) kernels::restrict_residual(levels_[n - 1], levels_[n]);
    kernels::relax(levels_[n], kernels::Start::zero);
  }
  for (std::size_t n = levels_.size() - 1; n-- > 0;) {
    kernels::add_correction(levels_[n + 1], levels_[n]);
    kernels::relax(levels_[n], kernels::Start::solution);
  }
  kernels::unload_solution(levels_[0], solution);
}

}  // namespace

std::unique_ptr<Preconditioner> make_solid_multigrid() {
  return std::make_unique<SolidMultigrid>();
}

}  // namespace kinemesh
