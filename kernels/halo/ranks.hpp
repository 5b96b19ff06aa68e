// The processes that share a run. Nothing here knows MPI; src/ranks does.
#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <vector>

#include "kernels/core/reducers.hpp"

namespace kinemesh {

enum class Memory { host, device };

/// What goes to a rank or comes from it: a run of bytes, repeated for components, rows and layers.
struct Parcel {
  struct Repeat {
    int count = 1;
    std::ptrdiff_t stride = 0;
  };

  int peer;
  char* data;
  std::size_t run_bytes;
  Repeat repeats[3] = {};
};

/// All ranks make the same calls in the same order, and each call waits until its data are there.
class Ranks {
 public:
  virtual ~Ranks() = default;

  virtual int rank() const = 0;
  virtual int count() const = 0;
  /// The same among those that run on this machine.
  struct Local {
    int rank;
    int count;
  };
  virtual Local on_machine() const = 0;
  /// The communicator, as MPI_Comm_c2f gives it.
  virtual int handle() const = 0;

  /// The parcels from one rank to another meet those that it receives in their order.
  virtual void exchange(const std::vector<Parcel>& sent, const std::vector<Parcel>& received,
                        Memory memory) = 0;
  /// Every rank gets the same bits.
  virtual void reduce(ReducerKind kind, Partial* partials, int count) = 0;
  /// Rank r has the items [starts[r], starts[r + 1]) of an array, and gets all others.
  virtual void gather(char* array, std::size_t item_bytes, const std::vector<int>& starts,
                      Memory memory) = 0;
  virtual void broadcast(std::string& text, int root) = 0;
};

/// Those who work together: the holders of a mesh, or some ranks. Null is a single process.
struct Peers {
  Peers(Ranks* given) : ranks(given) {}
  Peers(const Extent& nodes) : ranks(nodes.ranks()) {}

  Ranks* ranks;
};

inline bool is_first(const Ranks* ranks) { return ranks == nullptr || ranks->rank() == 0; }

/// Of a number that each rank has.
template <class Reducer>
double over_ranks(Peers peers, double value) {
  Partial partial{value, 0};
  if (peers.ranks != nullptr) peers.ranks->reduce(Reducer::kind, &partial, 1);
  return partial.total();
}

/// The same for each of several.
template <class Reducer>
void each_over_ranks(Peers peers, std::vector<double>& values) {
  if (peers.ranks == nullptr) return;
  std::vector<Partial> partials(values.size());
  for (std::size_t n = 0; n < values.size(); ++n) partials[n] = {values[n], 0};
  peers.ranks->reduce(Reducer::kind, partials.data(), static_cast<int>(partials.size()));
  for (std::size_t n = 0; n < values.size(); ++n) values[n] = partials[n].total();
}

inline bool on_any(Peers peers, bool holds) { return over_ranks<Max>(peers, holds) > 0; }

inline void wait_for_all(Ranks* ranks) { on_any(ranks, true); }

/// The text of a rank that has the largest value.
std::string text_of_largest(Peers peers, double value, std::string text);

/// Runs work that involves no other rank. If it throws anywhere, all throw what it threw on the
/// lowest such rank.
void together(Peers peers, const std::function<void()>& work);

/// The same for work that the first rank does for all.
inline void on_first(Ranks* ranks, const std::function<void()>& work) {
  together(ranks, [&] {
    if (is_first(ranks)) work();
  });
}

}  // namespace kinemesh
