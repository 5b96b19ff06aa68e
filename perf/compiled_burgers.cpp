#include "perf/compiled_burgers.hpp"

#include "kernels/core/loop.hpp"
#include "kernels/core/math.hpp"

namespace kinemesh::perf {

void burgers_terms(double viscosity, ConstField fields, Field terms, Field slopes) {
  for_each(
      "perf::burgers_terms", fields.nodes(), KOKKOS_LAMBDA(int i, int j, int) {
        const double u = fields(i, j);
        store(terms, i, j, Vector{u * u / 2, u * u / 2}, kernels::term_flux);
        store(terms, i, j, Vector{viscosity, viscosity}, kernels::term_diffusion);
        store(slopes, i, j, Vector{u, u}, kernels::term_flux);
      });
}

namespace {

class Burgers : public DeviceTerms {
 public:
  explicit Burgers(double viscosity) : DeviceTerms({Unknown{}}, false), viscosity_(viscosity) {}

  void evaluate(const State& state, Field all) const override {
    burgers_terms(viscosity_, state.fields, values(all, 0), slopes(all, 0, 0));
  }

 private:
  double viscosity_;
};

}  // namespace

std::shared_ptr<const DeviceTerms> compiled_burgers(double viscosity) {
  return std::make_shared<Burgers>(viscosity);
}

}  // namespace kinemesh::perf
