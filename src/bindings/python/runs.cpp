// Whole runs and result files, as dictionaries of arrays for kinemesh/_result.py.
#include <pybind11/stl.h>
#include <pybind11/stl/filesystem.h>

#include "base/table.hpp"
#include "bindings/python/arrays.hpp"
#include "bindings/python/parts.hpp"
#include "bindings/python/signals.hpp"
#include "cli/recording.hpp"
#include "cli/summary_json.hpp"
#include "driver/run.hpp"
#include "io/result/reader.hpp"
#include "kernels/core/runtime.hpp"

namespace kinemesh::python {
namespace {

using Path = std::filesystem::path;

struct Collector : Observer {
  void save(const Snapshot& snapshot) override { snapshots.push_back(snapshot); }
  void trace(double time, const std::vector<double>& x) override {
    trajectories.times.push_back(time);
    trajectories.x.insert(trajectories.x.end(), x.begin(), x.end());
  }
  void record(double time, const std::vector<double>& readings) override {
    series.add(time, readings);
  }
  void warn(const std::string& warning) override { warnings.push_back(warning); }
  bool proceed(const Progress& /*progress*/) override { return signals.proceed(); }
  void start_over(const std::string& /*news*/) override {
    snapshots.clear();
    trajectories = {};
    series = {series.names, {}, {}};
  }

  std::vector<std::string> warnings;
  std::vector<Snapshot> snapshots;
  Trajectories trajectories;
  Series series;
  Signals signals;
};

py::dict to_python(const Snapshot& snapshot) {
  py::list coordinates;
  for (int axis = 0; axis < snapshot.nodes.dimensions(); ++axis)
    coordinates.append(array_of(snapshot.nodes, snapshot.coordinate(axis).data()));
  py::dict fields;
  py::dict samples;
  const Extent sampled(static_cast<int>(snapshot.sample_points.size()),
                       std::max(1, static_cast<int>(snapshot.sample_rows.size())));
  const bool has_samples = !snapshot.samples.empty();
  if (has_samples) samples["x"] = array_of(snapshot.sample_points);
  if (!snapshot.sample_rows.empty()) samples["y"] = array_of(snapshot.sample_rows);
  for (std::size_t c = 0; c < snapshot.fields.size(); ++c) {
    const auto& [name, values] = snapshot.fields[c];
    fields[name.c_str()] = array_of(snapshot.nodes, values.data());
    if (has_samples) samples[name.c_str()] = array_of(sampled, snapshot.samples[c].data());
  }
  py::dict errors;
  for (const auto& [name, error] : snapshot.estimated_errors) errors[name.c_str()] = error;
  using namespace py::literals;
  return py::dict("time"_a = snapshot.time, "coordinates"_a = coordinates, "fields"_a = fields,
                  "samples"_a = samples, "estimated_errors"_a = errors);
}

py::tuple to_python(const py::list& meshes, const Trajectories& traced, const Series& series,
                    const std::string& settings, const std::string& summary) {
  py::dict watched;
  if (!series.times.empty()) watched["time"] = array_of(series.times);
  for (std::size_t n = 0; n < series.values.size(); ++n)
    watched[series.names[n].c_str()] = array_of(series.values[n]);
  return py::make_tuple(meshes, array_of(traced.times), array_of(traced.x), watched, settings,
                        summary);
}

Summary run_released(const Case& input, const std::optional<Path>& output, Collector& collector) {
  keep_kokkos_running();
  const py::gil_scoped_release released;
  if (!output) return run(input.problem, collector);
  ResultWriter writer = cli::writer_for(input, *output);
  return cli::run_and_save(input.problem, {}, writer, collector);
}

py::tuple run_case(const py::object& source, const std::vector<std::string>& overrides,
                   const std::optional<Path>& output, const py::function& warn) {
  const Case input = py::isinstance<py::dict>(source) ? read_case(document_of(source), overrides)
                                                      : read_case(source.cast<Path>(), overrides);
  for (const std::string& note : input.notes) warn(py::bytes(note));
  Collector collector;
  collector.series.names = names_in(input.problem.watch.series);
  const Summary summary = run_released(input, output, collector);
  collector.signals.rethrow();
  for (const std::string& warning : collector.warnings) warn(py::bytes(warning));
  py::list meshes;
  for (Snapshot& snapshot : collector.snapshots)
    meshes.append(to_python(std::exchange(snapshot, {})));
  return to_python(meshes, collector.trajectories, collector.series, input.settings,
                   cli::summary_json(summary, output ? output->string() : ""));
}

py::tuple read_result(const Path& file) {
  const ResultReader reader(file);
  py::list meshes;
  for (std::size_t index = 0; index < reader.contents().times.size(); ++index) {
    if (PyErr_CheckSignals() != 0) throw py::error_already_set();
    meshes.append(to_python(reader.snapshot(index)));
  }
  return to_python(meshes, reader.trajectories(), reader.series(), reader.settings(),
                   cli::recalled_json(reader.status(), reader.summary(), file.string()));
}

}  // namespace

void define_runs(py::module_& module) {
  module.def("run_case", &run_case);
  module.def("read_result", &read_result);
}

}  // namespace kinemesh::python
