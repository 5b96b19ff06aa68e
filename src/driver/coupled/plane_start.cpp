// The first mesh of the coupled methods in 2D.
#include "coupled/plane/settling.hpp"
#include "driver/alternating/alternating.hpp"
#include "driver/coupled/coupled.hpp"
#include "driver/coupled/evolution.hpp"
#include "grid/mesh.hpp"

namespace kinemesh {
namespace {

/// The mesh at which the equations of mfd rest.
class SettledMesh : public FirstMesh {
 public:
  explicit SettledMesh(RunContext& run) : FirstMesh(run), mesh_(uniform_mesh(domain_)) {}

  Adaptation adapt(const MonitorSettings& monitor) override {
    using End = Adaptation::End;
    const Stopwatch::Lap lap(run_.watch, Stopwatch::mesh);
    const MoverSettings& settings = run_.problem.mover;
    coupled::Model model = coupled_model_of(run_.problem);
    model.unknowns.clear();
    model.givens = run_.problem.fields_at_start();
    model.monitor = monitor;
    Adaptation result;
    const auto proceed = [&](double share) {
      if (!run_.observer.proceed(
              {"adapting", share, run_.summary.adaptation_steps + ++result.steps})) {
        result.end = End::interrupted;
      } else if (result.steps == settings.max_steps) {
        result.end = End::out_of_steps;
      }
      return result.end == End::steady;
    };
    const plane::Settling settling = plane::settle(model, time_, fetch_mesh(uniform_mesh(domain_)),
                                                   settings.steady_speed, proceed);
    send({settling.mesh.x, settling.mesh.y}, mesh_);
    kernels::fill_ghosts(mesh_);
    result.speed = settling.speed;
    return settling.has_stalled ? result.ended(End::stalled) : result;
  }

  std::unique_ptr<Evolution> set_off() override { return make_coupling(run_, mesh_); }

 private:
  ConstField mesh() const override { return mesh_; }

  void report(Field monitor) override {
    run_.summary.quality = measure_quality(domain_, mesh_, monitor);
    if (const auto easing = easing_on(fetch_mesh(mesh_), domain_.nodes))
      run_.summary.notes.push_back(*easing);
  }

  Array<> mesh_;
};

}  // namespace

std::unique_ptr<FirstMesh> make_coupled_start(RunContext& run) {
  if (!run.problem.method().follows_pde()) return std::make_unique<SettledMesh>(run);
  return make_moved_mesh(run, [](RunContext& context, std::unique_ptr<Mover> mover) {
    return make_coupling(context, mover->mesh());
  });
}

}  // namespace kinemesh
