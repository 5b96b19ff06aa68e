// The loops of loop.hpp on a GPU: one thread an index, in a flat range whose accesses coalesce.
#pragma once

#include <cstdint>

#include "kernels/core/field.hpp"
#include "kernels/core/kokkos.hpp"
#include "kernels/core/recurrence.hpp"
#include "kernels/core/reducers.hpp"
#include "kernels/core/single_batch.hpp"

namespace kinemesh {

using Team = Kokkos::TeamPolicy<Space>::member_type;

/// A team takes a group of lines, and each of its threads one segment of one line.
struct Lines {
  const Team& team;
  Segment segment;
  Fraction* composed;  ///< shared by the team, one for each thread

  template <class Slot, class Link>
  KOKKOS_INLINE_FUNCTION void sweep(Sweep order, const Slot& slot, const Link& link) const {
    composed[team.team_rank()] = segment.compose(order, link);
    team.team_barrier();
    float entering = segment.before_line(order, slot);
    for (int rank = team.team_rank() % line_group; rank < team.team_rank(); rank += line_group) {
      entering = composed[rank](entering);
    }
    segment.run(order, entering, slot, link);
    team.team_barrier();
  }
};

namespace device {

using Range = Kokkos::RangePolicy<Space, Kokkos::IndexType<std::int64_t>>;

template <class... Phases>
struct InTurn {
  KOKKOS_INLINE_FUNCTION void operator()(const Batch& /*at*/) const {}
};

template <class First, class... Rest>
struct InTurn<First, Rest...> {
  explicit InTurn(const First& phase, const Rest&... others) : first(phase), rest{others...} {}

  KOKKOS_INLINE_FUNCTION void operator()(const Batch& at) const {
    call_at(first, at.node(), at.c);
    rest(at);
  }

  First first;
  InTurn<Rest...> rest;
};

template <class Reducer, int N, class Functor>
struct Reduction {
  using value_type = Values<N>;
  Box box;
  Functor functor;

  KOKKOS_INLINE_FUNCTION void operator()(std::int64_t index, value_type& partial) const {
    const Batch at = unflatten(box, index);
    const value_type values = as_values(call_at(functor, at.node(), at.c));
    join(partial, values);
  }
  KOKKOS_INLINE_FUNCTION void init(value_type& values) const {
    for (int n = 0; n < N; ++n) values.value[n] = Reducer::identity;
  }
  KOKKOS_INLINE_FUNCTION void join(Joined<value_type>& into, const Joined<value_type>& from) const {
    for (int n = 0; n < N; ++n) into.value[n] = Reducer::join(into.value[n], from.value[n]);
  }
};

}  // namespace device

template <class Functor>
void for_each_batch(const char* label, const Box& box, const Functor& functor) {
  Kokkos::parallel_for(
      labelled(label), device::Range(instance(), 0, box.count()),
      KOKKOS_LAMBDA(std::int64_t index) { functor(unflatten(box, index)); });
}

template <class... Phases>
void for_each_here(const char* label, const Box& box, const Phases&... phases) {
  for_each_batch(label, box, device::InTurn<Phases...>{phases...});
}

template <class Reducer, int N, class Functor>
Partials<N> reduce_here(const char* label, const Box& box, const Functor& functor) {
  Values<N> result;
  Kokkos::parallel_reduce(labelled(label), device::Range(instance(), 0, box.count()),
                          device::Reduction<Reducer, N, Functor>{box, functor}, result);
  return as_partials(result);
}

template <class Functor>
void for_each_line(const char* label, const Box& box, const Functor& functor) {
  if (box.count() == 0) return;
  constexpr int segments = 16;
  constexpr int team_size = segments * line_group;
  constexpr std::size_t scratch = team_size * sizeof(Fraction);
  const int groups = box[0].size() / line_group;
  Kokkos::TeamPolicy<Space, Kokkos::LaunchBounds<team_size>> teams(
      instance(), groups * box.components, team_size);
  Kokkos::parallel_for(
      labelled(label), teams.set_scratch_size(0, Kokkos::PerTeam(scratch)),
      KOKKOS_LAMBDA(const Team& team) {
        const int i =
            box[0].first + team.league_rank() % groups * line_group + team.team_rank() % line_group;
        const Segment segment{i,          team.league_rank() / groups,   box[1].first,
                              box[1].end, team.team_rank() / line_group, segments};
        functor(Lines{team, segment, static_cast<Fraction*>(team.team_shmem().get_shmem(scratch))});
      });
}

}  // namespace kinemesh
