// The compact scheme of kernels/pde/finite_volumes.hpp, whose Jacobian is stored.
#include <algorithm>
#include <cmath>

#include "kernels/halo/cut.hpp"
#include "kernels/halo/halo.hpp"
#include "kernels/linear/product.hpp"
#include "kernels/pde/fading_diffusion.hpp"
#include "kernels/pde/inertia.hpp"
#include "kernels/pde/revolution.hpp"
#include "pde/stage_matrix.hpp"
#include "pde/term_values.hpp"

namespace kinemesh {
namespace {

using Link = TermLayout::Link;

/// What one equation keeps between its linearisations.
struct Row {
  /// Whether its left side is u_t, for the fused kernels. Any other is multiplied by `factor`.
  bool is_plain = true;
  double factor = 1;
  double lost_mean = 0;  ///< of its residual, if its field floats
  Array<> first_storage{};
  Array<> added{};  ///< conductances, where its diffusion may fade or it is stabilised
};

/// All that the kernels need of one equation in one stage.
struct Parts {
  kernels::StageGeometry geometry;
  kernels::StageEquation equation;
  kernels::Walls walls;
  std::optional<kernels::Inertia> inertia{};  ///< unless it is plain or algebraic
};

class FiniteVolumes : public StageEquations {
 public:
  explicit FiniteVolumes(const PdeSystem& system)
      : system_(system),
        count_(static_cast<int>(system.unknowns.size())),
        values_(system),
        layout_(values_.layout()),
        matrix_(system, layout_),
        rows_(count_) {
    const bool has_moving_walls = system.moving_walls != std::array<bool, side_count>{};
    for (int c = 0; c < count_; ++c) {
      const Unknown& unknown = system.unknowns[c];
      const TermLayout::Equation& places = layout_.equation(c);
      Row& row = rows_[c];
      row.is_plain = !unknown.is_algebraic && places.capacity < 0 && places.storage < 0 &&
                     !system.is_steady && !(has_moving_walls && transports(c));
      if (places.storage >= 0) row.first_storage = Array<>("finite_volumes::storage", system.nodes);
      if (((unknown.may_fade() || unknown.is_degenerate()) && transports(c)) || system.is_steady)
        row.added = Array<>("finite_volumes::added", system.nodes, kernels::added_components);
    }
    if (!system.is_general) return;
    pace_ = Array<>("finite_volumes::pace", system.nodes);
    wall_sweeps_ = Array<>("finite_volumes::wall_sweeps", system.nodes, 2);
    by_slope_ = Array<>("finite_volumes::by_slope", kernels::wall_rows(system.nodes), count_);
  }

  void check(const State& state) const override { values_.check(state); }

  void begin(const State& state) override {
    bool is_evaluated = false;
    for (int c = 0; c < count_; ++c) {
      if (layout_.equation(c).storage < 0) continue;
      if (!std::exchange(is_evaluated, true)) values_.evaluate_at_nodes(state);
      kernels::copy(values_.at_nodes(layout_.equation(c).storage), rows_[c].first_storage);
    }
  }

  void level(const Stage& stage) override {
    matrix_.set_volumes(stage.volumes.held());
    for (int c = 0; c < count_; ++c) {
      if (system_.unknowns[c].level != Unknown::Level::zero_mean) continue;
      matrix_.shift(-matrix_.mean(stage.fields.slice(c)), stage.fields.slice(c));
      kernels::fill_ghosts(stage.fields.slice(c));
    }
  }

  void linearise(const Stage& stage, const std::vector<double>& units, bool is_first,
                 Field residual) override {
    units_ = units;
    last_ = stage.fields;
    evaluate(stage);
    for (int c = 0; c < count_; ++c) {
      assemble(stage, parts_of(stage, c), c, is_first, residual.slice(c));
      if (is_first && !rows_[c].is_plain && rescale(c)) {
        evaluate(stage);  // the assembly has changed some slopes
        assemble(stage, parts_of(stage, c), c, is_first, residual.slice(c));
      }
      rows_[c].lost_mean = take_off_mean(c, residual.slice(c));
    }
  }

  void find_residual(const Stage& stage, Field residual) override {
    evaluate(stage);
    for (int c = 0; c < count_; ++c) {
      write_whole_residual(stage, c, false, residual.slice(c));
      rows_[c].lost_mean = take_off_mean(c, residual.slice(c));
    }
  }

  double factor(int c) const override { return rows_[c].factor; }

  double take_off_mean(int c, Field values) const override {
    if (!system_.unknowns[c].floats()) return 0;
    const double mean = matrix_.mean(values);
    matrix_.shift(-mean, values);
    return mean;
  }

  Operator& jacobian() override { return matrix_; }

