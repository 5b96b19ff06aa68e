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

}  // namespace kinemesh::case_file
