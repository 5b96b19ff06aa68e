// The wide scheme of residual.hpp, with the compact one as its preconditioner.
#include <algorithm>
#include <cmath>

#include "kernels/pde/inertia.hpp"
#include "pde/wide/residual.hpp"

namespace kinemesh {
namespace {

class WideVolumes final : public StageEquations, Operator {
 public:
  explicit WideVolumes(const PdeSystem& system)
      : count_(static_cast<int>(system.unknowns.size())),
        compact_(make_finite_volumes(system)),
        wide_(system, {system.order}),
        scaling_{std::vector(count_, 1.0), std::vector(count_, 1.0)},
        lost_means_(count_),
        compact_residual_("wide::compact_residual", system.nodes, count_) {}

  void check(const State& state) const override { compact_->check(state); }

  void begin(const State& state) override {
    compact_->begin(state);
    wide_.begin(state);
    is_new_step_ = true;
  }

  void level(const Stage& stage) override { compact_->level(stage); }

  void linearise(const Stage& stage, const std::vector<double>& units, bool is_first,
                 Field residual) override {
    stage_ = &stage;
    is_stabilised_ = stage.is_stabilised;
    if (is_stabilised_) return compact_->linearise(stage, units, is_first, residual);
    scaling_.units = units;
    // The compact scheme sets the equations' factors.
    is_assembled_ = std::exchange(is_new_step_, false);
    if (is_assembled_) compact_->linearise(stage, units, true, compact_residual_);
    for (int c = 0; c < count_; ++c) scaling_.factors[c] = compact_->factor(c);
    write(stage, is_first, residual);
  }

  void find_residual(const Stage& stage, Field residual) override { write(stage, false, residual); }

  Operator& jacobian() override { return is_stabilised_ ? compact_->jacobian() : *this; }

  void apply(ConstField x, Field product) const override {
    wide_.apply_jacobian(x, product);
    for (int c = 0; c < count_; ++c) take_off_mean(c, product.slice(c));
  }
  void precondition(ConstField rhs, Field solution) override {
    compact_->jacobian().precondition(rhs, solution);
  }

  double coupled_size(int c, const std::vector<Scale>& scales) const override {
    return compact_->coupled_size(c, scales);
  }
  double factor(int c) const override { return compact_->factor(c); }
  double take_off_mean(int c, Field values) const override {
    return compact_->take_off_mean(c, values);
  }

  const std::vector<Effort>& efforts() const override { return efforts_; }

  bool prepare(std::size_t effort) override {
    if (is_stabilised_) return compact_->prepare(effort);
    if (!is_assembled_) compact_->linearise(*stage_, scaling_.units, false, compact_residual_);
    is_assembled_ = !compact_->prepare(effort);
    return false;
  }

  void increment(const Stage& stage, Field result) const override {
    compact_->increment(stage, result);
  }

  void rate(const Stage& stage, Field result) override {
    const std::vector<double> ones(count_, 1);
    wide_.write(stage, stage.volumes.wide(), {ones, std::vector(count_, 1 / stage.weight)}, true,
                result);
    for (int c = 0; c < count_; ++c) {
      const Field own = result.slice(c);
      kernels::multiply_values(own, stage.volumes.held(), own);
      kernels::divide_unless_zero(own, wide_.capacity(c), own);
    }
  }

  void weigh(ConstField change, Field residual) const override {
    for (int c = 0; c < count_; ++c) {
      const Field own = residual.slice(c);
      kernels::scale(scaling_.factors[c] / scaling_.units[c], change.slice(c), own);
      kernels::multiply_values(own, wide_.capacity(c), own);
    }
  }

  Imbalance imbalance(int c) const override {
    const Imbalance compact = compact_->imbalance(c);
    if (is_stabilised_) return compact;
    const double net = lost_means_[c] * scaling_.units[c] / scaling_.factors[c];
    return {net, std::max(std::abs(net), compact.gross)};
  }

 private:
  void write(const Stage& stage, bool is_first, Field residual) {
    wide_.write(stage, stage.volumes.wide(), scaling_, is_first, residual);
    for (int c = 0; c < count_; ++c) lost_means_[c] = take_off_mean(c, residual.slice(c));
  }

  /// The preconditioner is that of another matrix, so each is given longer.
  std::vector<Effort> longer_efforts() const {
    std::vector<Effort> efforts = compact_->efforts();
    for (Effort& effort : efforts) effort.most_iterations += 8;
    return efforts;
  }

  int count_;
  std::unique_ptr<StageEquations> compact_;
  std::vector<Effort> efforts_ = longer_efforts();
  mutable WideResidual wide_;  ///< whose products pass through its arrays
  WideResidual::Scaling scaling_;
  std::vector<double> lost_means_;
  Array<> compact_residual_;
  const Stage* stage_ = nullptr;  ///< while it is being solved
  bool is_new_step_ = true;
  bool is_assembled_ = false;  ///< the compact Jacobian, in the state last linearised
  bool is_stabilised_ = false;
};

}  // namespace

std::unique_ptr<StageEquations> make_wide_volumes(const PdeSystem& system) {
  return std::make_unique<WideVolumes>(system);
}

}  // namespace kinemesh
