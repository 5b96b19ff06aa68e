#include "kernels/geometry/derivatives.hpp"

#include "kernels/core/walls.hpp"
#include "kernels/geometry/geometry.hpp"

namespace kinemesh::kernels {
namespace {

template <int D>
void find_gradients(ConstField mesh, ConstField fields, Field result) {
  for_each(
      "derivatives::gradients", fields.values(), KOKKOS_LAMBDA(Node at, int c) {
        const Index<D> node = index_of<D>(at);
        store(result, node, gradient_at(mesh, fields, node, c), D * c);
      });
}

template <int D>
void combine_slopes(ConstField mesh_i, ConstField mesh_j, ConstField by_i, ConstField by_j,
                    Field result) {
  for_each(
      "derivatives::from_slopes", result.nodes().times(result.components() / D),
      KOKKOS_LAMBDA(Node at, int c) {
        const Index<D> node = index_of<D>(at);
        const Geometry<D> local =
            geometry_of<D>([&](int axis) { return vector_at(axis == 0 ? mesh_i : mesh_j, node); });
        const VectorOf<D> slopes =
            vector_of<D>([&](int axis) { return (axis == 0 ? by_i : by_j)(node, c); });
        store(result, node, local.gradient(slopes), D * c);
      });
}

template <int D>
void refine_across(int axis, ConstField mesh, ConstField fields, Field result) {
  for_each_across(
      "derivatives::wall_gradients", fields.extent(), axis, fields.components(),
      KOKKOS_LAMBDA(Node at, int c, int) {
        const Index<D> node = index_of<D>(at);
        store(result, node,
              extrapolated_geometry(mesh, node).gradient(extrapolated_differences(fields, node, c)),
              D * c);
      });
}

template <int D>
void find_hessians(ConstField mesh, ConstField fields, Field result) {
  for_each(
      "derivatives::hessians", fields.inner().times(fields.components()),
      KOKKOS_LAMBDA(Node at, int c) {
        const Index<D> node = index_of<D>(at);
        const Geometry<D> local = geometry_at(mesh, node);
        const VectorOf<D> slope = local.gradient(differences_at(fields, node, c));
        // What the bending of the mesh lines adds to the second differences is taken off again.
        VectorOf<D> bend[D];
        VectorOf<D> by[D];  // the derivatives of the indices by each coordinate
        unrolled<D * D>([&](int n) {
          const int a = n % D;
          const int b = n / D;
          by[a][b] = (1 / local.jacobian()) * local.normal(b)[a];
          if (a > b) return;
          double rest = second_difference(fields, node, a, b, c);
          unrolled<D>([&](int x) { rest -= slope[x] * second_difference(mesh, node, a, b, x); });
          bend[a][b] = bend[b][a] = rest;
        });
        unrolled<D * D>([&](int n) {
          const int p = n % D;
          const int q = n / D;
          if (p > q) return;
          result(node, symmetric_entries(D) * c + symmetric_entry(p, q)) =
              dot(by[p], vector_of<D>([&](int a) { return dot(bend[a], by[q]); }));
        });
      });
}

void copy_to_walls(int axis, Field result) {
  for_each_across(
      "derivatives::hessians_on_walls", result.extent(), axis, result.components(),
      KOKKOS_LAMBDA(Node node, int c, int outward) {
        result(node, c) = result(node.moved(axis, -outward), c);
      });
}

}  // namespace

void gradients(ConstField mesh, ConstField fields, Field result) {
  by_dimension(mesh, find_gradients<1>, find_gradients<2>, find_gradients<3>)(mesh, fields, result);
}

void gradients_from(const std::array<ConstField, 2>& of_mesh,
                    const std::array<ConstField, 2>& of_fields, Field result) {
  (result.ny() == 1 ? combine_slopes<1> : combine_slopes<2>)(of_mesh[0], of_mesh[1], of_fields[0],
                                                             of_fields[1], result);
}

void refine_wall_gradients(ConstField mesh, ConstField fields, Field gradients) {
  const auto refine = by_dimension(mesh, refine_across<1>, refine_across<2>, refine_across<3>);
  for (int axis = 0; axis < mesh.components(); ++axis) refine(axis, mesh, fields, gradients);
}

void hessians(ConstField mesh, ConstField fields, Field result) {
  by_dimension(mesh, find_hessians<1>, find_hessians<2>, find_hessians<3>)(mesh, fields, result);
  for (int axis = 0; axis < mesh.components(); ++axis) copy_to_walls(axis, result);
}

}  // namespace kinemesh::kernels
