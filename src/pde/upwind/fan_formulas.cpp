#include "pde/upwind/fan_formulas.hpp"

#include <algorithm>

#include "kernels/pde/upwind/waves.hpp"

namespace kinemesh {
namespace {

using Expressions = std::vector<Expression>;

Expression variable(const std::string& name) { return Expression::variable(name); }
Expression larger(const Expression& a, const Expression& b) { return call(Operation::max, a, b); }
Expression smaller(const Expression& a, const Expression& b) { return call(Operation::min, a, b); }
Expression magnitude(const Expression& a) { return call(Operation::abs, a); }

std::array<Expression, 2> normal() {
  return {variable(normal_names[0]), variable(normal_names[1])};
}
Expression sweep() { return variable("face's sweep"); }

/// So many components of the last argument, every `stride`-th from the first on.
Expressions read(Places& places, std::size_t count, std::size_t first, std::size_t stride = 1) {
  Expressions values;
  for (std::size_t n = first; values.size() < count; n += stride) {
    values.push_back(variable("argument " + std::to_string(n)));
    places[values.back().name()] = {Store::hessians, static_cast<int>(n)};
  }
  return values;
}

}  // namespace

FanFormulas::FanFormulas(const WaveSystem& waves, const PdeSystem& system)
    : waves_(waves), system_(system) {
  for (const int c : waves.unknowns) {
    if (system.unknowns[c].scheme == Scheme::upwind) members_.push_back(c);
  }
}

bool FanFormulas::is_plain() const {
  std::set<std::string> read;
  for (const Expression& flux : fluxes()) read.merge(flux.variables());
  read.erase("t");
  for (const int c : members_) read.erase(system_.unknowns[c].name);
  return read.empty();
}

Places FanFormulas::places() const {
  Places places = places_of_arguments(system_.field_names);
  for (const int axis : {0, 1}) {
    places[normal_names.at(axis)] = {Store::mesh, kernels::face_normal + axis};
    places[axis == 0 ? "x" : "y"] = {Store::fields,
                                     static_cast<int>(system_.field_names.size()) + axis};
  }
  places[sweep().name()] = {Store::mesh, kernels::face_sweep};
  return places;
}

Expression FanFormulas::guarded(const Expression& formula) const {
  return waves_.depth ? with_least_depth(formula, system_.unknowns[*waves_.depth].name) : formula;
}

std::size_t FanFormulas::place_of_depth() const {
  return std::find(members_.begin(), members_.end(), waves_.depth.value()) - members_.begin();
}

Expressions FanFormulas::fluxes() const {
  Expressions fluxes;
  for (const int c : members_) {
    for (const int axis : {0, 1})
      fluxes.push_back(guarded(system_.unknowns[c].terms.flux(axis).expression));
  }
  return fluxes;
}

Expressions FanFormulas::speeds(int axis) const {
  const FluxJacobian jacobian(waves_.unknowns, system_.unknowns, {1.0 - axis, 1.0 * axis});
  return {guarded(jacobian.drift()), guarded(jacobian.squared_sound(waves_.has_three_waves))};
}

Program FanFormulas::side_fluxes() const {
  Places on_side = places();
  for (const int c : members_) on_side[system_.unknowns[c].name] = {Store::hessians, c};
  return {on_side, fluxes()};
}

Program FanFormulas::analysis() const {
  Places known = places();
  const std::size_t count = members_.size();
  const Expressions of_fluxes = read(known, count, kernels::jump_of_flux, kernels::jump_components);
  const Expressions of_values =
      read(known, count, kernels::jump_of_value, kernels::jump_components);
  const FluxJacobian jacobian(waves_.unknowns, system_.unknowns, normal());
  const Expression& drift = jacobian.drift();
  if (waves_.unknowns.size() == 1) {
    // The secant is the speed of a shock. Over a slight jump it would be mere rounding.
    const Expression is_slight =
        call(Operation::less_equal, magnitude(of_values[0]),
             1e-7 * magnitude(variable(system_.unknowns[members_[0]].name)) + 1e-100);
    const Expression secant =
        call(Operation::select, is_slight, drift, of_fluxes[0] / of_values[0] + sweep());
    return {known, {secant, 0, magnitude(secant - drift)}};
  }
  const Expression squared_sound = jacobian.squared_sound(waves_.has_three_waves);
  Expressions once(count);
  Expressions twice(count);
  const Expression relative = drift - sweep();
  for (std::size_t n = 0; n < count; ++n) {
    once[n] =
        relative * of_fluxes[n] + (magnitude(squared_sound) - relative * relative) * of_values[n];
    twice[n] = magnitude(squared_sound) * of_fluxes[n];
  }
  if (has_own_waves()) once = jacobian.rest_times(of_fluxes);
  if (has_own_waves() && count > 2) twice = jacobian.rest_times(once);
  // A wave that stands on a slope is fed by it, and would zigzag without some viscosity.
  const Expression doubt = waves_.bed ? 0.2 * call(Operation::sqrt, magnitude(squared_sound)) : 0;
  Expressions outputs{drift, squared_sound, doubt};
  for (std::size_t n = 0; n < count; ++n) outputs.insert(outputs.end(), {once[n], twice[n]});
  return {known, outputs};
}

// HLL's flux between the states above the higher bed (Audusse and others, 2004). Water on a step
// also feels the part of the slope that lies above the other side's surface (Chen and Noelle,
// 2017).
Program FanFormulas::careful_fluctuations() const {
  Places known = places();
  const std::size_t count = members_.size();
  const std::size_t depth = place_of_depth();
  const std::array sides{read(known, count, 0), read(known, count, count)};
  const Expressions of_bed = waves_.bed ? read(known, 2, 2 * count) : Expressions(2);
  const Expression& is_level = of_bed[0];
  const std::array step{larger(of_bed[1], 0), larger(-of_bed[1], 0)};

  const auto in_state = [&](const Expression& formula, const Expressions& state) {
    std::map<std::string, Expression> values;
    for (std::size_t n = 0; n < count; ++n) values[system_.unknowns[members_[n]].name] = state[n];
    return formula.with(values);
  };
  const FluxJacobian jacobian(waves_.unknowns, system_.unknowns, normal());
  const Expression drift = guarded(jacobian.drift());
  const Expression sound =
      call(Operation::sqrt, magnitude(guarded(jacobian.squared_sound(waves_.has_three_waves))));
  std::array<Expressions, 2> above = sides;
  Expression slowest;
  Expression fastest;
  for (const int side : {0, 1}) {
    const Expression& whole = sides.at(side)[depth];
    const Expression share = larger(whole - step.at(side), 0) / larger(whole, least_depth);
    for (std::size_t n = 0; waves_.bed && n < count; ++n)
      above.at(side)[n] = share * sides.at(side)[n];
    slowest = smaller(slowest, in_state(drift - sound, above.at(side)));
    fastest = larger(fastest, in_state(drift + sound, above.at(side)));
  }
  const Expression share_before = (fastest + 1e-300) / (fastest - slowest + 2e-300);

  const Expressions parts = fluxes();
  Expressions outputs{larger(fastest, -slowest) + magnitude(sweep())};
  for (std::size_t n = 0; n < count; ++n) {
    const Expression flux = parts[2 * n] * normal()[0] + parts[2 * n + 1] * normal()[1];
    const Expression jump_above = above[1][n] - above[0][n];
    const Expression after = in_state(flux, above[1]);
    const Expression flow =
        after + share_before * (in_state(flux, above[0]) - after + slowest * jump_above);
    const Expression jump = sides[1][n] - sides[0][n];
    const Expression swept =
        n == depth ? call(Operation::select, is_level, jump_above, jump) : jump;
    const Vector gravity = waves_.bed ? waves_.bed->gravity[n] : Vector{};
    const auto taken_from = [&](int side) {
      const Expression& own = sides.at(side)[depth];
      const Expression& rest = above.at(side)[depth];
      const Expression bare = larger(step.at(1 - side) - sides.at(1 - side)[depth], 0);
      const Expression push = (gravity.x * normal()[0] + gravity.y * normal()[1]) *
                              (0.5 * (own * own - rest * rest) - own * bare);
      return flow + push - in_state(flux, sides.at(side));
    };
    outputs.insert(outputs.end(), {taken_from(0) - larger(sweep(), 0) * swept,
                                   -taken_from(1) - smaller(sweep(), 0) * swept, 0});
  }
  return {known, outputs};
}

}  // namespace kinemesh
