#pragma once

#include "kernels/core/field.hpp"
#include "kernels/core/recurrence.hpp"

namespace kinemesh {

/// Lets the ranks take their turns at a sweep along j, over the rows that each owns.
class Relay {
 public:
  /// Waits for the row of `carried` that comes before those.
  Relay(Sweep order, Field carried);
  /// Hands the last of them to the next rank.
  void pass_on() const;

 private:
  Sweep order_;
  Field carried_;
};

/// Gives every rank all rows of a field, in an array that is not divided.
void gather_whole(ConstField part, Field whole);

}  // namespace kinemesh
