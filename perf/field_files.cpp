#include "perf/field_files.hpp"

#include <fmt/format.h>
#include <fmt/os.h>
#include <netcdf.h>
#include <zip.h>

#include <fstream>
#include <stdexcept>

#include "io/export/formats.hpp"
#include "io/result/hdf5.hpp"
#include "io/result/writer.hpp"

namespace kinemesh::perf {
namespace {

namespace fs = std::filesystem;
using exporters::bytes_of;

template <class Function>
std::vector<double> sampled(int nodes, const Function& function) {
  std::vector<double> values;
  values.reserve(std::size_t(nodes) * nodes);
  for (int j = 0; j < nodes; ++j) {
    for (int i = 0; i < nodes; ++i)
      values.push_back(function(i / (nodes - 1.0), j / (nodes - 1.0)));
  }
  return values;
}

void require_zero(int status) {
  if (status != 0) throw std::runtime_error("a library failed to write the field");
}

void write_npy(const fs::path& file, int nodes) {
  const std::string header =
      fmt::format("{{'descr': '<f8', 'fortran_order': False, 'shape': ({0}, {0})}}", nodes);
  std::ofstream(file, std::ios::binary)
      << "\x93NUMPY\1" << '\0' << char(118) << '\0' << fmt::format("{:117}\n", header)
      << bytes_of(sampled(nodes, field_value));
}

void write_npz(const fs::path& file, int nodes) {
  const fs::path member = file.string() + ".npy";
  write_npy(member, nodes);
  zip_t* archive = zip_open(file.c_str(), ZIP_CREATE | ZIP_TRUNCATE, nullptr);
  require_zero(zip_file_add(archive, "h.npy", zip_source_file(archive, member.c_str(), 0, 0), 0));
  require_zero(zip_set_file_compression(archive, 0, ZIP_CM_DEFLATE, 1));
  require_zero(zip_close(archive));
  fs::remove(member);
}

void write_hdf5(const fs::path& file, int nodes) {
  hdf5::File output(file, hdf5::File::Mode::create);
  output.create_series("h", hdf5::Shape(2, nodes));
  output.append_frame("h", sampled(nodes, field_value).data());
}

/// With x as its slowest dimension, so that reading must also transpose it.
void write_netcdf(const fs::path& file, int nodes) {
  int output = 0;
  int variable = 0;
  int dimensions[2] = {};
  require_zero(nc_create(file.c_str(), NC_NETCDF4, &output));
  require_zero(nc_def_dim(output, "x", nodes, &dimensions[0]));
  require_zero(nc_def_dim(output, "y", nodes, &dimensions[1]));
  require_zero(nc_def_var(output, "h", NC_DOUBLE, 2, dimensions, &variable));
  const auto transposed = [](double y, double x) { return field_value(x, y); };
  require_zero(nc_put_var_double(output, variable, sampled(nodes, transposed).data()));
  require_zero(nc_close(output));
}

void write_rows(const fs::path& file, const std::string& header, char separator,
                const std::vector<double>& values, std::size_t width) {
  auto output = fmt::output_file(file.string());
  output.print("{}", header);
  for (std::size_t n = 0; n < values.size(); ++n)
    output.print("{}{}", values[n], (n + 1) % width == 0 ? '\n' : separator);
}

void write_matrix(const fs::path& file, int nodes) {
  write_rows(file, "", ',', sampled(nodes, field_value), nodes);
}

void write_esri(const fs::path& file, int nodes) {
  const std::string header = fmt::format(
      "ncols {0}\nnrows {0}\nxllcenter 0\nyllcenter 0\ncellsize {1}\n", nodes, 1 / (nodes - 1.0));
  write_rows(file, header, ' ',
             sampled(nodes, [](double x, double y) { return field_value(x, 1 - y); }), nodes);
}

void write_plot3d_text(const fs::path& file, int nodes) {
  write_rows(file, fmt::format("1\n{0} {0} 1\n", nodes), ' ', sampled(nodes, field_value), 5);
}

void write_plot3d(const fs::path& file, int nodes) {
  std::ofstream(file, std::ios::binary)
      << bytes_of(std::vector{1, nodes, nodes, 1}) << bytes_of(sampled(nodes, field_value));
}

void write_vtk_text(const fs::path& file, int nodes) {
  const std::string header = fmt::format(
      "# vtk DataFile Version 3.0\nfield\nASCII\nDATASET STRUCTURED_POINTS\nDIMENSIONS {0} {0} 1\n"
      "ORIGIN 0 0 0\nSPACING {1} {1} 1\nPOINT_DATA {2}\nSCALARS h double\nLOOKUP_TABLE default\n",
      nodes, 1 / (nodes - 1.0), nodes * nodes);
  write_rows(file, header, ' ', sampled(nodes, field_value), 9);
}

void write_points(const fs::path& file, int nodes) {
  auto output = fmt::output_file(file.string());
  output.print("x,y,h\n");
  for (int j = 0; j < nodes; ++j) {
    for (int i = 0; i < nodes; ++i) {
      const double x = i / (nodes - 1.0);
      const double y = j / (nodes - 1.0);
      output.print("{:.9g},{:.9g},{:.9g}\n", x, y, field_value(x, y));
    }
  }
}

Snapshot snapshot_of(int nodes) {
  return {0,
          {nodes, nodes},
          sampled(nodes, [](double x, double) { return x; }),
          sampled(nodes, [](double, double y) { return y; }),
          {{"h", sampled(nodes, field_value)}}};
}

void write_result(const fs::path& file, int nodes) {
  ResultWriter writer(file, "");
  writer.append(snapshot_of(nodes));
  writer.finish("converged");
}

void write_vts(const fs::path& file, int nodes) {
  const fs::path result = file.string() + ".h5";
  write_result(result, nodes);
  export_result({ResultReader(result), {}, file, [](const fs::path& name, std::string_view bytes) {
                   std::ofstream(name, std::ios::binary) << bytes;
                 }});
}

}  // namespace

const std::vector<FieldFile>& field_files() {
  static const std::vector<FieldFile> files = {
      {"npy", write_npy},           {"npz", write_npz},       {"hdf5", write_hdf5},
      {"netcdf", write_netcdf},     {"matrix", write_matrix}, {"points", write_points},
      {"esri", write_esri},         {"plot3d", write_plot3d}, {"plot3d_text", write_plot3d_text},
      {"vtk_text", write_vtk_text}, {"vts", write_vts, 3},    {"result", write_result, 3}};
  return files;
}

}  // namespace kinemesh::perf
