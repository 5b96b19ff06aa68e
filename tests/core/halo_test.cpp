#include "kernels/core/algebra.hpp"
#include "kernels/core/mirror.hpp"
#include "kernels/geometry/derivatives.hpp"
#include "kernels/geometry/meshes.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/ghosts.hpp"

using namespace kinemesh;

TEST_CASE("Ghosts of any width continue a formula beyond walls and seams, in any dimension") {
  const int dimensions = GENERATE(1, 2, 3);
  const int ghosts = GENERATE(range(1, widest_ghosts + 1));
  const Halo::Rule rule = GENERATE(Halo::copy, Halo::mirror, Halo::parabola, Halo::untouched);
  // In the second, the ghosts go round the mesh more than once.
  for (const Index<3> counts : {Index<3>{13, 8, 7}, Index<3>{3, 4, 3}}) {
    for (int seams = 0; seams < 1 << dimensions; ++seams) {
      CAPTURE(dimensions, ghosts, rule, counts[0], seams);
      const Extent nodes = testing::mesh_of(dimensions, counts, seams, ghosts);
      CHECK(testing::count_wrong_ghosts(nodes, {rule}) == 0);
      CHECK(testing::count_wrong_ghosts(nodes, {rule, {2, 3, 5}}) == 0);
    }
  }
}

TEST_CASE("Arrays with different ghosts meet in one kernel") {
  const int dimensions = GENERATE(2, 3);
  const Extent narrow = testing::mesh_of(dimensions, {9, 6, 5}, 0, 1);
  const Array<> mesh("mesh", narrow.with_ghosts(4), dimensions);
  kernels::lay_out_evenly({0, 0, 0}, {1, 2, 3}, mesh);
  const Array<> field("field", narrow.with_ghosts(2));
  kernels::combine(2, mesh.slice(0), 7, mesh.slice(dimensions - 1), field);
  kernels::fill_ghosts(field);
  const Array<> slopes("slopes", narrow, dimensions);
  kernels::gradients(mesh, field, slopes);
  for (const double slope : download(slopes.slice(0))) REQUIRE(slope == Approx(2));
  for (const double slope : download(slopes.slice(dimensions - 1))) REQUIRE(slope == Approx(7));
}

TEST_CASE("The two sides of a cut share their mean") {
  const Array<> field = upload<double>("field", {5, 2}, {1, 2, 9, 4, 7, 0, 0, 0, 0, 0});
  Halo{Halo::copy, {}, 2}.fill(field);
  CHECK(download(field.rows(-1, 2)) == std::vector<double>{4, 3, 9, 3, 4, 4, 3, 9, 3, 4});
}

TEST_CASE("What cannot be served is refused") {
  CHECK_THROWS_AS(Extent(5, 5).with_ghosts(widest_ghosts + 1), std::logic_error);
  const Array<> solid("solid", {3, 3, 3}, 3);
  CHECK_THROWS_WITH(kernels::node_areas(solid, solid), "meshes::node_areas serves only planes");
}
