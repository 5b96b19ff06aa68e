// What the phases of a run in two or three dimensions share.
#pragma once

#include <memory>

#include "driver/phases.hpp"
#include "formula/evaluator.hpp"

namespace kinemesh {

/// Gives the fields that are to be conserved their integrals.
Snapshot snapshot_of(const State& state, RunContext& run);

void fill_identity(Field tensor);

/// A mesh that does not move is judged under a constant monitor, which then replaces this one.
Quality quality_of(const Mover& mover, Field monitor, const Problem& problem);

/// Reports that, and the mover's paths.
void report_on(const Mover& mover, Field monitor, RunContext& run);

/// Mesh and fields advance in turn, as in Huang (2001), section 4.
std::unique_ptr<Evolution> make_alternation(RunContext& run, std::unique_ptr<Mover> mover);

/// The fields at the start on the mover's mesh, which may yet follow the algebraic ones. Returns
/// the imbalance of each.
std::vector<Imbalance> find_start(RunContext& run, Mover& mover, Field fields);
std::unique_ptr<Settling> make_plane_settling(RunContext& run, std::unique_ptr<Mover> mover);

/// A mover finds the first mesh, and is then handed to `set_off`.
using SetOff = std::unique_ptr<Evolution> (*)(RunContext& run, std::unique_ptr<Mover> mover);
std::unique_ptr<FirstMesh> make_moved_mesh(RunContext& run, SetOff set_off);

}  // namespace kinemesh
