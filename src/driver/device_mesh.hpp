#pragma once

#include "driver/alternating/alternating.hpp"
#include "driver/errors.hpp"
#include "monitor/monitor.hpp"

namespace kinemesh {

/// What does not depend on how the mesh is found.
class DeviceMesh : public FirstMesh {
 public:
  explicit DeviceMesh(RunContext& run)
      : run_(run),
        domain_(run.problem.domain),
        time_(run.problem.start_time()),
        at_start_(run.problem.fields_at_start(), domain_, run.problem.grid.get()) {}

  std::vector<Misfit> misfits() const override {
    return misfits_of(domain_, at_start_, time_, mesh(),
                      run_.problem.grid ? parameters() : ConstField());
  }

  void finish(const MonitorSettings& monitor) override {
    const Array<> values = fields();
    const State state{time_, mesh(), values, parameters()};
    const Array<> tensor("monitor", domain_.nodes, tensor_components);
    make_monitor({monitor, domain_, run_.names})->evaluate(state, tensor);
    report(tensor);
    run_.save(snapshot_of(state, run_));
  }

 protected:
  virtual ConstField mesh() const = 0;
  virtual ConstField parameters() const { return mesh(); }
  virtual void report(Field monitor) = 0;

  RunContext& run_;
  const Domain& domain_;
  double time_;
  GivenFields at_start_;

 private:
  Array<> fields() const {
    Array<> values("fields", domain_.nodes, at_start_.count());
    at_start_.evaluate(time_, mesh(), values, parameters());
    return values;
  }
};

}  // namespace kinemesh
