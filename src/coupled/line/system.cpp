#include "coupled/line/system.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

#include "coupled/line/blow_up.hpp"
#include "problem/dispersion.hpp"
#include "problem/uses.hpp"

namespace kinemesh::line {

System::System(const Model& model, const Profile<double>& first, double tolerance,
               SchemeOrder scheme)
    : coupled::System(model, tolerance),
      equations_(model),
      elements_(model),
      givens_(model.givens, model.domain),
      monitor_(model),
      steering_(model),
      first_mesh_(first.x),
      nodes_(model.domain.nodes.distinct(0)),
      monitor_slot_(model.fields() + (model.moves() ? 1 : 0)),
      width_(monitor_slot_ +
             (model.has_mesh_equation() && steering_.monitor_is_unknown() ? 1 : 0)) {
  if (scheme.order > 2) wide_.emplace(equations_, model, scheme);
  // Nodes that keep up exactly with a monitor of their own values can reach a fold, beyond which no
  // mesh is near. The slightest lag lets them run across it.
  if (model.form == Method::gcl && monitor_.reads_fields())
    monitor_lag_ = std::min(model.mover.tau, 1e-4 * model.span);
  if (model.form == Method::characteristics) speed_.emplace(characteristic_velocity(model));
  if (model.has_moving_walls()) {
    wall_speeds_.emplace(std::vector{model.wall_speeds[left].value_or(Formula{}),
                                     model.wall_speeds[right].value_or(Formula{})},
                         model.names, 1);
  }
  for (int c = 0; c < equations_.count(); ++c) {
    const Unknown& unknown = model.unknowns[c];
    first_sizes_.push_back(magnitude_of(first.fields[c]));
    if (!unknown.floats()) continue;
    const bool is_kept = unknown.level == Unknown::Level::mean_of_guess;
    levels_[c] = is_kept ? mean_of(first.x, first.fields[c]) : 0;
  }
}

template <class Number>
Column<double> System::volumes_of(const Column<Number>& x) const {
  Column<double> places(x.size());
  std::transform(x.begin(), x.end(), places.begin(), [](const Number& a) { return value_of(a); });
  if (is_wide()) return wide_.value().volumes(places);
  Column<double> volumes = volumes_from(half_volumes(model_.domain, places));
  if (model_.periodic()) volumes.front() += std::exchange(volumes.back(), 0);
  return volumes;
}

template <class Number>
double System::mean_of(const Column<Number>& x, const Column<Number>& u) const {
  const Column<double> volumes = volumes_of(x);
  double sum = 0;
  for (std::size_t i = 0; i < u.size(); ++i) sum += volumes[i] * value_of(u[i]);
  return sum / std::accumulate(volumes.begin(), volumes.end(), 0.0);
}

int System::block_of(int node) const {
  if (!model_.periodic()) return width_ * node;
  const int place = node == nodes_ ? 0 : node;
  return width_ * (2 * place < nodes_ ? 2 * place : 2 * (nodes_ - place) - 1);
}

int System::node_of(int variable) const {
  const int block = variable / width_;
  if (!model_.periodic()) return block;
  return block % 2 == 0 ? block / 2 : nodes_ - (block + 1) / 2;
}

Pattern System::pattern() const {
  const int reach = model_.has_mesh_equation()
                        ? 2 + std::min(model_.smoothing.ip, nodes_)
                        : (model_.beyond_basic || model_.is_steady() ? 2 : 1);
  constexpr int widest_banded = 12;  // a band holds all couplings, whether they exist or not
  Pattern result{width_, std::vector<std::vector<int>>(nodes_), width_ <= widest_banded};
  result.has_quick_waves = is_dispersive(model_.unknowns);
  const Uses uses(model_.unknowns);
  // An algebraic field has only the errors of the others, which its derivatives would magnify.
  for (int c = 0; c < equations_.count(); ++c) {
    const Unknown& unknown = model_.unknowns[c];
    const bool is_local =
        unknown.is_hidden && uses.order_of(unknown.definition()) < 1;  // as a storage is
    if (unknown.is_algebraic && !is_local) result.followers.push_back(c);
  }
  std::vector<std::set<int>> blocks(nodes_);
  for (int i = 0; i < nodes_; ++i) {
    const Span wide = wide_ ? wide_->reach_of(i) : Span{i, i + 1};
    for (int other = std::min(wide.first, i - reach); other < std::max(wide.end, i + reach + 1);
         ++other) {
      const int node =
          model_.periodic() ? (other + 8 * nodes_) % nodes_ : std::clamp(other, 0, nodes_ - 1);
      blocks[block_of(i) / width_].insert(block_of(node) / width_);
      blocks[block_of(node) / width_].insert(block_of(i) / width_);
    }
  }
  for (int n = 0; n < nodes_; ++n) result.neighbours[n].assign(blocks[n].begin(), blocks[n].end());
  return result;
}

template <class Number>
Profile<Number> System::profile_of(const Number* y, Part part) const {
  const auto column = [&](int slot) {
    Column<Number> values(first_mesh_.size());
    for (int i = 0; i <= model_.cells(); ++i) values[i] = y[block_of(i) + slot];
    return values;
  };
  Profile<Number> profile;
  for (int c = 0; c < model_.fields(); ++c) profile.fields.push_back(column(c));
  if (!model_.moves()) {
    profile.x.resize(first_mesh_.size());
    const Column<double>& given = part == Part::state ? first_mesh_ : speeds_;
    std::copy(given.begin(), given.end(), profile.x.begin());
    return profile;
  }
  profile.x = column(model_.fields());
  if (model_.periodic()) {
    if (part == Part::state) profile.x.back() += model_.domain.width(0);
  } else if (!speed_) {
    if (!model_.wall_speeds[left])
      profile.x.front() = part == Part::state ? first_mesh_.front() : 0;
    if (!model_.wall_speeds[right]) profile.x.back() = part == Part::state ? first_mesh_.back() : 0;
  }
  return profile;
}

template Profile<double> System::profile_of(const double*, Part) const;

// A mean would link all nodes, so the Jacobian does without its derivatives.
template <class Number>
Profile<Number> System::levelled(Profile<Number> profile) const {
  for (const auto& [c, level] : levels_) {
    const double shift = level - mean_of(profile.x, profile.fields[c]);
    for (Number& value : profile.fields[c]) value += shift;
  }
  return profile;
}

template Profile<double> System::levelled(Profile<double>) const;

/// An even source makes up for what does not cancel, and then one equation follows from the rest.
template <class Number>
void System::pin_floating(const Shape<Number>& shape, const Number* y,
                          Columns<Number>& residuals) const {
  for (const auto& [c, level] : levels_) {
    const Column<double> volumes = volumes_of(shape.nodes.x);
    double net = 0;
    double total = 0;
    for (int i = 0; i < nodes_; ++i) {
      net += value_of(residuals[c][i]);
      total += volumes[i];
    }
    for (int i = 0; i < nodes_; ++i) residuals[c][i] -= net / total * volumes[i];
    residuals[c].front() = y[block_of(0) + c];
  }
}

Imbalance System::imbalance(const coupled::Moment& moment, int unknown) const {
  Profile<double> flat = moment.profile;
  const Column<double> zeros(first_mesh_.size());
  flat.fields[unknown] = zeros;
  const Profile<double> rest{zeros, Columns<double>(model_.fields(), zeros)};
  Profile<double> residuals = rest;
  add_fields(shape_of({moment.time, flat}), rest, residuals);
  Imbalance sums;
  for (int i = 0; i < nodes_; ++i) {
    sums.net += residuals.fields[unknown][i];
    sums.gross += std::abs(residuals.fields[unknown][i]);
  }
  return sums;
}

Column<double> System::variables_of(const Profile<double>& profile) const {
  Column<double> y(static_cast<std::size_t>(width_) * nodes_);
  for (int i = 0; i < nodes_; ++i) {
    for (int c = 0; c < model_.fields(); ++c) y[block_of(i) + c] = profile.fields[c][i];
    if (model_.moves()) y[block_of(i) + model_.fields()] = profile.x[i];
  }
  return y;
}

Column<double> System::pack(coupled::Moment moment) const {
  const double time = moment.time;
  Profile<double>& profile = moment.profile;
  const Columns<double> given = givens_.checked(time, profile.x);
  std::copy(given.begin(), given.end(), profile.fields.begin() + equations_.count());
  equations_.formulas().impose_values(time, profile);
  for (const auto& [c, level] : levels_) {
    const double first = profile.fields[c].front();
    for (double& value : profile.fields[c]) value -= first;
  }
  Column<double> y = variables_of(profile);
  if (!has_smoothed_monitor()) return y;
  const Column<double> monitor = smoothed(monitor_in(shape_of(unpack(time, y.data()))),
                                          steering_.monitor_smoothing(), model_.periodic());
  for (int i = 0; i < nodes_; ++i)
    y[block_of(i) + monitor_slot_] = monitor[std::min(i, model_.cells() - 1)];
  return y;
}

template <class Number>
void System::add_fields(const Shape<Number>& shape, const Profile<Number>& rates,
                        Profile<Number>& residuals) const {
  if (model_.has_elements()) {
    elements_.add(equations_, shape, rates, units_, residuals);
  } else if (is_wide()) {
    wide_.value().write(shape, rates, per_rate(), residuals.fields);
  } else {
    auto at_nodes = equations_.terms(shape);
    equations_.add_differences(shape, rates, at_nodes, residuals.fields);
    const double weight = per_rate();
    for (Column<Number>& field : residuals.fields) {
      for (Number& residual : field) residual = weight * residual;
    }
    equations_.close_walls(
        shape, at_nodes, [&](int, int) { return weight; }, residuals.fields);
  }
  if (model_.periodic()) {
    residuals.x.front() += residuals.x.back();
    for (Column<Number>& field : residuals.fields) field.front() += field.back();
  }
  if (model_.givens.empty()) return;
  const Columns<Number> given = givens_(shape.time, shape.nodes.x);
  for (int c = equations_.count(); c < model_.fields(); ++c) {
    for (int i = 0; i < nodes_; ++i)
      residuals.fields[c][i] = shape.nodes.values[c][i] - given[c - equations_.count()][i];
  }
}

template <class Number>
bool System::steer(const Shape<Number>& shape, const Column<Number>& speeds, const Number* y,
                   const Number* rates, Number* residual, Column<Number>& of_nodes) const {
  if (speed_) {
    const Column<Number> wanted = (*speed_)(shape.time, shape.nodes).front();
    for (int i = 0; i < nodes_; ++i) of_nodes[i] = speeds[i] - wanted[i];
  }
  // Between walls that move, the cells of a fixed mesh keep their proportions.
  for (int i = 1; model_.form == Method::fixed && model_.moves() && i < model_.cells(); ++i) {
    const double ratio =
        (first_mesh_[i + 1] - first_mesh_[i]) / (first_mesh_[i] - first_mesh_[i - 1]);
    of_nodes[i] = shape.widths[i] - ratio * shape.widths[i - 1];
  }
  if (!model_.has_mesh_equation()) return true;
  const Column<Number> monitor = monitor_in(shape);
  if (!all_positive(monitor)) return false;
  if (!has_smoothed_monitor()) return steering_.residuals(shape, speeds, {monitor}, of_nodes);

  const int cells = model_.cells();
  Lead<Number> lead{Column<Number>(cells), Column<Number>(cells)};
  for (int j = 0; j < cells; ++j) {
    lead.monitor[j] = y[block_of(j) + monitor_slot_];
    lead.rates[j] = rates[block_of(j) + monitor_slot_];
  }
  const Column<Number>& smooth = lead.monitor;
  if (!model_.periodic())
    residual[block_of(cells) + monitor_slot_] = y[block_of(cells) + monitor_slot_] - smooth.back();
  Column<Number> ahead = smooth;
  for (int j = 0; j < cells; ++j) ahead[j] += monitor_lag_ * lead.rates[j];
  for (int j = 0; j < cells; ++j) {
    residual[block_of(j) + monitor_slot_] =
        ahead[j] - steering_.monitor_smoothing() * shape.links.second_difference(ahead, j) -
        monitor[j];
  }
  return all_positive(smooth) && steering_.residuals(shape, speeds, lead, of_nodes);
}

template <class Number>
void System::move_ends(const Shape<Number>& shape, const Column<Number>& speeds, const Number* y,
                       Column<Number>& of_nodes) const {
  for (const int side : {left, right}) {
    const int i = side * model_.cells();
    if (!model_.wall_speeds.at(side)) {
      of_nodes[i] = y[block_of(i) + model_.fields()] - first_mesh_[i];
      continue;
    }
    const Points<Number> nodes = wide_ ? wide_->nodes_of(shape) : equations_.nodes_of(shape);
    const Number wanted = wall_speeds_.value()(shape.time, chosen(nodes, {i}))[side].front();
    of_nodes[i] = model_.span * (speeds[i] - (2.0 * side - 1) * wanted);
  }
}

template <class Number>
bool System::residual_of(double time, const Number* y, const Number* rates,
                         Number* residual) const {
  const Shape<Number> shape(time, levelled(profile_of(y, Part::state)), model_.periodic());
  if (!all_positive(shape.widths) || is_leap(time, shape.nodes)) return false;
  const Profile<Number> rate = profile_of(rates, Part::rates);
  const Column<Number> zeros(first_mesh_.size());
  Profile<Number> residuals{zeros, Columns<Number>(model_.fields(), zeros)};
  add_fields(shape, rate, residuals);
  pin_floating(shape, y, residuals.fields);
  const bool steered = steer(shape, rate.x, y, rates, residual, residuals.x);
  if (model_.moves() && !model_.periodic() && !speed_) move_ends(shape, rate.x, y, residuals.x);
  for (int c = 0; c < model_.fields(); ++c) {
    const double weight = per_unit(c);
    for (int i = 0; i < nodes_; ++i) residual[block_of(i) + c] = weight * residuals.fields[c][i];
  }
  for (int i = 0; model_.moves() && i < nodes_; ++i)
    residual[block_of(i) + model_.fields()] = residuals.x[i];
  return noting_if_unusable(steered && all_finite(residual, width_ * nodes_), time, y);
}

bool System::evaluate(double time, const double* y, const double* rates, double* residual) const {
  return residual_of(time, y, rates, residual);
}

bool System::evaluate(double time, const Dual* y, const Dual* rates, Dual* residual) const {
  return residual_of(time, y, rates, residual);
}

void System::allowances(const double* y, double* result) const {
  constexpr double rounding = 1e-14;
  constexpr double share_of_cell = 0.01;
  const Links links{model_.cells(), model_.periodic()};
  const Column<double> widths =
      model_.moves() ? differences(profile_of(y, Part::state).x) : Column<double>();
  for (int i = 0; i < nodes_; ++i) {
    const double* values = y + block_of(i);
    double* allowed = result + block_of(i);
    for (int c = 0; c < model_.fields(); ++c) allowed[c] = allowance(c, i);
    if (model_.moves()) {
      const double cell = std::abs(std::min(widths[links.left(i)], widths[links.right(i)]));
      allowed[model_.fields()] =
          position_slack_ * std::min(tolerance_ * model_.domain.width(0), share_of_cell * cell);
    }
    if (has_smoothed_monitor())
      allowed[monitor_slot_] =
          std::sqrt(position_slack_ * tolerance_) * std::abs(values[monitor_slot_]);
    for (int slot = 0; slot < width_; ++slot) allowed[slot] += rounding * std::abs(values[slot]);
  }
}

void System::calibrate_monitor(const coupled::Moment& moment) {
  if (model_.has_mesh_equation()) monitor_.calibrate(shape_of(moment), units_);
}

void System::follow_with_monitor(const coupled::Moment& moment) {
  if (!model_.has_mesh_equation()) return;
  monitor_.follow(shape_of(moment), units_);
  if (!model_.coupled.sigma_follows) return;
  // The more fronts share the cells, the fewer each can spare for its grading.
  double fronts = 1;
  for (int c = 0; c < model_.fields(); ++c) {
    const Column<double>& field = moment.profile.fields[c];
    if (!model_.monitor.watches(c)) continue;
    double variation = 0;
    for (const double rise : differences(field)) variation += std::abs(rise);
    fronts = std::max(fronts, variation / std::max(units_[c], range_of(field)));
  }
  steering_.lower_sigma(std::max(CoupledSettings().sigma, model_.coupled.sigma / fronts),
                        moment.time, (moment.time - model_.start_time()) / 4);
}

/// tau is a small share of the time in which the fields' features would cross the domain.
void System::follow_pace(const coupled::Moment& moment, const double* rates, double step) {
  if (!model_.has_mesh_equation()) return;
  const Shape<double> shape = shape_of(moment);
  const Profile<double> rate = profile_of(rates, Part::rates);
  double change = 0;
  double variation = 0;
  std::optional<BlowUp> blow_up;
  for (int c = 0; c < model_.fields(); ++c) {
    if (!model_.monitor.watches(c) || range_of(shape.nodes.values[c]) <= tolerance_ * units_[c])
      continue;
    if (!blow_up && c < equations_.count() && range_of(shape.nodes.values[c]) > 0.9 * units_[c])
      blow_up = blow_up_of(model_, shape, rate, c, first_sizes_[c]);
    for (int i = 0; i < nodes_; ++i) {
      const double slope = shape.nodes.slopes[c][i];
      const double weight = shape.widths[shape.links.left(i)] + shape.widths[shape.links.right(i)];
      change += weight / units_[c] * std::abs(rate.fields[c][i] - rate.x[i] * slope);
      variation += weight / units_[c] * std::abs(slope) * model_.domain.width(0);
    }
  }
  if (blow_up && model_.coupled.sigma_follows)
    steering_.lower_sigma(blow_up->sigma, moment.time, blow_up->time_of_growth / 2);
  if (!model_.mover.tau_follows) return;
  double share = change > 0 ? std::min(10 * variation / change / model_.span, 1.0) : 1;
  if (blow_up) share = std::min(share, 0.02 * blow_up->time_of_growth / model_.mover.tau);
  const double drift = share * model_.mover.tau / steering_.tau().goal();
  if ((drift < 0.3 || drift > 3) && steering_.tau().is_over(moment.time))
    steering_.tau().head_for(share * model_.mover.tau, moment.time, 5 * step);
}

bool System::is_valid(const Profile<double>& mesh) const {
  const Column<double> widths = differences(mesh.x);
  return all_positive(widths) && neighbour_ratio(widths, {model_.cells(), model_.periodic()}) <=
                                     steering_.ratio_bound().value_or(HUGE_VAL);
}

coupled::CellSize System::smallest_cell(const Profile<double>& mesh) const {
  const Column<double> widths = differences(mesh.x);
  const auto smallest = std::min_element(widths.begin(), widths.end());
  return {*smallest, static_cast<int>(smallest - widths.begin())};
}

void System::check(const coupled::Moment& moment) const {
  const Shape<double> shape = shape_of(moment);
  givens_.checked(shape.time, shape.nodes.x);
  equations_.check(shape);
  for (int side = 0; wall_speeds_ && side < 2; ++side) {
    const Points<double> end = chosen(equations_.nodes_of(shape), {side * model_.cells()});
    wall_speeds_->require(Allowed::finite, side, shape.time, end,
                          (*wall_speeds_)(shape.time, end)[side]);
  }
  if (model_.has_mesh_equation()) monitor_.check(shape);
}

std::string System::advice() const {
  if (model_.has_elements()) {
    return "the elements' equations may be nearly singular there; try more mesh.viscosity and "
           "mesh.spring, or mesh.method = \"mfd\"";
  }
  if (model_.form == Method::fixed)
    return "a front may be too thin for the mesh; try mesh.method = \"mfd\", or more domain.nodes";
  return "a front may be too thin or too quick for the mesh; try more domain.nodes, a shorter "
         "mesh.tau or more diffusion";
}

void System::keep(Checkpoint& checkpoint) {
  coupled::System::keep(checkpoint);
  checkpoint.keep(monitor_, first_mesh_);
  if (model_.mover.tau_follows) checkpoint.keep(steering_.tau());
  if (model_.coupled.sigma_follows) steering_.keep_sigma(checkpoint);
}

}  // namespace kinemesh::line
