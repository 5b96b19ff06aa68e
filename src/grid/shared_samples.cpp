#include "grid/shared_samples.hpp"

#include "kernels/core/mirror.hpp"
#include "kernels/geometry/locator.hpp"

namespace kinemesh {

std::shared_ptr<const DeviceSamples> SharedSamples::on_device() const {
  if (auto uploaded = shared_->on_device.lock()) return uploaded;
  const Samples& host = on_host();
  auto device = std::make_shared<DeviceSamples>();
  device->values = upload("samples", host.extent, host.values);
  for (int axis = 0; axis < 3; ++axis) {
    if (host.axes.at(axis).empty()) continue;
    device->axes.at(axis) = upload("samples::axis", {host.extent[axis], 1}, host.axes.at(axis));
  }
  if (!host.points.empty()) {
    device->points = upload("samples::points", host.extent, host.points);
    if (!host.extent.is_solid()) device->boxes = kernels::enclose_cells(device->points);
  }
  shared_->on_device = device;
  return device;
}

}  // namespace kinemesh
