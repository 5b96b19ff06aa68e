// One reader for each section of a case file, in the order of reading. A reader that takes the
// problem relies on the sections before it.
#pragma once

#include "io/case/data_files.hpp"
#include "io/case/table.hpp"
#include "problem/problem.hpp"

namespace kinemesh::case_file {

void declare_fields(const Table& fields, Names& names);
void read_parameters(const Table& parameters, Names& names);
void read_domain(Table domain, DataFiles& files, Problem& problem);
void read_method(Table& mesh, Problem& problem);
TimeSettings read_time(Table time, const Problem& problem);
void read_fields(const Table& fields, DataFiles& files, Problem& problem);
void read_mesh(Table& mesh, Problem& problem);
void read_monitor(Table monitor, Problem& problem);
void read_output(Table output, Problem& problem);

// What the readers of a box and of a curvilinear grid share.
Extent read_nodes(const Setting& setting, int dimensions);
/// Fails the setting if a mesh of this size would not fit in the memory.
void require_room(const Setting& setting, Extent nodes);
Grid read_grid_keys(Table& domain, DataFiles& files);

/// Shares the mesh among ranks, or refuses, in the name of the key at fault, a problem that is not
/// distributed. docs/mpi.md lists what is.
void divide_among(const std::shared_ptr<Ranks>& ranks, const Setting& domain, Table& mesh,
                  Problem& problem, Notes& notes);
/// Refuses, in the name of one of these tables, a problem whose derivatives would be too many or
/// whose arrays would not fit in memory. docs/case-file.md lists the limits.
void check_demands(const Problem& problem, const Setting& domain, const Setting& fields);

}  // namespace kinemesh::case_file
