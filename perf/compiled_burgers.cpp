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
  explicit Burgers(double viscosity)
      : DeviceTerms({{Unknown{}}, false, true}), viscosity_(viscosity) {}

  void evaluate(Site /*site*/, const Box& /*box*/, const Arguments& arguments,
                Field all) const override {
    burgers_terms(viscosity_, arguments.fields,
                  all.slice(layout().equation(0).terms, kernels::term_components),
                  all.slice(layout().links(0).front().slopes, kernels::slope_components));
  }
  bool reads_gradients() const override { return false; }

 private:
  double viscosity_;
};

}  // namespace

std::shared_ptr<const DeviceTerms> compiled_burgers(double viscosity) {
  return std::make_shared<Burgers>(viscosity);
}

}  // namespace kinemesh::perf
