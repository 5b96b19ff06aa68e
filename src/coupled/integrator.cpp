#include "coupled/integrator.hpp"

#include <ida/ida.h>

#include <algorithm>
#include <cmath>
#include <deque>
#include <new>
#include <stdexcept>
#include <string>
#include <type_traits>

#include "base/handle.hpp"
#include "coupled/algebra/adapters.hpp"
#include "coupled/algebra/sundials.hpp"
#include "coupled/jacobian.hpp"
#include "grid/difference_formulas.hpp"

namespace kinemesh {
namespace {

constexpr int recoverable = 1;

void free_context(SUNContext context) { SUNContext_Free(&context); }
void free_memory(void* memory) { IDAFree(&memory); }

template <class Pointer, auto Release>
using Owner = Handle<std::remove_pointer_t<Pointer>, Release>;
using Vector = Owner<N_Vector, N_VDestroy>;

template <class Pointer>
Pointer allocated(Pointer pointer) {
  if (pointer == nullptr) throw std::bad_alloc();
  return pointer;
}

void check(int flag) {
  if (flag == IDA_MEM_FAIL) throw std::bad_alloc();
  if (flag < 0) throw std::logic_error("IDA refuses a call with the flag " + std::to_string(flag));
}

SUNContext new_context() {
  SUNContext context = nullptr;
  sundials::create_context(&context);
  return allocated(context);
}

double* data(N_Vector vector) { return N_VGetArrayPointer(vector); }
double* data(const Vector& vector) { return data(vector.get()); }

}  // namespace

/// IDA's clock starts at zero with each start, so that the first steps may be as short as they
/// like.
class Integrator::Ida {
 public:
  Ida(const Dae& dae, double span, double longest_step)
      : dae_(dae),
        jacobian_(dae),
        size_(dae.pattern().size()),
        is_banded_(dae.pattern().is_banded),
        span_(span),
        context_(new_context()),
        y_(new_vector()),
        rates_(new_vector()),
        scratch_(new_vector()),
        other_scratch_(new_vector()),
        factors_(is_banded_ ? make_band_factors(size_, jacobian_.half_bandwidth())
                            : make_sparse_factors(size_)),
        matrix_(allocated(sundials::new_matrix(*factors_, context_.get()))),
        solver_(allocated(sundials::new_solver(context_.get()))),
        memory_(allocated(IDACreate(context_.get()))) {
    void* ida = memory_.get();
    check(sundials::silence_errors(context_.get(), ida));
    check(IDAInit(ida, residual_of, 0, y_.get(), rates_.get()));
    check(IDASetUserData(ida, this));
    check(IDAWFtolerances(ida, weights_of));
    check(IDASetLinearSolver(ida, solver_.get(), matrix_.get()));
    check(IDASetJacFn(ida, jacobian_of));
    check(IDASetMaxStep(ida, longest_step));

    // Each failure cuts the step by up to four; a sharp start can need many of them.
    check(IDASetMaxErrTestFails(ida, 40));
    check(IDASetMaxConvFails(ida, 40));
    leave_out_followers(dae.pattern());
    // Higher orders amplify quick waves, and would keep the steps as short as explicit ones.
    if (dae.pattern().has_quick_waves) check(IDASetMaxOrd(ida, 2));
    // A sparse Jacobian costs as much as dozens of iterations, so it outlasts a doubled step.
    if (!is_banded_) check(IDASetDeltaCjLSetup(ida, 0.5));
  }

 private:
  friend Integrator;

  N_Vector new_vector() const {
    N_Vector vector = allocated(sundials::new_vector(size_, context_.get()));
    N_VConst(0, vector);
    return vector;
  }

  void leave_out_followers(const Pattern& pattern) {
    if (pattern.followers.empty()) return;
    N_VConst(1, scratch_.get());
    for (int first = 0; first < size_; first += pattern.width) {
      for (const int place : pattern.followers) data(scratch_)[first + place] = 0;
    }
    check(IDASetId(memory_.get(), scratch_.get()));
    check(IDASetSuppressAlg(memory_.get(), SUNTRUE));
  }

  static int residual_of(double elapsed, N_Vector y, N_Vector rates, N_Vector residual,
                         void* self) {
    const Ida& ida = *static_cast<Ida*>(self);
    return ida.dae_.evaluate(ida.origin_ + elapsed, data(y), data(rates), data(residual))
               ? 0
               : recoverable;
  }

  static int jacobian_of(double elapsed, double by_rates, N_Vector y, N_Vector rates,
                         N_Vector /*residual*/, SUNMatrix /*matrix*/, void* self, N_Vector /*a*/,
                         N_Vector /*b*/, N_Vector /*c*/) {
    return static_cast<Ida*>(self)->fill_matrix(elapsed, data(y), data(rates), 1, by_rates)
               ? 0
               : recoverable;
  }

  static int weights_of(N_Vector y, N_Vector weights, void* self) {
    static_cast<Ida*>(self)->dae_.allowances(data(y), data(weights));
    N_VInv(weights, weights);
    return 0;
  }