  double coupled_size(int c, const std::vector<Scale>& scales) const override {
    const std::vector<Link>& links = layout_.links(c);
    double size = 0;
    for (std::size_t n = 1; n < links.size(); ++n) {
      const int other = links[n].column;
      size += kernels::bounds(matrix_.block(c, n)).magnitude() * units_[c] / units_[other] *
              scales[other].values.magnitude();
    }
    if (rows_[c].is_plain || size == 0) return size;
    const double own = kernels::bounds(matrix_.block(c, 0)).magnitude();
    return own > 0 ? size / own : 0;
  }

  const std::vector<Effort>& efforts() const override { return matrix_.efforts(); }
  bool prepare(std::size_t effort) override { return matrix_.prepare(effort); }

  void increment(const Stage& stage, Field result) const override {
    bool is_evaluated = false;
    for (int c = 0; c < count_; ++c) {
      kernels::StageEquation equation{
          stage.fields.slice(c), stage.start.slice(c), stage.carried.slice(c), {}, stage.weight, 1};
      if (const int storage = layout_.equation(c).storage; storage >= 0) {
        if (!std::exchange(is_evaluated, true)) values_.evaluate_at_nodes(state_of(stage));
        equation.u = values_.at_nodes(storage);
        equation.start = rows_[c].first_storage;
      }
      kernels::stage_increment(stage.volumes.held(), equation, result.slice(c));
    }
  }

  void rate(const Stage& stage, Field result) override {
    units_.assign(count_, 1);
    evaluate(stage);
    for (int c = 0; c < count_; ++c) {
      const Field own = result.slice(c);
      if (system_.unknowns[c].is_algebraic) {
        kernels::fill(0, own);
        continue;
      }
      const Parts parts = write_whole_residual(stage, c, true, own);
      kernels::multiply_values(own, parts.geometry.stage_area, own);
      kernels::scale(units_[c] / parts.equation.weight, own, own);
      if (parts.inertia) kernels::divide_unless_zero(own, parts.inertia->capacity, own);
    }
  }

  void weigh(ConstField change, Field residual) const override {
    for (int c = 0; c < count_; ++c) {
      const Field own = residual.slice(c);
      kernels::scale(system_.unknowns[c].is_algebraic ? 0 : rows_[c].factor / units_[c],
                     change.slice(c), own);
      if (const int capacity = layout_.equation(c).capacity; capacity >= 0)
        kernels::multiply_values(own, values_.at_nodes(capacity), own);
    }
  }

  /// What the field's own terms make of it is the load, less that mean.
  Imbalance imbalance(int c) const override {
    if (last_.components() == 0) return {};
    kernels::fill(0, pace_);
    kernels::add_block_product(1 / rows_[c].factor, matrix_.block(c, 0), last_.slice(c), pace_);
    kernels::take_magnitudes(pace_);
    const double net = rows_[c].lost_mean * units_[c] / rows_[c].factor;
    return {net, std::max(std::abs(net), matrix_.mean(pace_))};
  }

 private:
  static State state_of(const Stage& stage) {
    return {stage.time, stage.volumes.geometry().mesh, stage.fields};
  }
  /// False if the upwind flux moves unknown c, which is then no part of these equations.
  bool transports(int c) const { return system_.unknowns[c].scheme == Scheme::central; }

  void evaluate(const Stage& stage) const {
    const kernels::StageGeometry geometry = stage.volumes.geometry();
    values_.evaluate(state_of(stage), geometry);
    for (int c = 0; system_.is_round && c < count_; ++c) {
      kernels::add_widening(geometry, terms_of(c));
      for (const Link& link : layout_.links(c)) {
        if (!link.is_pointwise) kernels::add_widening(geometry, slopes_of(link));
      }
    }
  }

  Field terms_of(int c) const {
    return values_.at_nodes(layout_.equation(c).terms, kernels::term_components);
  }
  Field slopes_of(const Link& link) const {
    return values_.at_nodes(link.slopes, link.is_pointwise ? 1 : kernels::slope_components);
  }

  Parts parts_of(const Stage& stage, int c) const {
    const Row& row = rows_[c];
    const bool is_algebraic = system_.unknowns[c].is_algebraic;
    Parts parts{stage.volumes.geometry(c),
                {stage.fields.slice(c), stage.start.slice(c), stage.carried.slice(c), terms_of(c),
                 row.factor * (is_algebraic ? 1 : stage.weight), units_[c],
                 row.is_plain && transports(c), row.is_plain},
                stage.walls.of(c)};
    if (system_.is_general) take_wall_data(stage, c, parts.walls);
    if (row.is_plain || is_algebraic) return parts;

    const TermLayout::Equation& places = layout_.equation(c);
    const bool is_stored = places.storage >= 0;
    if (system_.moving_walls != std::array<bool, side_count>{})
      kernels::measure_wall_sweeps(parts.geometry, parts.walls, wall_sweeps_);
    parts.inertia = {places.capacity >= 0 ? values_.at_nodes(places.capacity) : matrix_.ones(),
                     is_stored ? values_.at_nodes(places.storage) : parts.equation.u,
                     is_stored ? row.first_storage : parts.equation.start,
                     parts.equation.carried,
                     wall_sweeps_,
                     stage.weight,
                     row.factor / units_[c]};
    return parts;
  }

