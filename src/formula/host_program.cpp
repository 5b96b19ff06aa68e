#include "formula/host_program.hpp"

#include <algorithm>

namespace kinemesh {
namespace {

constexpr int lanes_at_once = 64;

struct Sweep {
  int count;
  double* target;
  const double* operands[most_operands];

  template <int Count, class Meaning>
  void apply(Meaning meaning) const {
    const auto [a, b, c] = operands;
    for (int n = 0; n < count; ++n) {
      if constexpr (Count == 1) target[n] = meaning(a[n]);
      if constexpr (Count == 2) target[n] = meaning(a[n], b[n]);
      if constexpr (Count == 3) target[n] = meaning(a[n], b[n], c[n]);
    }
  }
};

Places places_of(const std::vector<std::string>& variables) {
  Places places{{"t", {Store::time}}};
  int index = 0;
  for (const std::string& name : variables) places[name] = {Store::fields, index++};
  return places;
}

}  // namespace

HostProgram::HostProgram(const std::vector<Expression>& outputs,
                         const std::vector<std::string>& variables)
    : code_(compile(outputs, places_of(variables))) {}

void HostProgram::evaluate(double time, int points, const double* arguments,
                           double* results) const {
  double registers[register_count][lanes_at_once];
  double uniform[most_operands][lanes_at_once];
  for (int first = 0; first < points; first += lanes_at_once) {
    const auto written = [&](Place place) {
      return place.store == Store::registers ? registers[place.index]
                                             : results + place.index * points + first;
    };
    for (const Instruction& instruction : code_) {
      Sweep sweep{std::min(lanes_at_once, points - first), written(instruction.target), {}};
      for (int k = 0; k < operand_count(instruction.operation); ++k) {
        const auto& [place, constant] = instruction.operands[k];
        if (place.store > Store::registers) {
          std::fill_n(uniform[k], sweep.count, place.store == Store::time ? time : constant);
          sweep.operands[k] = uniform[k];
        } else {
          sweep.operands[k] = place.store == Store::fields
                                  ? arguments + place.index * points + first
                                  : written(place);
        }
      }
      with_meaning(instruction.operation, sweep);
    }
  }
}

}  // namespace kinemesh
