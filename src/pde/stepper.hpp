#pragma once

#include <limits>
#include <memory>
#include <vector>

#include "grid/checkpoint.hpp"
#include "pde/device_terms.hpp"
#include "pde/error_transport.hpp"
#include "pde/given_fields.hpp"
#include "pde/moving_volumes.hpp"
#include "pde/scale.hpp"
#include "pde/subcells.hpp"
#include "pde/wall_data.hpp"

namespace kinemesh {

struct StepperRequest {
  PdeSystem system;
  const GivenFields& givens;  ///< must outlive the stepper
  State start;
  Region region;
  std::vector<double> negligible{};  ///< for each field, an error that is always allowed
};

/// Advances the unknowns in time on a moving mesh.
class Stepper {
 public:
  virtual ~Stepper() = default;

  ConstField fields() const { return fields_.slice(0, unknowns_ + givens_.count()); }
  /// The same at the end of the last attempt.
  ConstField attempted() const { return trial_.slice(0, fields().components()); }
  const std::vector<Scale>& scales() const { return scales_; }

  /// False if the step's equations cannot be solved. The fields stay as they are until accept().
  virtual bool attempt(const TimeStep& step) = 0;

  /// The root mean square of the last attempt's local error, over what `tolerance` allows.
  /// A field that began flat has no range yet; it is granted `growth` times what it has reached.
  double error(double tolerance, double growth);

  /// The error that has built up, if that is followed.
  const std::optional<ErrorTransport>& transport() const { return transport_; }
  /// Whether the mesh of the last attempt suited the scheme's order.
  bool is_even() const;

  /// Where the last error() was largest.
  kernels::Node worst_node() const {
    return worst_.components() > 0 ? kernels::peak(worst_) : kernels::Node{};
  }

  virtual void accept();

  /// The given fields and the walls take their values of this time.
  void cross_jump(double time, ConstField mesh);

  /// Between two steps.
  virtual void keep(Checkpoint& checkpoint);

  /// The time in which an upwind field's waves cross a cell. A longer step is taken in parts.
  virtual double courant_step() const { return std::numeric_limits<double>::infinity(); }

  /// Both throw InputError, naming the formula, if a term is unusable.
  void check(double time, ConstField mesh) const { check_terms({time, mesh, fields_}); }
  void check_last_attempt() const { check_terms(trial_state()); }

  virtual int newton_iterations() const = 0;
  /// Of a field that floats, after a step.
  virtual Imbalance imbalance(int c) const = 0;

 protected:
  explicit Stepper(const StepperRequest& request);

  virtual void check_terms(const State& state) const = 0;

  /// The local error of the last attempt, for each unknown; or nothing, if none is to be bounded.
  virtual ConstField estimate_error() = 0;

  void begin(const TimeStep& step);
  /// With the hidden ones.
  Field all_fields() const { return fields_; }
  /// Sets the time of the trial, and its given and hidden fields on the volumes last measured.
  void enter_stage(double time);
  State trial_state() const { return {stage_time_, volumes_.geometry().mesh, trial_}; }

  int unknowns_;
  Subcells subcells_;
  WallData walls_;
  MovingVolumes volumes_;
  Array<> trial_;
  std::vector<Scale> trial_scales_;
  std::optional<ErrorTransport> transport_;
  const GivenFields& givens_;

 private:
  Array<> fields_;
  std::vector<double> negligible_;
  std::vector<Scale> scales_;
  std::vector<bool> began_flat_;
  ConstField worst_;  ///< the last estimate of the unknown with the largest error
  double stage_time_ = 0;
};

/// The stepper that suits the unknowns' schemes.
/// Throws InputError if the equations cannot be evaluated at the start.
std::unique_ptr<Stepper> make_stepper(const StepperRequest& request);

std::unique_ptr<Stepper> make_sdirk_stepper(const StepperRequest& request);
std::unique_ptr<Stepper> make_upwind_stepper(const StepperRequest& request);

}  // namespace kinemesh
