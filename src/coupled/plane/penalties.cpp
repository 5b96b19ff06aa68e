#include "coupled/plane/penalties.hpp"

namespace kinemesh::plane {
namespace {

/// An altitude is l = 2 area / edge, so its gradient is l (grad log area - grad log edge).
template <class Number>
void add_triangle(const std::array<int, 3>& corners, double viscosity, double spring,
                  const Points<Number>& nodes, const Profile<Number>& rates,
                  Profile<Number>& residuals) {
  std::array<Pair<Number>, 3> edges;
  std::array<Pair<Number>, 3> changes;
  for (int k = 0; k < 3; ++k) {
    edges[k] = place(nodes, corners[(k + 1) % 3]) - place(nodes, corners[k]);
    changes[k] = place(rates, corners[(k + 1) % 3]) - place(rates, corners[k]);
  }
  const Number double_area = cross(edges[0], edges[1]);
  const Number swelling = (cross(changes[0], edges[1]) + cross(edges[0], changes[1])) / double_area;
  Number pressure = 0;
  std::array<Pair<Number>, 3> tensions;
  for (int k = 0; k < 3; ++k) {
    const Number square = dot(edges[k], edges[k]);
    const Number altitude = double_area / sqrt(square);
    Number force = -spring / altitude;
    if (viscosity > 0)
      force += viscosity * altitude * (swelling - dot(edges[k], changes[k]) / square);
    pressure += force;
    tensions[k] = (force / square) * edges[k];
  }
  pressure = pressure / double_area;
  for (int k = 0; k < 3; ++k) {
    add_to(residuals, corners[k],
           tensions[k] - tensions[(k + 2) % 3] - pressure * turned_right(edges[(k + 1) % 3]));
  }
}

}  // namespace

template <class Number>
void add_penalties(const coupled::Model& model, const Points<Number>& nodes,
                   const Profile<Number>& rates, Profile<Number>& residuals) {
  const double viscosity = model.coupled.viscosity * model.span / 4;
  const double spring = model.coupled.spring * model.domain.area() / 4;
  Numbering(model.domain.nodes).for_each_cell([&](const std::array<int, 4>& cell) {
    for (int k = 0; k < 4; ++k) {
      const bool is_element = k % 2 == 0;
      add_triangle({cell[k], cell[(k + 1) % 4], cell[(k + 2) % 4]}, is_element ? viscosity : 0,
                   spring, nodes, rates, residuals);
    }
  });
}

template void add_penalties(const coupled::Model&, const Points<double>&, const Profile<double>&,
                            Profile<double>&);
template void add_penalties(const coupled::Model&, const Points<Dual>&, const Profile<Dual>&,
                            Profile<Dual>&);

}  // namespace kinemesh::plane
