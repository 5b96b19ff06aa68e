// MeshMover on arrays whose shapes kinemesh/_mover.py has checked.
#include "kinemesh/mover.hpp"

#include <pybind11/stl.h>

#include "bindings/python/arrays.hpp"
#include "bindings/python/parts.hpp"
#include "bindings/python/signals.hpp"

namespace kinemesh::python {
namespace {

using Arrays = std::vector<Doubles>;

Inputs to_read(const Arrays& arrays) {
  Inputs result;
  for (const Doubles& array : arrays) {
    const Extent nodes = extent_of(array);
    result.emplace_back(array.data(), nodes.nx(), nodes.ny(), nodes.nz());
  }
  return result;
}

Outputs to_write(Arrays& arrays) {
  Outputs result;
  for (Doubles& array : arrays) {
    const Extent nodes = extent_of(array);
    result.emplace_back(array.mutable_data(), nodes.nx(), nodes.ny(), nodes.nz());
  }
  return result;
}

MeshMover create(const Arrays& mesh, const MoverOptions& options) {
  const Inputs nodes = to_read(mesh);
  const py::gil_scoped_release released;
  return MeshMover(nodes, options);
}

void step(MeshMover& mover, double duration, const Arrays& values) {
  const Inputs inputs = to_read(values);
  const py::gil_scoped_release released;
  mover.step(duration, inputs);
}

void adapt(MeshMover& mover, const Arrays& values) {
  const Inputs inputs = to_read(values);
  Signals signals;
  try {
    const py::gil_scoped_release released;
    mover.adapt(inputs, [&] { return signals.proceed(); });
  } catch (const Failure&) {
    signals.rethrow();
    throw;
  }
}

void remap(const MeshMover& mover, Arrays fields, bool conservative) {
  const Outputs outputs = to_write(fields);
  const py::gil_scoped_release released;
  mover.remap(outputs, conservative);
}

}  // namespace

void define_mover(py::module_& module) {
  py::class_<MoverOptions>(module, "MoverOptions")
      .def(py::init<std::string, std::string, double, std::optional<double>, std::optional<double>,
                    std::string, int, bool, bool>());
  py::class_<MeshMover>(module, "MeshMover")
      .def(py::init(&create))
      .def("step", &step)
      .def("adapt", &adapt)
      .def("remap", &remap)
      .def("nodes", [](const MeshMover& mover, Arrays into) { mover.nodes(to_write(into)); })
      .def("velocities",
           [](const MeshMover& mover, Arrays into) { mover.velocities(to_write(into)); })
      .def("quality", [](const MeshMover& mover) {
        const MeshQuality quality = mover.quality();
        return py::make_tuple(quality.min_jacobian, quality.equidistribution, quality.alignment);
      });
}

}  // namespace kinemesh::python
