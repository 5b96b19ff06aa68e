#include "kernels/halo/lines.hpp"

#include <vector>

#include "kernels/core/mirror.hpp"

namespace kinemesh::kernels {
namespace {

/// Hillis and Steele's scan. Returns the chains of all ranks before this one.
template <class Chain>
std::vector<Chain> chains_before(Ranks& ranks, Sweep order, std::vector<Chain> reached) {
  std::vector<Chain> before(reached.size());
  std::vector<Chain> arrived(reached.size());
  const auto parcels = [&](std::vector<Chain>& chains, int peer) -> std::vector<Parcel> {
    if (peer < 0 || peer >= ranks.count()) return {};
    return {{peer, reinterpret_cast<char*>(chains.data()), chains.size() * sizeof(Chain)}};
  };
  for (int distance = 1; distance < ranks.count(); distance *= 2) {
    const int step = static_cast<int>(order) * distance;
    const std::vector<Parcel> received = parcels(arrived, ranks.rank() - step);
    ranks.exchange(parcels(reached, ranks.rank() + step), received, Memory::host);
    for (std::size_t n = 0; n < arrived.size() && !received.empty(); ++n) {
      before[n] = before[n].of(arrived[n]);
      reached[n] = reached[n].of(arrived[n]);
    }
  }
  return before;
}

}  // namespace

template <class Chain>
Array<float> entering_values(const Blocks& blocks, Sweep order, FieldView<const Chain> chains) {
  const Partition& partition = blocks.partition();
  const std::vector<Chain> before = chains_before(partition.ranks(), order, download(chains));
  Array<float> values = partition.scratch<float>(chains.extent());
  Mirror<float> mirror(values);
  for (int c = 0; c < chains.ny(); ++c) {
    float* row = mirror.row_to_write(c);
    for (int i = 0; i < chains.nx(); ++i) row[i] = before[i + c * chains.nx()](0);
  }
  mirror.push();
  return values;
}

template Array<float> entering_values(const Blocks&, Sweep, FieldView<const AffineLink>);
template Array<float> entering_values(const Blocks&, Sweep, FieldView<const Fraction>);

}  // namespace kinemesh::kernels
