// Lets a monitor see a long, thin domain in other proportions.
#include <utility>

#include "kernels/core/algebra.hpp"
#include "kernels/monitor/monitor.hpp"
#include "monitor/monitor.hpp"

namespace kinemesh {
namespace {

/// The mesh equation keeps its form when the axes are stretched, if G is stretched with them.
class StretchedMonitor : public Monitor {
 public:
  StretchedMonitor(std::unique_ptr<Monitor> inner, Vector stretch, Extent nodes)
      : inner_(std::move(inner)), stretch_(stretch), mesh_("monitor::stretched_mesh", nodes, 2) {}

  void evaluate(const State& state, Field tensor) override {
    kernels::stretch_mesh(stretch_, state.in_box(), mesh_);
    inner_->evaluate({state.time, state.mesh, state.fields, mesh_}, tensor);
    kernels::scale(stretch_.x * stretch_.x, tensor.slice(0), tensor.slice(0));
    kernels::scale(stretch_.y * stretch_.y, tensor.slice(2), tensor.slice(2));
  }

  void keep(Checkpoint& checkpoint) override { inner_->keep(checkpoint); }

 private:
  std::unique_ptr<Monitor> inner_;
  Vector stretch_;  ///< keeps the area, and with it G's mixed entry
  Array<> mesh_;
};

}  // namespace

std::unique_ptr<Monitor> stretched(std::unique_ptr<Monitor> monitor, Vector factors, Extent nodes) {
  return std::make_unique<StretchedMonitor>(std::move(monitor), factors, nodes);
}

}  // namespace kinemesh
