#pragma once

#include <array>
#include <vector>

#include "kernels/pde/finite_volumes.hpp"
#include "problem/fields.hpp"

namespace kinemesh {

using kernels::Site;

/// The formula of a kernels::TermComponent. The flux of an upwind field is left out.
Formula term_of(const Unknown& unknown, int term, int side = 0);

/// Which terms and derivatives a system has, and in which components of the results they begin.
/// What it lacks takes no room, and has the place -1.
class TermLayout {
 public:
  using Entry = kernels::Entry;

  struct Equation {
    int terms;  ///< the first five, at the nodes
    int capacity = -1;
    int storage = -1;
    int flux = -1;   ///< on the faces
    int datum = -1;  ///< on the walls
    int wall_slope = -1;
  };

  /// The derivatives of one equation by one unknown.
  struct Link {
    int row;
    int column;
    bool is_pointwise = true;  ///< only the source reads it, and only its value
    int slopes = -1;           ///< that one, or else all kernels::SlopeComponent
    int capacity = -1;         ///< by the value and the gradient
    int storage = -1;
    int hessian = -1;  ///< the source's
    int flux = -1;     ///< both parts by the value, and then by each part of the gradient
    int datum = -1;
    int wall_slope = -1;
  };

  /// If the formulas only stand for compiled code, each term may read every value.
  TermLayout(const std::vector<Unknown>& unknowns, bool is_general, bool is_compiled);

  const Equation& equation(int c) const { return equations_[c]; }
  /// Those of one equation, its own unknown first.
  const std::vector<Link>& links(int c) const { return links_[c]; }
  const std::vector<Entry>& entries(Site site) const { return entries_.at(static_cast<int>(site)); }
  int components(Site site) const { return static_cast<int>(entries(site).size()); }

 private:
  /// Adds so many terms from `term` on, by each of `ways` from `by` on, and returns their place.
  int add(Site site, Entry first, int terms = 1, int ways = 1);

  std::vector<Equation> equations_;
  std::vector<std::vector<Link>> links_;
  std::array<std::vector<Entry>, 3> entries_;
};

}  // namespace kinemesh
