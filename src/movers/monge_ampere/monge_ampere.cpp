// Optimal transport: of all meshes whose cells hold equal shares of the monitor, the nearest to the
// uniform one.
#include <algorithm>

#include "kernels/core/algebra.hpp"
#include "kernels/halo/halo.hpp"
#include "kernels/movers/monge_ampere/transport.hpp"
#include "movers/velocity/potential.hpp"

namespace kinemesh {
namespace {

/// A step of Newton's method, as a flux. The nodes then follow that, which keeps the shares right
/// where a straight move would pass over a narrow feature.
class Transport : public Flux {
 public:
  explicit Transport(const MoverRequest& request)
      : origins_{request.domain.lower, request.domain.spacings(), mean_spacing(request.domain)},
        change_(request.domain),
        phi_("transport::phi", kernels::cells_of(request.domain.nodes)) {}

  void find(ConstField mesh, ConstField /*reference*/, Field surplus, const kernels::Flow& flow,
            double tolerance) override {
    // The right-hand side is far larger than the surplus while Phi does not yet fit the mesh.
    const double enough = tolerance * std::max(kernels::root_mean_square(surplus), 1e-6);
    kernels::aim_at_gradient(mesh, origins_, phi_, flow, change_.conductivities());
    change_.take_in(flow, surplus);
    kernels::combine(1, phi_, 1, change_.solve(surplus, flow, {0, enough, 30}), phi_);
    kernels::subtract_mean(phi_);
    kernels::fill_ghosts(phi_);
  }

  void keep(Checkpoint& checkpoint) override { checkpoint.keep(phi_); }

 private:
  kernels::Origins origins_;
  Potential change_;  ///< of Phi
  Array<> phi_;
};

}  // namespace

std::unique_ptr<Mover> make_monge_ampere_mover(const MoverRequest& request) {
  VelocityLaw law{make_flux<Transport>};
  law.sizing = request.monitor.sizing;
  law.has_memory = true;
  law.fewest_to_coarsen = 41;
  return make_leashed_mover(
      request, [law](const MoverRequest& free) { return make_velocity_mover(free, law); });
}

}  // namespace kinemesh
