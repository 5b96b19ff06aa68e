// For a system with a depth or a density, which may vanish, and for the bed under that depth.
#pragma once

#include <cfloat>

#include "kernels/core/vector.hpp"
#include "kernels/pde/upwind/waves.hpp"

namespace kinemesh::kernels {

/// Chooses the faces at which the waves cannot be trusted: beside a node with a mark, and where one
/// side is all but dry, or lies under a step of the bed. Returns whether there is any.
bool choose_rough_faces(const Crossing& crossing, ConstField depth, ConstField bed,
                        ConstField marks, Field choice);

/// Marks the nodes that would lose most of their depth, or whose `squared_sound` would not be real.
/// Returns whether any is new.
bool mark_drained(ConstField depth, ConstField new_depth, ConstField squared_sound, double dry,
                  Field marks);

/// Makes u zero where the depth is at most `dry`, and where it is itself negligible.
void clear_where_dry(ConstField depth, double dry, double negligible, Field u);
void clear_negative(Field depth);
/// Where the depth is below `thin`, u over it is cut off at twice its largest value elsewhere.
void restrain_where_thin(ConstField depth, double thin, Field u);

/// That of a node whose water, if it has any, runs fast, or is a mere film.
inline constexpr double no_level = -DBL_MAX;

enum Level : int { level_of_any, level_of_still, level_components };

void add_magnitudes(ConstField u, Field sums);

/// The level of the lake that each node lies in. `flow` is the magnitude of its discharge. The
/// depth and the bed must have their ghosts.
void find_lakes(ConstField depth, ConstField flow, ConstField bed, double dry, double gravity,
                Field lakes);
/// The same for dry nodes too, which have that of a still lake whose shore they are.
void find_levels(ConstField depth, ConstField bed, double dry, ConstField lakes, Field levels);

/// Those nodes that have a level take that of their present depth.
void renew_levels(ConstField depth, ConstField bed, double dry, Field levels);

/// Fills the nodes that have a level up to that.
void fill_to_levels(ConstField levels, ConstField bed, Field depth);

/// Whether both nodes of each face have a level, as 1 or 0, and the rise of the bed between them.
void find_rises(const Crossing& crossing, ConstField bed, ConstField levels, Field rises);

/// Turns the jumps of the depth into those of the surface.
void add_rise_to_depth(const Crossing& crossing, ConstField rises, Field jumps);
/// Adds the push of the bed to those of a field whose flux has gravity depth^2 / 2.
void add_push_of_bed(const Crossing& crossing, ConstField rises, ConstField mean_depth,
                     Vector gravity, Field jumps);

}  // namespace kinemesh::kernels
