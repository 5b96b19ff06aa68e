#include "pde/device_terms.hpp"

namespace kinemesh {

std::vector<Formula> terms_of(const Unknown& unknown) {
  std::vector<Formula> sums;
  for (const auto& [role, axis] : term_slots) {
    const bool is_upwind = role == Role::flux && unknown.scheme == Scheme::upwind;
    sums.push_back(is_upwind ? Formula{} : unknown.terms.sum(role, axis));
  }
  return sums;
}

void DeviceTerms::check(const State& state, ConstField all) const {
  for (int c = 0; c < count(); ++c) {
    const std::vector<Formula> sums = terms_of(unknowns_[c]);
    for (int n = 0; n < kernels::term_components; ++n)
      require(allowed_in(term_slots[n].first), sums[n].origin, state, values(all, c).slice(n),
              all.nodes());
  }
}

namespace {

std::vector<Expression> slopes_of(const Unknown& equation, const std::string& unknown) {
  std::vector<Expression> slopes;
  for (const Formula& term : terms_of(equation))
    slopes.push_back(term.expression.derivative(unknown));
  for (const std::string& name : gradient_names(unknown)) {
    slopes.push_back(equation.terms.source().expression.derivative(name));
  }
  return slopes;
}

bool are_coupled(const std::vector<Unknown>& unknowns) {
  for (const Unknown& equation : unknowns) {
    for (const Unknown& other : unknowns) {
      if (&other == &equation) continue;
      for (const Expression& slope : slopes_of(equation, other.name)) {
        if (slope.constant() != 0.0) return true;
      }
    }
  }
  return false;
}

std::vector<Expression> outputs_of(const std::vector<Unknown>& unknowns) {
  std::vector<Expression> outputs;
  for (const Unknown& unknown : unknowns) {
    for (const Formula& term : terms_of(unknown)) outputs.push_back(term.expression);
  }
  const std::size_t count = unknowns.size();
  const std::size_t shifts = are_coupled(unknowns) ? count : 1;
  for (std::size_t shift = 0; shift < shifts; ++shift) {
    for (std::size_t c = 0; c < count; ++c) {
      const auto slopes = slopes_of(unknowns[c], unknowns[(c + shift) % count].name);
      outputs.insert(outputs.end(), slopes.begin(), slopes.end());
    }
  }
  return outputs;
}

class TypedTerms : public DeviceTerms {
 public:
  explicit TypedTerms(const PdeSystem& system)
      : DeviceTerms(system.unknowns, are_coupled(system.unknowns)),
        evaluator_(outputs_of(system.unknowns), system.field_names, system.nodes) {}

  void evaluate(const State& state, Field values) const override {
    evaluator_.evaluate(state, values);
  }

 private:
  Evaluator evaluator_;
};

}  // namespace

std::shared_ptr<const DeviceTerms> compile_terms(const PdeSystem& system) {
  return system.compiled ? system.compiled : std::make_shared<TypedTerms>(system);
}

}  // namespace kinemesh
