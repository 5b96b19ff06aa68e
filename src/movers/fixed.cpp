#include "grid/mesh.hpp"
#include "movers/mover.hpp"

namespace kinemesh {
namespace {

class FixedMover : public Mover {
 public:
  explicit FixedMover(const Domain& domain) : mesh_(uniform_mesh(domain)) {}

  ConstField mesh() const override { return mesh_; }
  Adaptation adapt(const Target& /*target*/) override { return {}; }
  ConstField propose(ConstField /*monitor*/, double /*step*/) override { return mesh_; }
  void accept() override {}
  void keep(Checkpoint& /*checkpoint*/) override {}
  bool moves() const override { return false; }

 private:
  Array<> mesh_;
};

}  // namespace

std::unique_ptr<Mover> make_fixed_mover(const MoverRequest& request) {
  return std::make_unique<FixedMover>(request.domain);
}

}  // namespace kinemesh
