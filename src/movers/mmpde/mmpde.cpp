// The moving mesh PDE of Huang (2001).
#include <algorithm>
#include <cmath>
#include <optional>

#include "movers/mmpde/mmpde_step.hpp"
#include "movers/relaxation.hpp"

namespace kinemesh {
namespace {

/// What steps in time need. An adaptation alone is spared its memory.
struct Workspace : Relaxation {
  explicit Workspace(const MoverRequest& request)
      : Relaxation(request, tensor_components), equation(request, Motion::displacement) {}

  MmpdeStep equation;
  double memory = 0;  ///< none before the first step
};

class MmpdeMover : public BoxMover {
 public:
  using BoxMover::BoxMover;

  Adaptation adapt(const Target& target) override {
    const bool paper = request_.settings.control == StepControl::paper;
    return (paper ? settle_as_in_paper : settle_adaptively)(request_, target, mesh_);
  }

  ConstField propose(ConstField monitor, double step) override {
    constexpr double relaxed = 10;  // after this many tau the mesh has caught up with any monitor
    if (!work_) work_.emplace(request_);
    Workspace& work = *work_;
    kernels::copy(monitor, work.monitor);
    work.smooth(work.memory);

    const MoverSettings& settings = request_.settings;
    const double duration = std::min(step / tau(), relaxed);
    const int substeps = std::max(settings.substeps,
                                  static_cast<int>(std::ceil(duration / settings.step_cap - 1e-9)));
    return work.advance(mesh_, substeps, [&](int, ConstField start, Field tensor, Field moved) {
      work.equation.solve(start, tensor, duration / substeps);
      return work.equation.move(start, moved) > 0;
    });
  }

  void accept() override {
    work_->accept(mesh_);
    work_->memory = request_.smoothing.memory;
  }

  void keep(Checkpoint& checkpoint) override {
    if (!work_) work_.emplace(request_);
    checkpoint.keep(mesh_, work_->last_monitor, work_->memory);
  }

 private:
  std::optional<Workspace> work_;
};

}  // namespace

std::unique_ptr<Mover> make_mmpde_mover(const MoverRequest& request) {
  return std::make_unique<MmpdeMover>(request);
}

}  // namespace kinemesh
