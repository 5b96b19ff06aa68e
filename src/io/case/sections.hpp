// One reader for each section of a case file, in the order of reading. A reader that takes the
// problem relies on the sections before it.
#pragma once

#include "io/case/data_files.hpp"
#include "io/case/table.hpp"
#include "problem/problem.hpp"
#include "problem/wall_rows.hpp"

namespace kinemesh::case_file {

/// What the readers of the fields leave for the end, when all equations are known.
struct WallRecord {
  bool may_pair = false;            ///< whether a field may have two conditions on a wall
  std::vector<StatedWalls> stated;  ///< for each unknown
  std::vector<Setting> defaults;    ///< the conditions that were filled in
};

/// What a case states itself, where reading leaves a default that may yet change.
struct Stated {
  bool method;
  bool nodes;
};

void declare_fields(const Table& fields, Names& names);
void read_parameters(const Table& parameters, Names& names);
/// Once for the domain, and again when that is known.
void read_definitions(const Table& define, Names& names);
void read_tolerance(Table accuracy, Problem& problem);
void read_domain(Table domain, DataFiles& files, Problem& problem);
void read_method(Table& mesh, Problem& problem);
TimeSettings read_time(Table time, const Problem& problem);
void read_fields(const Table& fields, DataFiles& files, Problem& problem, WallRecord& walls);
void read_wall_speeds(const Setting& setting, Problem& problem);
void settle_schemes(Table& sections, const Stated& stated, const WallRecord& walls,
                    const Variation& variation, Problem& problem);
/// For a case that names no method: takes the preferred one in place of the basic one, if it suits.
void prefer_method(Table& mesh, const Table& monitor, const WallRecord& walls, Problem& problem);
void read_mesh(Table& mesh, Problem& problem);
void read_monitor(Table monitor, Problem& problem);
void read_output(Table output, const Names& names, Problem& problem);
void read_stop(const Setting& setting, const Names& names, Problem& problem);
/// Once the equations are prepared.
void read_accuracy(Table accuracy, Problem& problem);
/// Sets what follows from the order, once the ranks have had their say on that.
void suit_to_order(const Setting& time, Problem& problem);
/// Refuses equations that the method cannot solve.
void refuse_unsolvable(const Setting& method, const Problem& problem);

bool leaves_a_wall_free(const Setting& boundary);
StatedWalls read_boundary(const Setting& setting, const Setting& exact, const Problem& problem,
                          WallRecord& record);

// What the readers of a box and of a curvilinear grid share.
Extent read_nodes(const Setting& setting, int dimensions);
/// Fails the setting if a mesh of this size would not fit in the memory.
void require_room(const Setting& setting, Extent nodes);
Grid read_grid_keys(Table& domain, DataFiles& files);

/// Shares the mesh among ranks, or refuses, in the name of the key at fault, a problem that is not
/// distributed. docs/mpi.md lists what is. A problem that has a partition keeps it.
void divide_among(const std::shared_ptr<Ranks>& ranks, const Setting& domain, Table& mesh,
                  Problem& problem, Notes& notes);
/// Refuses, in the name of one of these tables, a problem whose derivatives would be too many or
/// whose arrays would not fit in memory. docs/case-file.md lists the limits.
void check_demands(const Problem& problem, const Setting& domain, const Setting& fields);

}  // namespace kinemesh::case_file
