#include "pde/wide/solenoidal_flows.hpp"

#include <algorithm>

#include "formula/compiler.hpp"
#include "formula/narrow.hpp"
#include "kernels/formula/quadrature.hpp"

namespace kinemesh {
namespace {

constexpr int site_components = 4;

Expression site(int component) { return Expression::variable("site " + std::to_string(component)); }

Places places_on_faces(const std::vector<std::string>& fields, int factors) {
  Places places = places_of_arguments(fields);
  for (int n = 0; n < site_components + 2 * factors; ++n) places[site(n).name()] = {Store::mesh, n};
  return places;
}

/// Of a factor of the flux along `axis`, through the line from the first site to the second.
Expression integral_of(const Expression& factor, int axis, bool is_round) {
  constexpr int points = 4;
  Expression mean;
  for (int k = 0; k < points; ++k) {
    const auto [place, weight] = gauss_point(points, k);
    const Expression x = site(0) + place * (site(2) - site(0));
    const Expression y = site(1) + place * (site(3) - site(1));
    mean = mean + weight * (is_round ? x : 1) * factor.with({{"x", x}, {"y", y}});
  }
  return mean * (axis == 0 ? site(3) - site(1) : site(0) - site(2));
}

}  // namespace

SolenoidalFlows::SolenoidalFlows(const PdeSystem& system, const Extent& extent) {
  struct Part {
    std::size_t output;
    int axis;
    Product product;
  };
  std::vector<Part> parts;
  for (const auto& [unknown, flux] : system.solenoidal_fluxes) {
    for (const int axis : {0, 1}) {
      for (const Product& product : products_of(flux.at(axis)))
        parts.push_back({corrected_.size(), axis, product});
    }
    corrected_.push_back(unknown);
  }
  if (parts.empty()) return;

  const auto count = static_cast<int>(parts.size());
  std::vector<Expression> factors;
  std::vector<Expression> integrals;
  std::vector<Expression> excesses(corrected_.size());
  for (int n = 0; n < count; ++n) {
    const auto& [output, axis, product] = parts[n];
    factors.push_back(product.known);
    integrals.push_back(integral_of(product.known, axis, system.is_round));
    const Expression found = site(2 + axis) * site(site_components + count + n);
    excesses[output] = excesses[output] + (site(site_components + n) - found) * product.rest;
  }
  const Places places = places_on_faces(system.field_names, count);
  at_nodes_.emplace(factors);
  along_faces_.emplace(places, integrals);
  excess_.emplace(places, excesses);
  factors_ = Array<>("solenoidal::factors", extent, count);
  integrals_ = Array<>("solenoidal::integrals", extent, count);
  sites_ = Array<>("solenoidal::sites", extent, site_components + 2 * count);
  for (Array<>& excess : excesses_)
    excess = Array<>("solenoidal::excess", extent, static_cast<int>(corrected_.size()));
}

void SolenoidalFlows::measure(const State& state, const WideGeometry& geometry,
                              const WideTerms::Reading& fields) {
  if (corrected_.empty()) return;
  const Differences& differences = geometry.differences();
  const int count = factors_.components();
  at_nodes_.value().evaluate(factors_.nodes(), {state.time, state.mesh}, factors_);
  kernels::join_seams(factors_);
  for (const int axis : {0, 1}) {
    const Box faces = differences.faces(axis);
    kernels::wide::gather_ends(axis, faces, geometry.corners(), sites_);
    along_faces_.value().evaluate(faces, {state.time, sites_}, integrals_);
    Halo{Halo::untouched}.fill_along(1 - axis, Field(integrals_));
    differences.apply(Difference::divergence_of_rises, 1 - axis, integrals_,
                      sites_.slice(site_components, count), true);
    differences.apply(Difference::face_value, axis, factors_,
                      sites_.slice(site_components + count, count));
    kernels::wide::gather_sites(faces, geometry.face_places(axis), geometry.faces(axis), sites_);
    excess_.value().evaluate(faces, {state.time, sites_, fields.face_values.at(axis)},
                             excesses_.at(axis));
  }
}

ConstField SolenoidalFlows::excess(int unknown, int axis) const {
  const auto found = std::find(corrected_.begin(), corrected_.end(), unknown);
  if (found == corrected_.end()) return {};
  return excesses_.at(axis).slice(static_cast<int>(found - corrected_.begin()));
}

}  // namespace kinemesh
