// The arrays and functions that a program may put in a case, where a file has only text.
#pragma once

#include <functional>
#include <variant>
#include <vector>

#include "io/case/setting.hpp"
#include "problem/problem.hpp"

namespace kinemesh::case_file {

/// Gives one value for each point.
using HostFunction = std::function<std::vector<double>(const GridNodes& points)>;

struct Supplied {
  std::variant<Samples, HostFunction> data;  ///< the samples are finite
};

/// Of a setting that is supplied.
FieldValues supplied_field(const Setting& setting, const Problem& problem);

/// Of a list with a supplied array for each coordinate.
GridNodes supplied_grid(const Setting& setting);

}  // namespace kinemesh::case_file
