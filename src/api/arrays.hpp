// Between the caller's arrays and the library's fields.
#pragma once

#include <string>

#include "curvilinear/orientation.hpp"
#include "kinemesh/nodal_array.hpp"

namespace kinemesh::api {

/// Each array is one component. `what` names them in the InputError for a wrong count or shape.
class CallerArrays {
 public:
  explicit CallerArrays(const Orientation& orientation) : orientation_(orientation) {}

  /// Also refuses values that are not finite, and fills the ghosts.
  void take(const Inputs& arrays, const std::string& what, Field field) const;
  void give(ConstField field, const Outputs& arrays, const std::string& what) const;

  /// Throws InputError, with the caller's index of the first value that is not above `floor`.
  void require_above(double floor, ConstField values, const std::string& complaint) const;

 private:
  template <class T>
  void check(const std::vector<NodalArray<T>>& arrays, int count, const std::string& what) const;

  Orientation orientation_;
};

Inputs as_inputs(const Outputs& arrays);

}  // namespace kinemesh::api