  bool fill_matrix(double elapsed, const double* y, const double* rates, double by_y,
                   double by_rates) {
    return jacobian_.evaluate(origin_ + elapsed, y, rates, by_y, by_rates, *factors_);
  }

  bool factorise(double elapsed, const double* y, const double* rates, double by_y,
                 double by_rates) {
    factors_->clear();
    return fill_matrix(elapsed, y, rates, by_y, by_rates) && factors_->factorise();
  }

  /// The residual of a backward Euler step, with the new y left in `ahead`.
  bool euler_residual(double step, N_Vector ahead, N_Vector residual) {
    N_VLinearSum(1, y_.get(), step, rates_.get(), ahead);
    return residual_of(elapsed_ + step, ahead, rates_.get(), residual, this) == 0;
  }

  /// Newton's method on a backward Euler step, whose rates it leaves.
  void find_rates(double step, int most_iterations) {
    const Vector update(new_vector());
    const Vector weights(new_vector());
    weights_of(y_.get(), weights.get(), this);
    N_Vector ahead = scratch_.get();
    N_Vector residual = other_scratch_.get();
    N_VConst(0, rates_.get());
    if (!euler_residual(step, ahead, residual)) return;
    for (int iteration = 0; iteration < most_iterations; ++iteration) {
      if (!factorise(elapsed_ + step, data(ahead), data(rates_), step, 1)) return;
      factors_->solve(data(residual), data(update));
      N_VLinearSum(1, rates_.get(), -1, update.get(), rates_.get());
      for (int halvings = 0; !euler_residual(step, ahead, residual); ++halvings) {
        if (halvings == 40) return N_VConst(0, rates_.get());
        N_VScale(0.5, update.get(), update.get());
        N_VLinearSum(1, rates_.get(), 1, update.get(), rates_.get());
      }
      if (N_VWrmsNorm(update.get(), weights.get()) <=
          1e-3 * N_VWrmsNorm(rates_.get(), weights.get()))
        return;
    }
  }

  /// From y_ to `ahead`. An update is halved until the next, by the same matrix, is smaller
  /// (Deuflhard's test, which no scaling of the equations affects).
  bool relax(double step, N_Vector ahead) {
    const Vector update(new_vector());
    const Vector next(new_vector());
    const Vector weights(new_vector());
    N_Vector residual = other_scratch_.get();
    const auto evaluate = [&] {
      N_VLinearSum(1 / step, ahead, -1 / step, y_.get(), rates_.get());
      return residual_of(0, ahead, rates_.get(), residual, this) == 0;
    };
    const auto solve = [&](const Vector& result) {
      factors_->solve(data(residual), data(result));
      return N_VWrmsNorm(result.get(), weights.get());
    };
    N_VScale(1, y_.get(), ahead);
    if (!evaluate()) return false;
    double largest = 0;
    for (int iteration = 0; iteration < 60; ++iteration) {
      ++before_start_.newton_iterations;
      weights_of(ahead, weights.get(), this);
      if (!factorise(0, data(ahead), data(rates_), 1, 1 / step)) return false;
      const double size = solve(update);
      largest = std::max(largest, size);
      N_VLinearSum(1, ahead, -1, update.get(), ahead);
      if (size <= std::max(1e-4, 1e-12 * largest)) return std::isfinite(size);
      for (double share = 1; !evaluate() || !(solve(next) < (1 - share / 4) * size); share /= 2) {
        if (size <= std::max(0.3, 1e-7 * largest))
          return evaluate();  // rounding is all that is left
        if (share < 1e-6) return false;
        N_VLinearSum(1, ahead, share / 2, update.get(), ahead);
      }
    }
    return false;
  }

  void remember() {
    constexpr std::size_t longest = 7;  // two more than IDA's highest order
    if (history_.size() == longest) history_.pop_back();
    history_.emplace_front(elapsed_, Column<double>(data(y_), data(y_) + size_));
  }