  /// Joins the data that read the fields with those that were known. Another field's value is
  /// rewritten as one of the equation's own field, which is off by as much in its own unit.
  void take_wall_data(const Stage& stage, int c, kernels::Walls& walls) const {
    const Field data = values_.on_walls(layout_.equation(c).datum);
    kernels::SideSet known = 0;
    for (int side = 0; side < side_count; ++side) {
      const BoundaryCondition& condition = system_.unknowns[c].boundary.at(side);
      known |= condition.reads_fields ? 0 : 1U << side;
    }
    kernels::copy_on_sides(known, stage.walls.of(c).data, data);
    walls.data = data;
    for (int side = 0; side < side_count; ++side) {
      const std::optional<int> lender = system_.unknowns[c].boundary.at(side).lender;
      if (!lender) continue;
      const double ratio = units_[c] / units_[*lender];
      const Field row = data.rows(side, 1);
      kernels::combine(ratio, row, -ratio, values_.wall_values(*lender).rows(side, 1), row);
      kernels::combine(1, row, 1, values_.wall_values(c).rows(side, 1), row);
      for (const Link& link : layout_.links(c)) {
        if (link.datum < 0) continue;
        const Field slope = values_.on_walls(link.datum).rows(side, 1);
        const double direct = link.column == c ? 1 : (link.column == *lender ? -ratio : 0);
        kernels::scale_and_shift(ratio, direct, slope);
      }
    }
  }

  /// But for the walls' conditions.
  void write_residual(const Parts& parts, int c, Field residual) const {
    const auto& [geometry, equation, walls, inertia] = parts;
    kernels::stage_residual(geometry, equation, residual);
    if (inertia) kernels::add_inertia(geometry, *inertia, pace_, residual);
    if (const int flux = layout_.equation(c).flux; flux >= 0) {
      kernels::add_gradient_flux(geometry, equation, values_.on_faces(flux, 2), residual);
      kernels::add_wall_gradient_flux(geometry, equation, walls, values_.on_wall_faces(flux, 2),
                                      residual);
    }
  }

  void write_block(const Parts& parts, const Link& link, Field block) const {
    const auto& [geometry, equation, walls, inertia] = parts;
    const double unit = units_[link.column];
    const Field slopes = slopes_of(link);
    const kernels::Dependence dependence{slopes, unit, link.column == link.row};
    if (link.is_pointwise)
      return kernels::pointwise_jacobian(geometry, equation, dependence, block);
    if (link.capacity >= 0) {
      kernels::add_capacity_slopes(geometry, pace_, equation.weight / equation.scale,
                                   values_.at_nodes(link.capacity, 3),
                                   slopes.slice(kernels::term_source, 3));
    }
    kernels::stage_jacobian(geometry, equation, dependence, block);
    const bool stores_own = dependence.is_own && layout_.equation(link.row).storage < 0;
    if (inertia && (stores_own || link.storage >= 0)) {
      kernels::add_inertia_jacobian(geometry, *inertia,
                                    stores_own ? matrix_.ones() : values_.at_nodes(link.storage),
                                    unit, block);
    }
    if (link.flux >= 0) {
      kernels::add_gradient_flux_jacobian(geometry, equation, values_.face_slopes(),
                                          values_.on_faces(link.flux, 6), unit, block);
    }
    if (link.hessian >= 0) {
      kernels::add_hessian_jacobian(geometry, equation, values_.face_slopes(),
                                    values_.at_nodes(link.hessian, 3), unit, block);
    }
  }

  void close_block(const Parts& parts, const Link& link, Field block, Field bends) const {
    const auto& [geometry, equation, walls, inertia] = parts;
    if (link.is_pointwise) return kernels::impose_prescribed(walls, block, 0);
    const double unit = units_[link.column];
    const ConstField slopes = slopes_of(link);
    kernels::add_wall_jacobian(geometry, equation, {slopes, unit, link.column == link.row}, walls,
                               block);
    if (!system_.is_general) return;
    kernels::add_wall_dependence(
        geometry, equation, walls,
        {values_.wall_sites(), values_.on_walls(link.datum), values_.on_wall_faces(link.flux, 6),
         values_.reads_gradients() ? slopes.slice(kernels::slope_by_gradient, 2) : ConstField(),
         values_.at_nodes(link.hessian, 3), values_.given_slopes(link.column), unit},
        block, bends, by_slope_.slice(link.column));
  }

