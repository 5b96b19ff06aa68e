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

class Burgers : public Equations {
 public:
  explicit Burgers(double viscosity) : Equations(1, false), viscosity_(viscosity) {}

  void evaluate(const State& state, Field values) const override {
    burgers_terms(viscosity_, state.fields, terms(values, 0), slopes(values, 0, 0));
  }

 private:
  double viscosity_;
};

}  // namespace

std::shared_ptr<const Equations> compiled_burgers(double viscosity) {
  return std::make_shared<Burgers>(viscosity);
}

}  // namespace kinemesh::perf
