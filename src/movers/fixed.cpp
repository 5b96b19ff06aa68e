#include "movers/mover.hpp"

namespace kinemesh {
namespace {

class FixedMover : public BoxMover {
 public:
  using BoxMover::BoxMover;

  Adaptation adapt(const Target& /*target*/) override { return {}; }
  ConstField propose(ConstField /*monitor*/, double /*step*/) override { return mesh_; }
  void accept() override {}
  void keep(Checkpoint& /*checkpoint*/) override {}
  bool moves() const override { return false; }
};

}  // namespace

std::unique_ptr<Mover> make_fixed_mover(const MoverRequest& request) {
  return std::make_unique<FixedMover>(request);
}

}  // namespace kinemesh
