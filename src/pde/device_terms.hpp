#pragma once

#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "formula/evaluator.hpp"
#include "pde/tableau.hpp"
#include "pde/term_layout.hpp"
#include "pde/wide/geometry.hpp"
#include "problem/waves.hpp"

namespace kinemesh {

/// Evaluates the unknowns' terms, with their exact derivatives.
class DeviceTerms {
 public:
  explicit DeviceTerms(TermLayout layout) : layout_(std::move(layout)) {}
  virtual ~DeviceTerms() = default;

  const TermLayout& layout() const { return layout_; }

  /// Writes the entries of a site in a box. On the walls, that is a part of one side's row.
  /// The results start as zeros.
  virtual void evaluate(Site site, const Box& box, const Arguments& arguments,
                        Field results) const = 0;

  /// The same for the one result that is a wall's speed, where no formula gives that.
  virtual void evaluate_speed(const Box& /*box*/, const Arguments& /*arguments*/,
                              Field /*result*/) const {}

  /// At the nodes.
  virtual bool reads_gradients() const = 0;

 private:
  TermLayout layout_;
};

/// What the schemes of the alternating driver are built from.
struct PdeSystem {
  std::vector<Unknown> unknowns;
  std::vector<std::string> field_names;  ///< the unknowns, then the other fields
  Extent nodes;
  std::shared_ptr<const DeviceTerms> compiled{};  ///< if set, in place of the unknowns' formulas
  int cut = 0;                                    ///< of a C-grid, as in kernels/halo/cut.hpp
  bool is_general = false;                        ///< steady, or as in Problem::beyond_basic
  bool is_steady = false;
  bool is_round = false;  ///< a body of revolution
  std::array<bool, side_count> moving_walls{};

  int order = 2;           ///< in space
  bool is_smooth = false;  ///< see problem/accuracy.hpp
  bool transports_error = false;
  bool is_still = false;  ///< whether the mesh is the same throughout
  Triple periods{};
  std::array<bool, side_count> on_axis{};
  /// Of the unknowns that have one: a flux that varies in space without a divergence.
  std::map<int, std::array<Expression, 2>> solenoidal_fluxes{};
  /// If any field is an upwind one. The slope of a bed is then no longer among the sources.
  std::vector<WaveSystem> waves{};

  DomainShape shape() const { return {nodes, periods, is_round, on_axis}; }
  const Tableau& tableau() const { return is_smooth ? esdirk34 : sdirk3; }
};

struct Problem;
DomainShape shape_of(const Problem& problem);
PdeSystem system_of(const Problem& problem);

std::shared_ptr<const DeviceTerms> compile_terms(const PdeSystem& system);

}  // namespace kinemesh
