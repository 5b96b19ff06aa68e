#include "kernels/geometry/differences.hpp"

#include "kernels/geometry/formula_loops.hpp"

namespace kinemesh::kernels {
namespace {

template <class Formula>
void apply(const Formula& formula, const Box& box, ConstField source, Field result) {
  formula.for_each_result(
      "differences::apply", box, KOKKOS_LAMBDA(const Results& at) {
        const auto sum = formula.of(source, at, at.batch.c);
        at.batch.each([&](int lane) { result(at.place(lane), at.batch.c) = sum(lane); });
      });
}

}  // namespace

void apply_formula(int axis, const LineFormula& formula, const Box& box, ConstField source,
                   Field result) {
  with_axis(axis, [&](auto a) {
    constexpr int along = a;
    with_width<2, widest_formula>(formula.width, [&](auto width) {
      apply(Centred<along, width>(formula), box, source, result);
    });
    if (formula.near_walls.nx() == 0) return;
    with_width<2, results_near_walls + widest_formula / 2>(
        formula.near_walls.ny() - 1,
        [&](auto width) { apply(NearWall<along, width>(formula), box, source, result); });
  });
}

}  // namespace kinemesh::kernels
