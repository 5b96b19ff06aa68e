#include "pde/term_layout.hpp"

#include <map>
#include <set>

#include "problem/uses.hpp"

namespace kinemesh {
namespace {

using namespace detail::layout;

/// What the terms of an equation read of one unknown.
struct Reading {
  std::set<int> terms;  ///< that read anything of it
  int source_order = 0;
};

std::map<int, Reading> readings_of(const Unknown& unknown, const Uses& uses) {
  std::map<int, Reading> readings;
  for (int term = 0; term <= term_wall_slope; ++term) {
    for (int side = 0; side < (term < term_datum ? 1 : side_count); ++side) {
      for (const Use& use : uses.varying(term_of(unknown, term, side).expression)) {
        Reading& reading = readings[use.unknown];
        reading.terms.insert(term == term_gradient_flux + 1 ? term_gradient_flux : term);
        if (term == term_source) reading.source_order = std::max(reading.source_order, use.order);
      }
    }
  }
  return readings;
}

std::vector<std::map<int, Reading>> readings_of(const std::vector<Unknown>& unknowns,
                                                bool is_compiled) {
  const Uses uses(unknowns);
  const auto count = static_cast<int>(unknowns.size());
  std::vector<std::map<int, Reading>> all;
  for (int c = 0; c < count; ++c) {
    std::map<int, Reading>& readings = all.emplace_back(readings_of(unknowns[c], uses));
    for (int d = 0; d < count; ++d) {
      if (d == c || is_compiled) readings[d].terms.insert(term_flux);
    }
    for (const BoundaryCondition& wall : unknowns[c].boundary) {
      if (!wall.lender) continue;
      for (const int d : {c, *wall.lender}) readings[d].terms.insert(term_datum);
    }
  }
  // A slope on a wall passes on whatever its condition reads.
  for (std::map<int, Reading>& readings : all) {
    for (const auto& [d, reading] : std::map(readings)) {
      if (reading.terms.count(term_gradient_flux) == 0 && reading.source_order < 2) continue;
      for (const auto& [e, passed] : all[d]) {
        if (passed.terms.count(term_wall_slope) > 0) readings[e].terms.insert(term_flux);
      }
    }
  }
  return all;
}

}  // namespace

Formula term_of(const Unknown& unknown, int term, int side) {
  const Terms& terms = unknown.terms;
  if (term < term_diffusion) return unknown.scheme == Scheme::upwind ? Formula{} : terms.flux(term);
  if (term < term_source) return terms.diffusion(term - term_diffusion);
  if (term == term_source) return terms.source();
  if (term == term_capacity) return terms.sum(Role::capacity);
  if (term == term_storage) return terms.sum(Role::storage);
  if (term < term_datum) return terms.sum(Role::gradient_flux, term - term_gradient_flux);
  if (term == term_datum) return unknown.boundary.at(side).data;
  return unknown.wall_slopes.at(side).value_or(BoundaryCondition{}).data;
}

TermLayout::TermLayout(const std::vector<Unknown>& unknowns, bool is_general, bool is_compiled) {
  const auto count = static_cast<int>(unknowns.size());
  for (int c = 0; c < count; ++c) {
    const Terms& terms = unknowns[c].terms;
    Equation& own = equations_.emplace_back(Equation{add(Site::nodes, {c, 0}, term_components)});
    if (terms.has(Role::capacity)) own.capacity = add(Site::nodes, {c, term_capacity});
    if (terms.has(Role::storage)) own.storage = add(Site::nodes, {c, term_storage});
    if (terms.has(Role::gradient_flux)) own.flux = add(Site::faces, {c, term_gradient_flux}, 2);
    if (!is_general) continue;
    own.datum = add(Site::walls, {c, term_datum});
    own.wall_slope = add(Site::walls, {c, term_wall_slope});
  }
  const auto readings = readings_of(unknowns, is_compiled);
  for (int c = 0; c < count; ++c) {
    std::vector<Link>& links = links_.emplace_back();
    for (int shift = 0; shift < count; ++shift) {
      const int d = (c + shift) % count;
      const auto found = readings[c].find(d);
      if (found == readings[c].end()) continue;
      const Reading& reading = found->second;
      const auto place = [&](Site site, int term, int terms = 1, int ways = 1) {
        return reading.terms.count(term) > 0 ? add(site, {c, term, d}, terms, ways) : -1;
      };
      Link& link = links.emplace_back(Link{c, d});
      link.is_pointwise = reading.terms == std::set<int>{term_source} && reading.source_order == 0;
      if (link.is_pointwise) {
        link.slopes = place(Site::nodes, term_source);
        continue;
      }
      link.slopes = add(Site::nodes, {c, 0, d}, term_components);
      add(Site::nodes, {c, term_source, d, 1}, 1, 2);
      if (reading.source_order == 2) link.hessian = add(Site::nodes, {c, term_source, d, 3}, 1, 3);
      link.capacity = place(Site::nodes, term_capacity, 1, 3);
      link.storage = place(Site::nodes, term_storage);
      link.flux = place(Site::faces, term_gradient_flux, 2, 3);
      link.datum = place(Site::walls, term_datum);
      link.wall_slope = place(Site::walls, term_wall_slope);
    }
  }
}

int TermLayout::add(Site site, Entry first, int terms, int ways) {
  const int place = components(site);
  for (int n = 0; n < terms * ways; ++n) {
    entries_.at(static_cast<int>(site))
        .push_back({first.equation, first.term + n % terms, first.unknown, first.by + n / terms});
  }
  return place;
}

}  // namespace kinemesh
