// The compact scheme of kernels/pde/finite_volumes.hpp, whose Jacobian is stored.

#include "kernels/core/runtime.hpp"
#include "kernels/halo/cut.hpp"
#include "kernels/halo/halo.hpp"
#include "kernels/pde/fading_diffusion.hpp"
#include "linear/stencil_operator.hpp"
#include "pde/stage.hpp"

namespace kinemesh {
namespace {

class FiniteVolumes : public StageEquations {
 public:
  explicit FiniteVolumes(const PdeSystem& system)
      : terms_(compile_terms(system)),
        shape_(terms_->shape(system.nodes)),
        values_("finite_volumes::values", system.nodes, terms_->components()),
        blocks_("finite_volumes::jacobian", system.nodes, shape_.coefficients()),
        jacobian_({shape_, blocks_}, make_multigrid, system.cut),
        added_conductances_(shape_.unknowns) {
    for (int c = 0; c < shape_.unknowns; ++c) {
      if (system.unknowns[c].sets_own_diffusion() && terms_->transports(c))
        added_conductances_[c] =
            Array<>("finite_volumes::added", system.nodes, kernels::added_components);
    }
  }

  void check(const State& state) const override {
    terms_->evaluate(state, values_);
    terms_->check(state, values_);
  }

  void linearise(const Stage& stage, const std::vector<double>& units, bool is_first,
                 Field residual) override {
    const Profiled region("newton::linearise");
    terms_->evaluate({stage.time, stage.volumes.geometry().mesh, stage.fields}, values_);
    kernels::join_seams(values_);
    for (int c = 0; c < shape_.unknowns; ++c) {
      const kernels::StageGeometry geometry = stage.volumes.geometry(c);
      const kernels::StageEquation own = equation(stage, c, units[c]);
      const kernels::Walls walls = stage.walls.of(c);
      kernels::stage_residual(geometry, own, residual.slice(c));
      for (int shift = 0; shift < shape_.shifts(); ++shift) {
        const kernels::Dependence dependence{terms_->slopes<ConstField>(values_, c, shift),
                                             units[(c + shift) % shape_.unknowns], shift == 0};
        const Field block = block_of(c, shift);
        kernels::stage_jacobian(geometry, own, dependence, block);
        if (const Field added = added_conductances_[c]; shift == 0 && added.components() > 0) {
          if (is_first) kernels::measure_added_conductances(geometry.faces, own.terms, added);
          kernels::add_conductances(added, geometry.stage_area, own, residual.slice(c), block);
        }
        kernels::add_wall_jacobian(geometry, own, dependence, walls, block);
        kernels::share_rows_on_cut(geometry, walls, block);
      }
      kernels::add_wall_residual(geometry, own, walls, residual.slice(c));
      kernels::share_rows_on_cut(geometry, walls, residual.slice(c));
      kernels::merge_across_cut(walls.cut, 1, residual.slice(c));
    }
  }

  Operator& jacobian() override { return jacobian_; }

  double coupling(int c, int shift) const override {
    return shift < shape_.shifts() ? kernels::bounds(block_of(c, shift)).magnitude() : 0;
  }

  /// In a long step, central differences of a strong flow defeat the multigrid. It then gets upwind
  /// ones, which are the worse preconditioner of a short step.
  void prepare(bool cautiously) override {
    for (int c = 0; cautiously && c < shape_.unknowns; ++c) kernels::upwind_block(block_of(c, 0));
    jacobian_.prepare();
  }

  void increment(const Stage& stage, Field result) const override {
    for (int c = 0; c < shape_.unknowns; ++c)
      kernels::stage_increment(stage.volumes.geometry().stage_area, equation(stage, c, 1),
                               result.slice(c));
  }

 private:
  Field block_of(int c, int shift) const {
    return blocks_.slice(shape_.block(c, shift), stencil_points);
  }

  kernels::StageEquation equation(const Stage& stage, int c, double unit) const {
    return {stage.fields.slice(c),  stage.start.slice(c),
            stage.carried.slice(c), terms_->values<ConstField>(values_, c),
            stage.weight,           unit,
            terms_->transports(c)};
  }

  std::shared_ptr<const DeviceTerms> terms_;
  StencilShape shape_;
  Array<> values_;  ///< of the terms and their slopes
  Array<> blocks_;
  StencilOperator jacobian_;
  std::vector<Array<>> added_conductances_;  ///< for each unknown whose diffusion may fade
};

}  // namespace

std::unique_ptr<StageEquations> make_finite_volumes(const PdeSystem& system) {
  return std::make_unique<FiniteVolumes>(system);
}

}  // namespace kinemesh
