#include "pde/upwind/strip.hpp"

#include <algorithm>
#include <utility>

#include "grid/mesh.hpp"
#include "kernels/core/mirror.hpp"
#include "problem/supply.hpp"

namespace kinemesh {
namespace {

void write_first_row(const std::vector<Strip::Row>& rows, Field field) {
  Mirror<double> mirror(field);
  for (int c = 0; c < field.components(); ++c)
    std::copy(rows[c].begin(), rows[c].end(), mirror.row_to_write(0, c));
  mirror.push();
}

}  // namespace

Strip::Strip(const Problem& problem, const Row& x, const std::vector<Row>& fields)
    : halo_(problem.domain.halo()),
      givens_(problem.givens, problem.domain),
      from_("strip::from", strip_of(problem.domain.nodes), 2),
      to_("strip::to", from_.extent(), 2) {
  PdeSystem system = system_of(problem);
  system.nodes = from_.extent();
  system.periods[1] = halo_.periods[1] = problem.domain.width(0);
  lay_out(x, from_);
  const Array<> start("strip::start", system.nodes, static_cast<int>(fields.size()));
  write_first_row(fields, start);
  kernels::fill_ghosts(start);
  stepper_ = make_stepper({std::move(system),
                           givens_,
                           {problem.start_time(), from_, start},
                           problem.region(),
                           negligible_changes(problem)});
}

void Strip::lay_out(const Row& x, Field mesh) const {
  write_first_row({x, Row(x.size())}, mesh);
  halo_.fill(mesh);
}

bool Strip::attempt(double time, double length, const Row& x) {
  lay_out(x, to_);
  return stepper_->attempt({time, length, from_, to_});
}

void Strip::accept() {
  stepper_->accept();
  std::swap(from_, to_);
}

std::vector<Strip::Row> Strip::rows_of(ConstField fields) {
  std::vector<Row> rows(fields.components());
  for (int c = 0; c < fields.components(); ++c) rows[c] = download(fields.slice(c).rows(0, 1));
  return rows;
}

}  // namespace kinemesh
