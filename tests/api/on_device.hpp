// The callers of the library that need Kokkos.
#pragma once

#include <vector>

#include "kinemesh/nodal_array.hpp"
#include "kinemesh/options.hpp"
#include "kinemesh/pde.hpp"

namespace kinemesh::testing {

/// The x of a mesh after one step, with every array a view of another layout, on an instance.
std::vector<double> step_with_views(int nx, int ny, const std::vector<double>& x,
                                    const std::vector<double>& y, const std::vector<double>& u);

/// Two coupled nonlinear equations with a condition of each kind, and their solution.
std::vector<Output> solve_system(const Inputs& mesh, const Times& times);
double exact_system(Event at, int field);

/// In a body of revolution: a storage, a flux of another's gradient, a second derivative, an
/// algebraic field, a wall that radiates and one that moves. The fields are those of exact_system.
std::vector<Output> solve_general(const Inputs& mesh, const Times& times);

/// Stream function and vorticity under a sliding lid, at Re = 100.
Output solve_cavity(const Inputs& mesh);

/// Diffusion whose coefficient is given.
std::vector<Output> solve_diffusion(double coefficient, const Inputs& mesh);

}  // namespace kinemesh::testing
