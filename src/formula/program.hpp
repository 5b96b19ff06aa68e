#pragma once

#include <map>
#include <string>
#include <vector>

#include "formula/expression.hpp"
#include "kernels/core/field.hpp"

namespace kinemesh {

struct Instruction;
struct Place;
struct ScalarCode;

/// The nodal data that formulas read. A part that no formula reads may be empty.
struct Arguments {
  double time = 0;         ///< t
  ConstField mesh{};       ///< x, y, z
  ConstField fields{};     ///< u, v, ...
  ConstField gradients{};  ///< u_x, u_y, v_x, ...
  ConstField hessians{};   ///< u_xx, u_xy, u_yy, v_xx, ...
};

/// "u_x", "u_y" and "u_xx", "u_xy", "u_yy"; in 3D then "u_z" and "u_xz", "u_yz", "u_zz".
std::vector<std::string> gradient_names(const std::string& field, int dimensions = 2);
std::vector<std::string> hessian_names(const std::string& field, int dimensions = 2);
/// The first, and then the second.
std::vector<std::string> derivative_names(const std::string& field, int dimensions = 2);

/// Where Arguments has each variable.
std::map<std::string, Place> places_of_arguments(const std::vector<std::string>& field_names,
                                                 int dimensions = 2);

/// Expressions compiled together, for a kernel to evaluate.
class Program {
 public:
  /// Throws InputError if an output needs more registers than the kernel has.
  explicit Program(const std::vector<Expression>& outputs,
                   const std::vector<std::string>& field_names = {}, int dimensions = 2);
  /// With the variables in other places than Arguments names.
  Program(const std::map<std::string, Place>& places, const std::vector<Expression>& outputs);

  bool reads_gradients() const { return reads_gradients_; }
  bool reads_hessians() const { return reads_hessians_; }
  int instruction_count() const { return code_.nx(); }
  /// On the device, for kernels that run a single output by themselves.
  ScalarCode code() const;

  /// Writes output n to component n of `results`, at the nodes of `box`. Allocates nothing.
  /// The results must not overlap an argument that the program reads.
  void evaluate(const Box& box, const Arguments& arguments, Field results) const;

 private:
  Array<Instruction> code_;
  bool reads_gradients_ = false;
  bool reads_hessians_ = false;
};

}  // namespace kinemesh
