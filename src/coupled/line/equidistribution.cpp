#include "coupled/line/equidistribution.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "coupled/host_terms.hpp"
#include "coupled/line/grading.hpp"
#include "coupled/line/mesh_equation.hpp"
#include "coupled/line/monitor.hpp"
#include "monitor/line_smoothing.hpp"

namespace kinemesh::line {
namespace {

double sum_of(const Column<double>& values) { return std::reduce(values.begin(), values.end()); }

/// Evaluates the monitor on many pieces of each cell.
class Survey {
 public:
  Survey(const Model& model, const coupled::KnownFields& fields, double time)
      : model_(model), fields_(fields), time_(time), monitor_(model), terms_(model) {}

  int pieces() const { return std::max(2, 2048 / model_.cells()); }

  std::pair<Shape<double>, Column<double>> of(const Column<double>& x) {
    const Column<double> fine_x = refined(x, pieces());
    Profile<double> profile{fine_x, fields_.checked(time_, fine_x)};
    // A start that disagrees with a wall's value has a front there from the first moment.
    Profile<double> nodes{x, fields_.checked(time_, x)};
    terms_.impose_values(time_, nodes);
    for (std::size_t c = 0; c < nodes.fields.size(); ++c) {
      profile.fields[c].front() = nodes.fields[c].front();
      profile.fields[c].back() = nodes.fields[c].back();
    }
    const Shape<double> fine(time_, std::move(profile), model_.periodic());
    monitor_.check(fine);
    Column<double> units;
    for (const Column<double>& field : fine.nodes.values)
      units.push_back(range_of(field) > 0 ? range_of(field) : HUGE_VAL);
    monitor_.calibrate(fine, units);
    return {fine, monitor_(fine)};
  }

