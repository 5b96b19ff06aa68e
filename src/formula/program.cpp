#include "formula/program.hpp"

#include "formula/compiler.hpp"
#include "kernels/core/mirror.hpp"
#include "kernels/formula/interpreter.hpp"
#include "kernels/formula/scalar_code.hpp"

namespace kinemesh {
namespace {

bool reads(const std::vector<Instruction>& code, Store store) {
  for (const Instruction& instruction : code) {
    for (const Operand& operand : instruction.operands) {
      if (operand.place.store == store) return true;
    }
  }
  return false;
}

}  // namespace

std::vector<std::string> gradient_names(const std::string& field, int dimensions) {
  std::vector<std::string> names(dimensions, field + '_');
  for (int axis = 0; axis < dimensions; ++axis) names[axis] += "xyz"[axis];
  return names;
}

std::vector<std::string> hessian_names(const std::string& field, int dimensions) {
  std::vector<std::string> names;
  for (int axis = 0; axis < dimensions; ++axis) {
    for (const std::string& first : gradient_names(field, axis + 1))
      names.push_back(first + "xyz"[axis]);
  }
  return names;
}

std::vector<std::string> derivative_names(const std::string& field, int dimensions) {
  std::vector<std::string> names = gradient_names(field, dimensions);
  for (const std::string& name : hessian_names(field, dimensions)) names.push_back(name);
  return names;
}

Places places_of_arguments(const std::vector<std::string>& field_names, int dimensions) {
  Places places{{"x", {Store::mesh, 0}}, {"y", {Store::mesh, 1}}, {"t", {Store::time}}};
  if (dimensions == 3) places["z"] = {Store::mesh, 2};
  int fields = 0;
  int gradients = 0;
  int hessians = 0;
  for (const std::string& field : field_names) {
    places[field] = {Store::fields, fields++};
    for (const std::string& name : gradient_names(field, dimensions)) {
      places[name] = {Store::gradients, gradients++};
    }
    for (const std::string& name : hessian_names(field, dimensions)) {
      places[name] = {Store::hessians, hessians++};
    }
  }
  return places;
}

Program::Program(const std::vector<Expression>& outputs,
                 const std::vector<std::string>& field_names, int dimensions)
    : Program(places_of_arguments(field_names, dimensions), outputs) {}

Program::Program(const Places& places, const std::vector<Expression>& outputs) {
  const std::vector<Instruction> code = compile(outputs, places);
  if (code.empty()) return;
  code_ = upload("formula", {static_cast<int>(code.size()), 1}, code);
  reads_gradients_ = reads(code, Store::gradients);
  reads_hessians_ = reads(code, Store::hessians);
}

ScalarCode Program::code() const { return {code_.data(), code_.nx()}; }

void Program::evaluate(const Box& box, const Arguments& arguments, Field results) const {
  interpret(box, code_,
            {{arguments.mesh, arguments.fields, arguments.gradients, arguments.hessians, results},
             results,
             arguments.time});
}

}  // namespace kinemesh
