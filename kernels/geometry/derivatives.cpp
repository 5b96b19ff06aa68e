#include "kernels/geometry/derivatives.hpp"

#include "kernels/core/walls.hpp"
#include "kernels/geometry/cell.hpp"
#include "kernels/geometry/geometry.hpp"

namespace kinemesh::kernels {
namespace {

KOKKOS_INLINE_FUNCTION double second_difference(const ConstField& u, const Index<3>& node, int a,
                                                int b, int c) {
  if (a == b)
    return (at(u, node.moved(a, 1), c) - at(u, node, c)) -
           (at(u, node, c) - at(u, node.moved(a, -1), c));
  return 0.5 *
         (differences_at(u, node.moved(a, 1), c)[b] - differences_at(u, node.moved(a, -1), c)[b]);
}

void solid_gradients(ConstField mesh, ConstField u, Field result) {
  for_each_index<3>(
      "derivatives::solid_gradients", u.extent(), u.nodes(), KOKKOS_LAMBDA(Index<3> node) {
        store(result, node, basis_at(mesh, node).gradient(differences_at(u, node, 0)));
      });
}

void solid_hessians(ConstField mesh, ConstField u, Field result) {
  const Extent nodes = u.extent();
  for_each_index<3>(
      "derivatives::solid_hessians", nodes, u.nodes(), KOKKOS_LAMBDA(Index<3> node) {
        Index<3> inner = node;
        unrolled<3>([&](int axis) { inner[axis] = clamp(node[axis], 1, nodes[axis] - 2); });
        const Basis<3> basis = basis_at(mesh, inner);
        const Values<3> slope = basis.gradient(differences_at(u, inner, 0));
        const Basis<3> halfway = basis_of<3>([&](int a) {
          return basis.gradient(values_of<3>([&](int b) {
            return second_difference(u, inner, a, b, 0) - sum_of<3>([&](int c) {
                     return slope[c] * second_difference(mesh, inner, a, b, c);
                   });
          }));
        });
        unrolled<3>([&](int q) {
          const Values<3> row = basis.gradient(values_of<3>([&](int a) { return halfway[a][q]; }));
          for (int p = 0; p <= q; ++p) at(result, node, symmetric_entry(p, q)) = row[p];
        });
      });
}

}  // namespace

void gradients(ConstField mesh, ConstField fields, Field result) {
  if (mesh.is_solid()) {
    for (int c = 0; c < fields.components(); ++c)
      solid_gradients(mesh, fields.slice(c), result.slice(3 * c, 3));
    return;
  }
  for_each(
      "derivatives::gradients", fields.values(), KOKKOS_LAMBDA(int i, int j, int c) {
        store(result, i, j, gradient_at(frame_at(mesh, i, j), fields, i, j, c), 2 * c);
      });
}

void hessians(ConstField mesh, ConstField fields, Field result) {
  if (mesh.is_solid()) {
    constexpr int each = symmetric_entries(3);
    for (int c = 0; c < fields.components(); ++c)
      solid_hessians(mesh, fields.slice(c), result.slice(each * c, each));
    return;
  }
  for_each(
      "derivatives::hessians", fields.inner().times(fields.components()),
      KOKKOS_LAMBDA(int i, int j, int c) {
        const Frame frame = frame_at(mesh, i, j);
        const Vector slope = gradient_at(frame, fields, i, j, c);
        // What the bending of the mesh lines adds to the second differences is taken off again.
        const Tensor bend = curvature_at(fields, i, j, c) - slope.x * curvature_at(mesh, i, j, 0) -
                            slope.y * curvature_at(mesh, i, j, 1);
        const Vector a1 = frame.gradient(1, 0);
        const Vector a2 = frame.gradient(0, 1);
        const Vector by_x{a1.x, a2.x};
        const Vector by_y{a1.y, a2.y};
        store(result, i, j,
              Tensor{dot(by_x, bend * by_x), dot(by_x, bend * by_y), dot(by_y, bend * by_y)},
              tensor_components * c);
      });
  for_each_on_walls(
      "derivatives::hessians_on_walls", result.extent(), result.components(),
      KOKKOS_LAMBDA(int i, int j, int c, Outward out) {
        result(i, j, c) = result(i - out.i, j - out.j, c);
      });
}

}  // namespace kinemesh::kernels
