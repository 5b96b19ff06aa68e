#pragma once

#include <array>
#include <memory>
#include <utility>

#include "grid/samples.hpp"
#include "kernels/core/field.hpp"

namespace kinemesh {

struct DeviceSamples {
  Array<> values;
  std::array<Array<>, 3> axes;  ///< each a single row, or empty as on the host
  Array<> points;
  Array<> boxes;  ///< round the cells between the points, as kernels/geometry/locator.hpp has them
};

/// Samples may fill much of the memory, so all copies of this share one set on the host, and at
/// most one on the device.
class SharedSamples {
 public:
  SharedSamples(Samples samples) : shared_(std::make_shared<Shared>(Shared{std::move(samples)})) {}

  const Samples& on_host() const { return shared_->on_host; }

  /// They stay on the device only while someone holds them, as a problem may outlive the Runtime.
  std::shared_ptr<const DeviceSamples> on_device() const;

 private:
  struct Shared {
    Samples on_host;
    std::weak_ptr<const DeviceSamples> on_device{};
  };

  std::shared_ptr<Shared> shared_;
};

}  // namespace kinemesh
