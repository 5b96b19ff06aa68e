// Movers that serve with any method, by wrapping its mover.
#pragma once

#include "movers/mover.hpp"

namespace kinemesh {

/// Solves on the nodes of `domain`, and lets `coarse` move a mesh with fewer.
std::unique_ptr<Mover> make_two_level_mover(const Domain& domain, std::unique_ptr<Mover> coarse);

/// Gives the nodes of each mesh line across a film the mean of their coordinates along `axis`.
std::unique_ptr<Mover> make_film_mover(const Domain& domain, int axis, std::unique_ptr<Mover> free);

/// Lets `in_box` move the parameters of the grid's nodes.
std::unique_ptr<Mover> make_curvilinear_mover(const Grid& grid, std::unique_ptr<Mover> in_box);

}  // namespace kinemesh
