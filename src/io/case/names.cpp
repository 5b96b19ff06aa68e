#include "io/case/names.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <vector>

#include "formula/program.hpp"
#include "kernels/formula/instruction.hpp"

namespace kinemesh::case_file {
namespace {

/// By Reach.
constexpr const char* allowed[] = {
    "the parameters", "{}, t and the parameters", "{}, t, the parameters and the fields",
    "{}, t, the parameters, the fields and their first derivatives", "anything"};

std::vector<std::string> derivative_names(const std::string& field) {
  std::vector<std::string> names = gradient_names(field, 3);
  for (const std::string& name : hessian_names(field, 3)) names.push_back(name);
  return names;
}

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
  for (const std::string& derivative : derivative_names(name)) {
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
    const Expression laps = (coordinate - domain.lower.at(axis)) / domain.width(axis);
    coordinate = coordinate - domain.width(axis) * Expression::apply(Operation::floor, {laps});
  }
}

const Scope& Names::scope(Reach reach) const {
  if (const auto kept = scopes_.find(reach); kept != scopes_.end()) return kept->second;
  Scope& scope = scopes_[reach];
  const auto lacking = [](char axis) {
    return fmt::format("there is no {0}, since the [domain] has no {0}", axis);
  };
  for (const auto& [name, known] : names_) {
    if (known.dimensions > dimensions_) {
      scope.refused[name] = lacking("xyz"[known.dimensions - 1]);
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
