#include "io/case/names.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <vector>

#include "base/table.hpp"
#include "formula/program.hpp"
#include "formula/survey.hpp"
#include "problem/definitions.hpp"

namespace kinemesh::case_file {
namespace {

/// By Reach.
constexpr const char* allowed[] = {
    "the parameters", "{}, t and the parameters", "{}, t, the parameters and the fields",
    "{}, t, the parameters, the fields and their first derivatives", "anything"};

constexpr Named<Gauge::Kind> gauge_kinds[] = {{"integral", Gauge::integral},
                                              {"maximum", Gauge::maximum},
                                              {"minimum", Gauge::minimum},
                                              {"at", Gauge::probe}};

constexpr const char* only_in_start = "random() is for an initial value only";
constexpr const char* only_in_watch =
    "integral, maximum, minimum and at are for output.series and time.stop only";

}  // namespace

Names::Names() {
  add_variable("x", Reach::coordinates, "a coordinate");
  add_variable("y", Reach::coordinates, "a coordinate");
  add_variable("z", Reach::coordinates, "a coordinate");
  add_variable("t", Reach::coordinates, "the time");
}

std::optional<std::string> Names::objection_to_parameter(const std::string& name) const {
  const auto taken = [&](const std::string& meaning) {
    return fmt::format("{} is {}; choose another name", name, meaning);
  };
  if (!is_identifier(name)) return "a name has letters, digits and underscores, and no digit first";
  if (name == "pi") return taken("a constant");
  if (is_function(name)) return taken("a function");
  if (const auto known = names_.find(name); known != names_.end()) {
    return taken(known->second.meaning);
  }
  return std::nullopt;
}

std::optional<std::string> Names::objection_to_field(const std::string& name) const {
  if (auto objection = objection_to_parameter(name)) return objection;
  for (const std::string& derivative : derivative_names(name, 3)) {
    if (const auto known = names_.find(derivative); known != names_.end()) {
      return fmt::format("its derivative {} is also {}; choose another name", derivative,
                         known->second.meaning);
    }
  }
  return std::nullopt;
}

void Names::add_field(const std::string& name) {
  add_variable(name, Reach::fields, "a field");
  for (const std::string& derivative : gradient_names(name, 3)) {
    add_variable(derivative, Reach::gradients, "a derivative of " + name);
  }
  for (const std::string& derivative : hessian_names(name, 3)) {
    add_variable(derivative, Reach::hessians, "a second derivative of " + name);
  }
}

void Names::add_parameter(const std::string& name, double value) {
  names_.insert_or_assign(name, Name{value, Reach::parameters, "a parameter"});
  for (auto& [reach, scope] : scopes_) scope.names[name] = value;
}

void Names::fit_to(const Domain& domain, bool is_box) {
  dimensions_ = domain.dimensions();
  scopes_.clear();
  for (const int axis : {0, 1}) {
    if (!is_box || !domain.nodes.periodic(axis)) continue;
    Expression& coordinate = names_.at(axis == 0 ? "x" : "y").expression;
    coordinate = coordinate - domain.width(axis) * laps_along(axis, domain);
  }
}

void Names::add_definition(const Definition& definition) {
  const auto& [name, formula] = definition;
  Name defined{formula.expression, Reach::parameters, "a definition"};
  for (const std::string& variable : formula.expression.variables()) {
    const auto known = names_.find(variable);
    if (known == names_.end()) {
      defined.extras |= is_noise(variable) ? with_noise : with_gauges;
    } else if (known->second.reach > defined.reach) {
      defined.reach = known->second.reach;
      defined.meaning = "a definition that reads " + variable;
    }
  }
  if (defined.extras == no_extra) add_field(name);  // for its derivatives
  names_.insert_or_assign(name, defined);
  definitions_.push_back(definition);
  scopes_.clear();
}

void Names::forget_definitions() {
  for (const Definition& definition : std::exchange(definitions_, {})) {
    names_.erase(definition.name);
    for (const std::string& derivative : derivative_names(definition.name, 3))
      names_.erase(derivative);
  }
  gauges_.clear();
  noises_ = 0;
  scopes_.clear();
}

Expression Names::add_gauge(Gauge::Kind kind, const std::vector<Expression>& arguments) const {
  const bool is_probe = kind == Gauge::probe;
  // Until the domain is read, a place may have any number of coordinates.
  const bool fits =
      is_probe ? arguments.size() == 1U + dimensions_ || dimensions_ == 3 : arguments.size() == 1;
  if (!fits || arguments.empty()) {
    throw InputError(!is_probe ? "it takes one formula; of two numbers, take max or min"
                               : fmt::format("it takes a formula and a place, as in at(u, 0.5{})",
                                             dimensions_ == 1 ? "" : ", 0.5"));
  }
  Gauge gauge{kind, arguments.front()};
  for (const std::string& variable : gauge.of.variables()) {
    if (names_.count(variable) == 0)
      throw InputError(is_noise(variable) ? only_in_start : "these functions do not nest");
  }
  for (std::size_t n = 1; n < std::min<std::size_t>(arguments.size(), 3); ++n) {
    const double coordinate = arguments[n].constant().value_or(NAN);
    if (!std::isfinite(coordinate)) throw InputError("its place may use only the parameters");
    gauge.place[static_cast<int>(n) - 1] = coordinate;
  }
  gauges_.push_back(gauge);
  return Expression::variable(gauge_name(gauges_.size() - 1));
}

void Names::add_calls(unsigned extras, Scope& scope) const {
  scope.calls["random"] = [this, extras](const std::vector<Expression>& arguments) {
    if ((extras & with_noise) == 0) throw InputError(only_in_start);
    if (!arguments.empty()) throw InputError("random takes no argument; time.seed sets the seed");
    return Expression::variable(noise_name(noises_++));
  };
  for (const auto& [name, kind] : gauge_kinds) {
    scope.calls[std::string(name)] = [this, extras,
                                      kind = kind](const std::vector<Expression>& arguments) {
      if ((extras & with_gauges) == 0) throw InputError(only_in_watch);
      return add_gauge(kind, arguments);
    };
  }
}

const Scope& Names::scope(Reach reach, unsigned extras) const {
  if (const auto kept = scopes_.find({reach, extras}); kept != scopes_.end()) return kept->second;
  Scope& scope = scopes_[{reach, extras}];
  add_calls(extras, scope);
  const auto lacking = [](char axis) {
    return fmt::format("there is no {0}, since the [domain] has no {0}", axis);
  };
  for (const auto& [name, known] : names_) {
    if (known.dimensions > dimensions_) {
      scope.refused[name] = lacking("xyz"[known.dimensions - 1]);
    } else if (const unsigned barred = known.extras & ~extras; barred != 0) {
      scope.refused[name] = fmt::format("{} cannot be used here: {}", name,
                                        (barred & with_noise) != 0 ? only_in_start : only_in_watch);
    } else if (known.reach <= reach) {
      scope.names[name] = known.expression;
    } else {
      scope.refused[name] =
          fmt::format("{} is {}, but this formula may use only {}", name, known.meaning,
                      fmt::format(fmt::runtime(allowed[static_cast<int>(reach)]),
                                  dimensions_ == 3 ? "x, y, z" : "x, y"));
    }
  }
  return scope;
}

void Names::add_variable(const std::string& name, Reach reach, const std::string& meaning) {
  // The name of a coordinate or a derivative ends in its last axis.
  const int dimensions = reach == Reach::fields ? 1 : std::max(1, name.back() - 'x' + 1);
  names_.emplace(name, Name{Expression::variable(name), reach, meaning, dimensions});
  scopes_.clear();
}

}  // namespace kinemesh::case_file
