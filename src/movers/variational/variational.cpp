// The mesh of least energy in a metric; see docs/variational.md.
#include <cmath>
#include <optional>

#include "movers/relaxation.hpp"
#include "movers/variational/descent.hpp"

namespace kinemesh {
namespace {

/// What steps in time need. An adaptation alone is spared its memory.
struct Workspace : Relaxation {
  explicit Workspace(const MoverRequest& request)
      : Relaxation(request, tensor_entries(request.domain.nodes)), descent(request) {}

  Descent descent;
  double memory = 0;  ///< none before the first step
};

class VariationalMover : public BoxMover {
 public:
  using BoxMover::BoxMover;

  Adaptation adapt(const Target& target) override {
    return settle_by_descent(request_, target, mesh_);
  }

  ConstField propose(ConstField monitor, double step) override {
    if (!work_) work_.emplace(request_);
    Workspace& work = *work_;
    if (outlook_.monitor_at_end) {
      outlook_.monitor_at_end(mesh_, work.monitor);
    } else {
      kernels::copy(monitor, work.monitor);
    }
    form_metric(request_.monitor, work.monitor);
    work.smooth(work.memory);
    finish_metric(request_, mesh_, work.monitor);
    work.descent.refresh();
    const int parts = request_.settings.substeps;
    const double share = -std::expm1(-step / (parts * tau()));
    return work.advance(mesh_, parts, [&](int, ConstField start, Field metric, Field moved) {
      work.descent.solve(start, metric);
      return work.descent.move(start, share, moved) > 0;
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

std::unique_ptr<Mover> make_variational_mover(const MoverRequest& request) {
  return std::make_unique<VariationalMover>(request);
}

}  // namespace kinemesh
