#include "kernels/halo/relay.hpp"

#include "kernels/core/algebra.hpp"
#include "kernels/halo/parcels.hpp"

namespace kinemesh {
namespace {

/// The row at one end of this rank's, or `beyond` it, for the neighbour there if there is one.
std::vector<Parcel> row_towards(int step, int beyond, Field field) {
  const Blocks* blocks = field.extent().axis(1).blocks;
  const std::optional<int> peer = blocks != nullptr ? blocks->neighbour(step, false) : std::nullopt;
  if (!peer) return {};
  const Span rows = field.extent().owned()[1];
  const int row = step > 0 ? rows.end - 1 + beyond : rows.first - beyond;
  return {parcel_of(field, field.padded_values().with(1, {row, row + 1}), *peer)};
}

}  // namespace

Relay::Relay(Sweep order, Field carried) : order_(order), carried_(carried) {
  const std::vector<Parcel> row = row_towards(-static_cast<int>(order), 1, carried);
  if (!row.empty()) carried.extent().ranks()->exchange({}, row, Memory::device);
}

void Relay::pass_on() const {
  const std::vector<Parcel> row = row_towards(static_cast<int>(order_), 0, carried_);
  if (!row.empty()) carried_.extent().ranks()->exchange(row, {}, Memory::device);
}

void gather_whole(ConstField part, Field whole) {
  const int first = part.extent().begin(1);
  const int rows = part.extent().axis(1).held();
  kernels::copy(part.rows(first, rows), whole.rows(first, rows));
  gather_blocks(part.extent(), whole);
}

}  // namespace kinemesh