  const Dae& dae_;
  Jacobian jacobian_;
  int size_;
  bool is_banded_;
  double span_;
  double origin_ = 0;
  double elapsed_ = 0;
  double time_ = 0;
  Counts before_start_;
  std::deque<std::pair<double, Column<double>>> history_;  ///< clock and y, the latest first
  Owner<SUNContext, free_context> context_;
  Vector y_;
  Vector rates_;
  Vector scratch_;
  Vector other_scratch_;
  std::unique_ptr<Factors> factors_;
  Owner<SUNMatrix, SUNMatDestroy> matrix_;
  Owner<SUNLinearSolver, SUNLinSolFree> solver_;
  Handle<void, free_memory> memory_;
};

Integrator::Integrator(const Dae& dae, double span, double longest_step)
    : ida_(std::make_unique<Ida>(dae, span, longest_step)) {}
Integrator::~Integrator() = default;

void Integrator::start(double time, const Column<double>& y) {
  Ida& ida = *ida_;
  ida.before_start_ = counts();
  ida.origin_ = ida.time_ = time;
  ida.elapsed_ = 0;
  std::copy(y.begin(), y.end(), data(ida.y_));
  ida.history_.clear();
  ida.remember();
  // A vanishing step also gives the rates of variables that have algebraic equations. If it fails,
  // so will the first step, which is then reported.
  ida.find_rates(1e-13 * ida.span_, 50);
  if (double last = 0; !ida.is_banded_) {
    // IDA's own first step is tiny, and each doubling would cost a factorisation.
    IDAGetLastStep(ida.memory_.get(), &last);
    check(IDASetInitStep(ida.memory_.get(), last / 16));
  }
  check(IDAReInit(ida.memory_.get(), 0, ida.y_.get(), ida.rates_.get()));
}

std::optional<Column<double>> Integrator::relax(double time, const Column<double>& y, double step) {
  Ida& ida = *ida_;
  ida.origin_ = time;
  std::copy(y.begin(), y.end(), data(ida.y_));
  if (!ida.relax(step, ida.scratch_.get())) return std::nullopt;
  return Column<double>(data(ida.scratch_), data(ida.scratch_) + ida.size_);
}

Column<double> Integrator::look_ahead(double step) {
  Ida& ida = *ida_;
  ida.find_rates(step, 3);
  N_VLinearSum(1, ida.y_.get(), step, ida.rates_.get(), ida.scratch_.get());
  return {data(ida.scratch_), data(ida.scratch_) + ida.size_};
}

bool Integrator::step_towards(double end) {
  Ida& ida = *ida_;
  const double stop = end - ida.origin_;
  check(IDASetStopTime(ida.memory_.get(), stop));
  const int flag = IDASolve(ida.memory_.get(), stop, &ida.elapsed_, ida.y_.get(), ida.rates_.get(),
                            IDA_ONE_STEP);
  ida.time_ = flag == IDA_TSTOP_RETURN ? end : ida.origin_ + ida.elapsed_;
  if (flag >= 0) ida.remember();
  return flag >= 0;
}

double Integrator::last_step() const {
  return ida_->history_.at(0).first - ida_->history_.at(1).first;
}

Column<double> Integrator::lack_of_rates() const {
  const auto& history = ida_->history_;
  int order = 0;
  IDAGetLastOrder(ida_->memory_.get(), &order);
  Column<double> lack(ida_->size_);
  if (static_cast<int>(history.size()) < order + 2) return lack;
  std::vector<double> times(order + 2);
  for (std::size_t n = 0; n < times.size(); ++n) times[n] = history[n].first - history[0].first;
  const std::vector<double> weights = lagrange_weights(times, 0, true);
  for (int v = 0; v < ida_->size_; ++v) lack[v] = -rates()[v];
  for (std::size_t n = 1; n < times.size(); ++n) {
    const Column<double>& earlier = history[n].second;
    for (int v = 0; v < ida_->size_; ++v) lack[v] += weights[n] * (earlier[v] - y()[v]);
  }
  return lack;
}

bool Integrator::factorise(double time, const Column<double>& y, const Column<double>& rates,
                           double by_rates) {
  Ida& ida = *ida_;
  ida.origin_ = time;
  return ida.factorise(0, y.data(), rates.data(), 1, by_rates);
}

Column<double> Integrator::solve(Column<double> right_side) {
  ida_->factors_->solve(right_side.data(), right_side.data());
  return right_side;
}

double Integrator::time() const { return ida_->time_; }
const double* Integrator::y() const { return data(ida_->y_); }
const double* Integrator::rates() const { return data(ida_->rates_); }

Column<double> Integrator::y_at(double time) const {
  double length = 0;
  IDAGetLastStep(ida_->memory_.get(), &length);
  const double elapsed = std::clamp(time - ida_->origin_, ida_->elapsed_ - length, ida_->elapsed_);
  check(IDAGetDky(ida_->memory_.get(), elapsed, 0, ida_->scratch_.get()));
  return {data(ida_->scratch_), data(ida_->scratch_) + ida_->size_};
}

int Integrator::worst_variable() const {
  N_Vector errors = ida_->scratch_.get();
  IDAGetEstLocalErrors(ida_->memory_.get(), errors);
  ida_->dae_.allowances(y(), data(ida_->other_scratch_));
  N_VDiv(errors, ida_->other_scratch_.get(), errors);
  N_VAbs(errors, errors);
  return static_cast<int>(std::max_element(data(errors), data(errors) + ida_->size_) -
                          data(errors));
}

Integrator::Counts Integrator::counts() const {
  long inaccurate = 0;
  long unsolved = 0;
  long iterations = 0;
  IDAGetNumErrTestFails(ida_->memory_.get(), &inaccurate);
  IDAGetNumStepSolveFails(ida_->memory_.get(), &unsolved);
  IDAGetNumNonlinSolvIters(ida_->memory_.get(), &iterations);
  return {ida_->before_start_.rejected_steps + static_cast<int>(inaccurate + unsolved),
          ida_->before_start_.newton_iterations + static_cast<int>(iterations)};
}

void Integrator::keep(Checkpoint& checkpoint) {
  Counts so_far = counts();
  checkpoint.keep(so_far);
  if (checkpoint.restores()) ida_->before_start_ = so_far;
}

}  // namespace kinemesh
