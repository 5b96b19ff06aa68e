// Values at the nodes of a mesh, or at other points, in one or two dimensions.
#pragma once

#include <fmt/format.h>

#include <string>
#include <vector>

#include "coupled/dual.hpp"

namespace kinemesh::coupled {

/// Values at the nodes; the same shape holds their rates, and the residuals of their equations.
template <class Number>
struct Profile {
  Column<Number> x;
  Columns<Number> fields;
  Column<Number> y{};  ///< empty in 1D

  Column<Number>& along(int axis) { return axis == 0 ? x : y; }
  const Column<Number>& along(int axis) const { return axis == 0 ? x : y; }
};

/// What formulas read. The derivatives may be left out.
template <class Number>
struct Points {
  Column<Number> x;
  Columns<Number> values;
  Columns<Number> slopes{};      ///< of each field in turn; in 2D by x and y
  Columns<Number> curvatures{};  ///< the same; in 2D by xx, xy and yy
  Column<Number> y{};            ///< empty in 1D

  int count() const { return static_cast<int>(x.size()); }
};

template <class Number>
Points<Number> points_of(Profile<Number> profile) {
  return {std::move(profile.x), std::move(profile.fields), {}, {}, std::move(profile.y)};
}

/// Some of the points, without second derivatives.
template <class Number>
Points<Number> chosen(const Points<Number>& points, const std::vector<int>& indices) {
  const auto pick = [&](const Column<Number>& all) {
    Column<Number> some;
    if (all.empty()) return some;
    some.reserve(indices.size());
    for (const int index : indices) some.push_back(all[index]);
    return some;
  };
  Profile<Number> result{pick(points.x), {}, pick(points.y)};
  for (const Column<Number>& field : points.values) result.fields.push_back(pick(field));
  Points<Number> some = points_of(std::move(result));
  for (const Column<Number>& slope : points.slopes) some.slopes.push_back(pick(slope));
  return some;
}

/// "x = 0.5, y = 1", for messages.
template <class Places>
std::string position(const Places& places, std::size_t index) {
  const std::string x = fmt::format("x = {:.6g}", places.x[index]);
  return places.y.empty() ? x : fmt::format("{}, y = {:.6g}", x, places.y[index]);
}

}  // namespace kinemesh::coupled
