// gcl and levelset of Soheili and Ameri (2009), and deformation of Zegeling (2005).
#include "kernels/movers/velocity/deformation.hpp"
#include "kernels/movers/velocity/potential.hpp"
#include "movers/velocity/potential.hpp"

namespace kinemesh {
namespace {

/// Of the geometric conservation law: the weighted velocity has the curl of the reference.
class IrrotationalFlux : public Flux {
 public:
  explicit IrrotationalFlux(const MoverRequest& request)
      : weight_(request.settings.weight),
        spacing_(mean_spacing(request.domain)),
        potential_(request.domain) {}

  void find(ConstField mesh, ConstField reference, Field surplus, const kernels::Flow& flow,
            double tolerance) override {
    constexpr double rounding = 1e-12;  // of a cell's share
    kernels::find_conductivities(mesh, spacing_, weight_, flow, potential_.conductivities());
    if (reference.components() > 0) {
      kernels::flux_of_displacement(mesh, spacing_, reference, flow);
      Potential::take_in(flow, surplus);
    }
    potential_.solve(surplus, flow, {tolerance, rounding});
  }

 private:
  Weight weight_;
  double spacing_;
  Potential potential_;
};

class IntegratedFlux : public Flux {
 public:
  explicit IntegratedFlux(const MoverRequest& request)
      : sums_("velocity::sums", request.domain.nodes) {}

  void find(ConstField /*mesh*/, ConstField /*reference*/, Field surplus, const kernels::Flow& flow,
            double /*tolerance*/) override {
    kernels::deformation_flux(surplus, sums_, flow.flux);
  }

 private:
  Array<> sums_;
};

VelocityLaw conservation_law(bool follows_levels) {
  VelocityLaw law{make_flux<IrrotationalFlux>, follows_levels};
  law.unwinds = true;
  return law;
}

}  // namespace

std::unique_ptr<Mover> make_gcl_mover(const MoverRequest& request) {
  return make_velocity_mover(request, conservation_law(false));
}

std::unique_ptr<Mover> make_levelset_mover(const MoverRequest& request) {
  return make_velocity_mover(request, conservation_law(true));
}

std::unique_ptr<Mover> make_deformation_mover(const MoverRequest& request) {
  return make_velocity_mover(request, {make_flux<IntegratedFlux>});
}

}  // namespace kinemesh
