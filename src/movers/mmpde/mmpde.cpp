// The moving mesh PDE of Huang (2001).
#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "grid/mesh.hpp"
#include "kernels/core/algebra.hpp"
#include "kernels/geometry/meshes.hpp"
#include "kernels/geometry/transfer.hpp"
#include "monitor/smoother.hpp"
#include "movers/methods.hpp"
#include "movers/mmpde/mmpde_step.hpp"
#include "movers/steady.hpp"

namespace kinemesh {
namespace {

/// What steps in time need. An adaptation alone is spared its memory.
struct Workspace {
  explicit Workspace(const MoverRequest& request)
      : smoother(request.domain.nodes, request.smoothing),
        equation(request, Motion::displacement),
        monitor("mmpde::monitor", request.domain.nodes, tensor_components),
        last_monitor("mmpde::last_monitor", request.domain.nodes, tensor_components),
        carried("mmpde::carried", request.domain.nodes, tensor_components),
        proposal("mmpde::proposal", request.domain.nodes, 2),
        spare("mmpde::spare", request.domain.nodes, 2) {}

  Smoother smoother;
  MmpdeStep equation;
  Array<> monitor;  ///< smoothed in space and time
  Array<> last_monitor;
  Array<> carried;  ///< the monitor at the nodes of a later substep
  Array<> proposal;
  Array<> spare;
  double memory = 0;  ///< none before the first step
};

class MmpdeMover : public Mover {
 public:
  explicit MmpdeMover(MoverRequest request)
      : request_(std::move(request)), mesh_(uniform_mesh(request_.domain)) {}

  ConstField mesh() const override { return mesh_; }

  Adaptation adapt(const Target& target) override {
    const bool paper = request_.settings.control == StepControl::paper;
    return (paper ? settle_as_in_paper : settle_adaptively)(request_, target, mesh_);
  }

  void foresee(const Outlook& outlook) override { tau_ = outlook.tau; }

  ConstField propose(ConstField monitor, double step) override {
    constexpr double relaxed = 10;  // after this many tau the mesh has caught up with any monitor
    if (!work_) work_.emplace(request_);
    Workspace& work = *work_;
    kernels::copy(monitor, work.monitor);
    work.smoother.apply(work.monitor);
    kernels::combine(1 - work.memory, work.monitor, work.memory, work.last_monitor, work.monitor);

    const MoverSettings& settings = request_.settings;
    const double duration = std::min(step / tau_.value_or(settings.tau), relaxed);
    const int substeps = std::max(settings.substeps,
                                  static_cast<int>(std::ceil(duration / settings.step_cap - 1e-9)));
    for (int n = 0; n < substeps; ++n) {
      // The monitor stays where it is in space while the nodes move through it.
      if (n > 0) kernels::interpolate(mesh_, work.monitor, work.proposal, work.carried);
      const ConstField start = n == 0 ? mesh_ : work.proposal;
      work.equation.solve(start, n == 0 ? work.monitor : work.carried, duration / substeps);
      if (work.equation.move(start, work.spare) == 0) throw stall();
      std::swap(work.proposal, work.spare);
    }
    if (retreat(mesh_, work.proposal) == 0) throw stall();
    return work.proposal;
  }

  void accept() override {
    std::swap(mesh_, work_->proposal);
    std::swap(work_->monitor, work_->last_monitor);
    work_->memory = request_.smoothing.memory;
  }

  void keep(Checkpoint& checkpoint) override {
    if (!work_) work_.emplace(request_);
    checkpoint.keep(mesh_, work_->last_monitor, work_->memory);
  }

 private:
  MoverRequest request_;
  Array<> mesh_;
  std::optional<Workspace> work_;
  std::optional<double> tau_;
};

}  // namespace

std::unique_ptr<Mover> make_mmpde_mover(const MoverRequest& request) {
  return std::make_unique<MmpdeMover>(request);
}

}  // namespace kinemesh
