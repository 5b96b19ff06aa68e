// Whole runs and result files, as dictionaries of arrays for kinemesh/_result.py.
#include <pybind11/stl.h>
#include <pybind11/stl/filesystem.h>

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
  void warn(const std::string& warning) override { warnings.push_back(warning); }
  bool proceed(const Progress& /*progress*/) override { return signals.proceed(); }

  std::vector<std::string> warnings;
  std::vector<Snapshot> snapshots;
  Trajectories trajectories;
  Signals signals;
};

py::dict to_python(const Snapshot& snapshot) {
  py::list coordinates;
  for (int axis = 0; axis < snapshot.nodes.dimensions(); ++axis)
    coordinates.append(array_of(snapshot.nodes, snapshot.coordinate(axis).data()));
  py::dict fields;
  py::dict samples;
  if (!snapshot.samples.empty()) samples["x"] = array_of(snapshot.sample_points);
  for (std::size_t c = 0; c < snapshot.fields.size(); ++c) {
    const auto& [name, values] = snapshot.fields[c];
    fields[name.c_str()] = array_of(snapshot.nodes, values.data());
    if (!snapshot.samples.empty()) samples[name.c_str()] = array_of(snapshot.samples[c]);
  }
  using namespace py::literals;
  return py::dict("time"_a = snapshot.time, "coordinates"_a = coordinates, "fields"_a = fields,
                  "samples"_a = samples);
}

py::tuple to_python(const py::list& meshes, const Trajectories& traced, const std::string& settings,
                    const std::string& summary) {
  return py::make_tuple(meshes, array_of(traced.times), array_of(traced.x), settings, summary);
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
  const Summary summary = run_released(input, output, collector);
  collector.signals.rethrow();
  for (const std::string& warning : collector.warnings) warn(py::bytes(warning));
  py::list meshes;
  for (Snapshot& snapshot : collector.snapshots)
    meshes.append(to_python(std::exchange(snapshot, {})));
  return to_python(meshes, collector.trajectories, input.settings,
                   cli::summary_json(summary, output ? output->string() : ""));
}

py::tuple read_result(const Path& file) {
  const ResultReader reader(file);
  py::list meshes;
  for (std::size_t index = 0; index < reader.contents().times.size(); ++index) {
    if (PyErr_CheckSignals() != 0) throw py::error_already_set();
    meshes.append(to_python(reader.snapshot(index)));
  }
  return to_python(meshes, reader.trajectories(), reader.settings(),
                   cli::recalled_json(reader.status(), reader.summary(), file.string()));
}

}  // namespace

void define_runs(py::module_& module) {
  module.def("run_case", &run_case);
  module.def("read_result", &read_result);
}

}  // namespace kinemesh::python