 private:
  const Model& model_;
  const coupled::KnownFields& fields_;
  double time_;
  Monitor monitor_;
  coupled::HostTerms terms_;
};

Column<double> cell_means(const Column<double>& in_pieces, int pieces) {
  Column<double> result(in_pieces.size() / pieces);
  for (std::size_t j = 0; j < result.size(); ++j)
    result[j] = std::reduce(&in_pieces[j * pieces], &in_pieces[j * pieces] + pieces) / pieces;
  return result;
}

/// The integral of the smoothed monitor over each piece of each cell.
Column<double> integrals(const Model& model, const Shape<double>& fine, Column<double> monitor,
                         int pieces) {
  const Column<double> in_cells = cell_means(monitor, pieces);
  // A jump would draw cells in without end; none needs to be shorter than this share of the mean.
  constexpr double least_width = 1e-6;
  const double most =
      std::transform_reduce(monitor.begin(), monitor.end(), fine.widths.begin(), 0.0) /
      (least_width * sum_of(fine.widths));
  Column<double> smooth = in_cells;
  for (double& value : smooth) value = std::min(value, most);
  smooth = averaged(smooth, model.smoothing, model.periodic());
  const Steering steering(model);
  for (const double gamma : {steering.monitor_smoothing(), steering.mesh_smoothing()})
    smooth = smoothed(smooth, gamma, fine.links.periodic);
  for (int j = 0; j < model.cells(); ++j) {
    // Where smoothing adds to a cell, it adds evenly.
    const double added = std::max(smooth[j] - in_cells[j], 0.0);
    const double kept = added > 0 ? 1 : smooth[j] / in_cells[j];
    for (int p = j * pieces; p < (j + 1) * pieces; ++p)
      monitor[p] = fine.widths[p] * (kept * monitor[p] + added);
  }
  return monitor;
}

/// Moves each node `damping` of the way, counted in the running integral, to its equal share.
Column<double> invert(const Column<double>& fine_x, const Column<double>& running, int pieces,
                      double damping) {
  const int cells = static_cast<int>(running.size() - 1) / pieces;
  Column<double> x{fine_x.front()};
  std::size_t p = 0;
  for (int i = 1; i < cells; ++i) {
    const double wanted =
        (1 - damping) * running[i * pieces] + damping * running.back() * i / cells;
    while (running[p + 1] < wanted) ++p;
    x.push_back(fine_x[p] + (fine_x[p + 1] - fine_x[p]) * (wanted - running[p]) /
                                (running[p + 1] - running[p]));
  }
  x.push_back(fine_x.back());
  return x;
}

/// The mesh that follows the sizes wanted in the pieces as closely as the bound on neighbouring
/// cells allows.
Column<double> graded(const Model& model, const Column<double>& fine_x, const Column<double>& sizes,
                      double bound) {
  const Links links{model.cells(), model.periodic()};
  const int pieces = static_cast<int>(sizes.size()) / links.cells;
  for (double slope = std::log(bound);; slope *= 0.95) {
    Column<double> x = invert(fine_x, graded_count(fine_x, sizes, links, slope), pieces, 1);
    if (neighbour_ratio(differences(x), links) <= 1 + (1 - 1e-3) * (bound - 1)) return x;
  }
}

}  // namespace

Column<double> even_mesh(const Domain& domain) {
  return refined({domain.lower[0], domain.upper[0]}, domain.nodes.nx() - 1);
}

Column<double> refined(const Column<double>& x, int pieces) {
  Column<double> result;
  for (std::size_t j = 0; j + 1 < x.size(); ++j) {
    for (int k = 0; k < pieces; ++k) result.push_back(x[j] + (x[j + 1] - x[j]) * k / pieces);
  }
  result.push_back(x.back());
  return result;
}

Column<double> mean_monitor(const Model& model, const coupled::KnownFields& fields, double time,
                            const Column<double>& x) {
  Survey survey(model, fields, time);
  return cell_means(survey.of(x).second, survey.pieces());
}

std::optional<Column<double>> graded_mesh(const Model& model, const coupled::KnownFields& fields,
                                          double time) {
  const std::optional<double> bound = Steering(model).ratio_bound();
  if (!bound) return std::nullopt;
  Survey survey(model, fields, time);
  Column<double> x = even_mesh(model.domain);
  for (int round = 0; round < 2; ++round) {  // the second finds the jumps more closely
    auto [fine, sizes] = survey.of(x);
    for (double& size : sizes) size = 1 / size;
    x = graded(model, fine.nodes.x, sizes, *bound);
  }
  return x;
}

Equidistribution equidistribute(const Model& model, const coupled::KnownFields& fields, double time,
                                int most_steps, Column<double> from) {
  Survey survey(model, fields, time);
  const int pieces = survey.pieces();
  const bool is_nudged = !from.empty();
  Column<double> x = is_nudged ? std::move(from) : even_mesh(model.domain);
  Equidistribution best{x, 0, HUGE_VAL};
  double damping = 1;
  // In time, the mesh equation takes over, whose own monitor differs by more than this.
  const double enough = model.time && !is_nudged ? 3e-3 : 1e-6;
  for (int step = 1, waited = 0; step <= most_steps && damping > 0.01; ++step) {
    const auto [fine, monitor] = survey.of(x);
    Column<double> running = integrals(model, fine, monitor, pieces);
    running.insert(running.begin(), 0);
    std::partial_sum(running.begin(), running.end(), running.begin());

    double defect = 0;
    for (int j = 0; j < model.cells(); ++j) {
      const double share = (running[(j + 1) * pieces] - running[j * pieces]) / running.back();
      defect = std::max(defect, std::abs(share * model.cells() - 1));
    }
    best.steps = step;
    waited = defect < 0.9 * best.defect ? 0 : waited + 1;
    if (defect < best.defect || (is_nudged && step == 2)) best = {x, step, defect};
    if (defect < enough) break;
    if (waited * damping > 8) {
      damping /= 2;
      waited = 0;
    }
    x = invert(fine.nodes.x, running, pieces, damping);
  }
  const std::optional<double> bound = Steering(model).ratio_bound();
  const Column<double> widths = differences(best.x);
  if (bound && neighbour_ratio(widths, {model.cells(), model.periodic()}) > *bound) {
    Column<double> sizes;
    for (const double width : widths) sizes.insert(sizes.end(), pieces, width);
    best.x = graded(model, refined(best.x, pieces), sizes, *bound);
  }
  return best;
}

}  // namespace kinemesh::line
