#include "coupled/plane/system.hpp"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <type_traits>
#include <utility>

#include "coupled/plane/cells.hpp"
#include "coupled/plane/differences.hpp"
#include "coupled/plane/penalties.hpp"
#include "formula/sharp.hpp"

namespace kinemesh::plane {

using coupled::Method;
using coupled::Moment;

namespace {

/// A node that an algebraic equation ties to a formula cannot cross its jump.
bool slides(const coupled::Model& model, int side) {
  const auto jumps = [side](const Unknown& unknown) {
    const BoundaryCondition& condition = unknown.boundary.at(side);
    return condition.kind == WallCondition::value &&
           may_jump(condition.data.expression, side / 2 == 0 ? "y" : "x");
  };
  return model.mover.boundary != WallNodes::fixed &&
         std::none_of(model.unknowns.begin(), model.unknowns.end(), jumps);
}

/// For each axis, the nodes that do not move along it.
std::array<std::vector<bool>, 2> held_nodes(const coupled::Model& model) {
  std::array<std::vector<bool>, 2> held;
  held.fill(std::vector<bool>(model.domain.nodes.count(), !model.moves()));
  if (model.form == Method::characteristics) return held;
  for (int side = 0; side < side_count; ++side) {
    const bool stays = !slides(model, side);
    for (const int node : coupled::nodes_on_wall(model.domain.nodes, side)) {
      held.at(side / 2)[node] = true;
      if (stays) held.at(1 - side / 2)[node] = true;
    }
  }
  return held;
}

}  // namespace

System::System(const coupled::Model& model, const Profile<double>& first, double tolerance)
    : coupled::System(model, tolerance),
      grid_(model.domain.nodes),
      terms_(model),
      givens_(model.givens, model.domain),
      first_mesh_{first.x, {}, first.y},
      held_(held_nodes(model)),
      width_(terms_.count() + (model.moves() ? 2 : 0)) {
  if (model.has_elements()) elements_.emplace(model, terms_);
  if (model.form == Method::mfd) steering_.emplace(model);
  if (model.form == Method::characteristics) velocity_.emplace(characteristic_velocity(model));
}

Pattern System::pattern() const {
  const auto reaches = [&](int i, int j) {
    if (std::max(i, j) <= 1) return true;
    return steering_ && (steering_->reads_derivatives() || std::min(i, j) == 0);
  };
  Pattern result{width_, std::vector<std::vector<int>>(grid_.count()), false};
  for (int node = 0; node < grid_.count(); ++node) {
    const int i0 = grid_.index(node, 0);
    const int j0 = grid_.index(node, 1);
    for (int j = std::max(j0 - 2, 0); j < std::min(j0 + 3, grid_.size(1)); ++j) {
      for (int i = std::max(i0 - 2, 0); i < std::min(i0 + 3, grid_.size(0)); ++i) {
        if (reaches(std::abs(i - i0), std::abs(j - j0)))
          result.neighbours[node].push_back(i + j * grid_.stride(1));
      }
    }
  }
  return result;
}

template <class Number>
Profile<Number> System::profile_of(const Number* y, Part part) const {
  const Column<Number> zeros(grid_.count());
  Profile<Number> profile{zeros, Columns<Number>(terms_.count(), zeros), zeros};
  for (int node = 0; node < grid_.count(); ++node) {
    const Number* block = y + width_ * node;
    for (int c = 0; c < terms_.count(); ++c) profile.fields[c][node] = block[c];
    for (const int axis : {0, 1}) {
      if (!held_[axis][node]) {
        profile.along(axis)[node] = block[terms_.count() + axis];
      } else if (part == Part::state) {
        profile.along(axis)[node] = first_mesh_.along(axis)[node];
      }
    }
  }
  return profile;
}

template <class Number>
Profile<Number> System::state_of(double time, const Number* y) const {
  Profile<Number> profile = profile_of(y, Part::state);
  for (Column<Number>& given : givens_(model_.frozen_time.value_or(time), profile.x, profile.y))
    profile.fields.push_back(std::move(given));
  return profile;
}

template Profile<double> System::state_of(double, const double*) const;

Column<double> System::pack(Moment moment) const {
  Profile<double>& profile = moment.profile;
  terms_.impose_values(moment.time, profile);
  Column<double> y;
  for (int node = 0; node < grid_.count(); ++node) {
    for (int c = 0; c < terms_.count(); ++c) y.push_back(profile.fields[c][node]);
    if (model_.moves()) y.insert(y.end(), {profile.x[node], profile.y[node]});
  }
  return y;
}

Points<double> System::nodes_of(const Moment& moment) const {
  Points<double> nodes = points_of(moment.profile);
  Differences<double>(grid_, nodes).find_curvatures();
  return nodes;
}

template <class Number>
bool System::add_equations(double time, Points<Number>& nodes, const Profile<Number>& rates,
                           Profile<Number>& residuals) const {
  if (elements_) {
    elements_->add(time, nodes, rates, units_, residuals);
    if (model_.moves()) add_penalties(model_, nodes, rates, residuals);
    return true;
  }
  Differences<Number> differences(grid_, nodes);
  if (velocity_) {
    // With the velocity that the nodes should have, the transport cancels to rounding.
    const Columns<Number> wanted = (*velocity_)(time, nodes);
    differences.add_equations(terms_, time, {wanted[0], rates.fields, wanted[1]}, residuals.fields);
    for (int node = 0; node < grid_.count(); ++node)
      add_to(residuals, node, place(rates, node) - pair_of(wanted, 0, node));
    return true;
  }
  differences.add_equations(terms_, time, rates, residuals.fields);
  if (steering_ && steering_->reads_derivatives()) differences.find_curvatures();
  return steering_ && steering_->residuals(time, nodes, rates, residuals);
}

template <class Number>
bool System::residual_of(double time, const Number* y, const Number* rates,
                         Number* residual) const {
  Profile<Number> state = state_of(time, y);
  if constexpr (std::is_same_v<Number, double>) {
    if (!is_valid(state)) return false;
  }
  Points<Number> nodes = points_of(std::move(state));
  if (is_leap(time, nodes)) return false;
  const Column<Number> zeros(grid_.count());
  Profile<Number> residuals{zeros, Columns<Number>(terms_.count(), zeros), zeros};
  const bool has_meaning = add_equations(time, nodes, profile_of(rates, Part::rates), residuals);
  for (int c = 0; c < terms_.count(); ++c) {
    const double weight = per_unit(c) * per_rate();
    for (Number& value : residuals.fields[c]) value = weight * value;
  }
  terms_.for_each_prescribed(time, nodes, [&](int c, int node, const Number& value) {
    residuals.fields[c][node] = per_unit(c) * (nodes.values[c][node] - value);
  });
  for (int node = 0; node < grid_.count(); ++node) {
    const int block = width_ * node;
    for (int c = 0; c < terms_.count(); ++c) residual[block + c] = residuals.fields[c][node];
    for (int slot = block + terms_.count(), axis = 0; slot < block + width_; ++slot, ++axis) {
      residual[slot] =
          held_[axis][node] ? y[slot] - first_mesh_.along(axis)[node] : residuals.along(axis)[node];
    }
  }
  return noting_if_unusable(has_meaning && all_finite(residual, width_ * grid_.count()), time, y);
}

bool System::evaluate(double time, const double* y, const double* rates, double* residual) const {
  return residual_of(time, y, rates, residual);
}

bool System::evaluate(double time, const Dual* y, const Dual* rates, Dual* residual) const {
  return residual_of(time, y, rates, residual);
}

void System::allowances(const double* y, double* result) const {
  constexpr double rounding = 1e-14;
  constexpr double share_of_cell = 0.05;
  const double on_any_mesh = 10 * tolerance_ * model_.domain.length();
  const Column<double> room = clearances(grid_, profile_of(y, Part::state));
  for (int node = 0; node < grid_.count(); ++node) {
    const double of_position = position_slack_ * std::min(on_any_mesh, share_of_cell * room[node]);
    for (int slot = 0; slot < width_; ++slot, ++y, ++result) {
      *result =
          (slot < terms_.count() ? allowance(slot, node) : of_position) + rounding * std::abs(*y);
    }
  }
}

void System::calibrate_monitor(const Moment& moment) {
  if (steering_) steering_->calibrate(moment.time, nodes_of(moment), units_);
}

void System::follow_with_monitor(const Moment& moment) {
  if (steering_) steering_->follow(moment.time, nodes_of(moment), units_);
}

coupled::CellSize System::smallest_cell(const Profile<double>& mesh) const {
  return smallest_corner(grid_, mesh);
}

void System::check(const Moment& moment) const {
  givens_.checked(model_.frozen_time.value_or(moment.time), moment.profile.x, moment.profile.y);
  const Points<double> nodes = nodes_of(moment);
  terms_.check(moment.time, nodes);
  if (elements_) elements_->check(moment.time, nodes);
  if (steering_) steering_->check(moment.time, nodes);
}

std::string System::advice() const {
  if (steering_) {
    return "a front may be too thin for the mesh there, or a formula may jump; try more "
           "domain.nodes, monitor.smoothing or diffusion, or mesh.method = \"mmpde\"";
  }
  if (elements_ && model_.moves()) {
    return "the flow or a front may be crushing the elements there; try more mesh.spring and "
           "mesh.viscosity, or mesh.method = \"mmpde\"";
  }
  return "a front may be too thin for the mesh, or a term have no finite derivative; try more "
         "domain.nodes, or mesh.method = \"mmpde\"";
}

void System::keep(Checkpoint& checkpoint) {
  coupled::System::keep(checkpoint);
  checkpoint.keep(first_mesh_.x, first_mesh_.y);
  if (steering_) checkpoint.keep(*steering_);
}

}  // namespace kinemesh::plane