  /// The chain rule through the slopes on the walls that read the fields.
  void pass_on_wall_slopes(const Parts& parts, int c) const {
    const std::vector<Link>& links = layout_.links(c);
    for (const Link& sloped : links) {
      if (sloped.flux < 0 && sloped.hessian < 0) continue;
      for (const Link& condition : layout_.links(sloped.column)) {
        if (condition.wall_slope < 0) continue;
        const auto reads = [&](const Link& link) { return link.column == condition.column; };
        const Field block =
            matrix_.block(c, std::find_if(links.begin(), links.end(), reads) - links.begin());
        kernels::add_wall_products(parts.walls, units_[condition.column] / units_[sloped.column],
                                   by_slope_.slice(sloped.column),
                                   values_.on_walls(condition.wall_slope),
                                   block.slice(point(0, 0)));
      }
    }
  }

  void add_conductances(const Stage& stage, const Parts& parts, int c, bool is_first,
                        Field residual) const {
    const Field added = rows_[c].added;
    const Field block = matrix_.block(c, 0);
    if (added.components() == 0 || (system_.is_steady && !stage.is_stabilised)) return;
    if (!system_.is_steady) {
      if (is_first && system_.unknowns[c].is_degenerate()) {
        kernels::measure_secant_conductances(parts.geometry.faces,
                                             values_.on_faces(layout_.equation(c).flux, 2),
                                             parts.equation.u, added);
      } else if (is_first) {
        kernels::measure_added_conductances(parts.geometry.faces, parts.equation.terms, added);
      }
    } else if (!system_.unknowns[c].diffuses()) {
      return;
    } else if (is_first) {
      kernels::join_seams(block);
      kernels::measure_upwinding(block, parts.geometry.stage_area, parts.equation.weight, added);
    }
    kernels::add_conductances(added, parts.geometry.stage_area, parts.equation, residual, block);
  }

  /// Without the Jacobian, where that can be.
  Parts write_whole_residual(const Stage& stage, int c, bool is_first, Field residual) const {
    const Parts parts = parts_of(stage, c);
    if (system_.cut > 0 || rows_[c].added.components() > 0) {
      assemble(stage, parts, c, is_first, residual);
    } else {
      write_residual(parts, c, residual);
      kernels::add_wall_residual(parts.geometry, parts.equation, parts.walls, residual);
    }
    return parts;
  }

  void assemble(const Stage& stage, const Parts& parts, int c, bool is_first,
                Field residual) const {
    const std::vector<Link>& links = layout_.links(c);
    write_residual(parts, c, residual);
    for (std::size_t n = 0; n < links.size(); ++n) {
      write_block(parts, links[n], matrix_.block(c, n));
      if (n == 0) add_conductances(stage, parts, c, is_first, residual);
      close_block(parts, links[n], matrix_.block(c, n), matrix_.bends(c, n));
    }
    pass_on_wall_slopes(parts, c);
    kernels::add_wall_residual(parts.geometry, parts.equation, parts.walls, residual);
    for (std::size_t n = 0; n < links.size(); ++n)
      kernels::share_rows_on_cut(parts.geometry, parts.walls, matrix_.block(c, n));
    kernels::share_rows_on_cut(parts.geometry, parts.walls, residual);
    kernels::merge_across_cut(parts.walls.cut, 1, residual);
  }

  /// An equation that is not plain has no natural size. It gets that of a moderately stiff one, to
  /// a power of 16 so that this seldom changes. False if it has that already.
  bool rescale(int c) {
    double size = 0;
    for (std::size_t n = 0; n < layout_.links(c).size(); ++n)
      size += kernels::mean_magnitude(matrix_.block(c, n));
    const double wanted = std::sqrt(system_.nodes.distinct_count()) / size;
    if (!std::isnormal(wanted)) return false;
    const double change = std::pow(16, std::round(std::log2(wanted) / 4));
    rows_[c].factor *= change;
    return change != 1;
  }

  PdeSystem system_;
  int count_;
  TermValues values_;
  const TermLayout& layout_;
  StageMatrix matrix_;
  std::vector<Row> rows_;
  std::vector<double> units_;
  ConstField last_;  ///< the fields of the last linearisation
  Array<> pace_;
  Array<> wall_sweeps_;
  Array<> by_slope_;  ///< of the equation at hand, for each unknown
};

}  // namespace

std::unique_ptr<StageEquations> make_finite_volumes(const PdeSystem& system) {
  return std::make_unique<FiniteVolumes>(system);
}

}  // namespace kinemesh
