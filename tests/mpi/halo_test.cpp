// Ghosts between the blocks of four ranks, along every axis.
#include <mpi.h>

#include "kernels/core/algebra.hpp"
#include "kernels/core/runtime.hpp"
#include "kernels/halo/blocks.hpp"
#include "ranks/world.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/ghosts.hpp"

using namespace kinemesh;

TEST_CASE("Ghosts of any width continue a formula across ranks, in any dimension") {
  const std::shared_ptr<Ranks> ranks = ranks_of(MPI_Comm_c2f(MPI_COMM_WORLD));
  keep_kokkos_running(ranks.get());
  const std::vector<int> four{0, 2, 5, 7, 11};
  const std::vector<int> two{0, 3, 5};
  struct Layout {
    int dimensions;
    Partition::Marks marks;
  };
  const Layout layouts[] = {{1, {four, {}, {}}},  {2, {four, {}, {}}},   {2, {{{}, four, {}}}},
                            {2, {two, two, {}}},  {3, {{{}, {}, four}}}, {3, {two, {}, two}},
                            {3, {{{}, two, two}}}};
  for (int ghosts = 1; ghosts <= widest_ghosts; ++ghosts) {
    for (const Layout& layout : layouts) {
      const Partition partition(ranks, layout.marks, ghosts);
      // In the second, wide ghosts leave some ranks without a block.
      for (const Index<3> counts : {Index<3>{37, 35, 34}, Index<3>{14, 13, 15}}) {
        for (int seams = 0; seams < 1 << layout.dimensions; ++seams) {
          CAPTURE(ghosts, &layout - layouts, counts[0], seams);
          const Extent nodes =
              partition.divide(testing::mesh_of(layout.dimensions, counts, seams, ghosts));
          const auto rule = static_cast<Halo::Rule>((seams + ghosts) % 4);
          CHECK(testing::count_wrong_ghosts(nodes, {rule, {2, 3, 5}}) == 0);

          const Array<> ones("ones", nodes);
          kernels::fill(1, ones);
          CHECK(kernels::inner_product(ones, ones) == static_cast<double>(nodes.count()));
        }
      }
    }
  }
}
