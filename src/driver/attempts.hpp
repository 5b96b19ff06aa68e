// A case is run again from its start until its tolerance is met, or with another order or
// scheme if that which was chosen for it does not serve.
#pragma once

#include <cmath>
#include <optional>
#include <string>
#include <vector>

#include "driver/report.hpp"
#include "problem/problem.hpp"

namespace kinemesh {

class Attempts {
 public:
  /// `problem` must outlive it.
  explicit Attempts(const Problem& problem);

  /// Whether there can be more than one.
  bool may_repeat() const;

  /// That of the attempt at hand.
  Problem problem() const;
  int number() const { return static_cast<int>(made_.size()) + 1; }
  /// What the user is told when it begins.
  std::string announcement() const;

  /// Takes in how the attempt at hand has ended. Returns true if it is the last, and then completes
  /// its summary.
  bool conclude(Summary& summary);

  void keep(Checkpoint& checkpoint) {
    checkpoint.keep(plan_, made_, expected_, last_end_, failures_, was_uneven_, has_refined_peak_,
                    cause_, verdict_);
  }

 private:
  struct Plan {
    int nodes[2];
    int order;           ///< or 0 for the one that suits
    double time_errors;  ///< as a share of those that the case asks for
    bool uses_twin;
    bool is_provisional;
    bool is_tamed = false;  ///< whether the monitor has a ceiling
    bool upwinds = false;   ///< the fields that are prone to shocks

    void keep(Checkpoint& checkpoint) {
      checkpoint.keep(nodes[0], nodes[1], order, time_errors, uses_twin, is_provisional, is_tamed,
                      upwinds);
    }
  };
  struct Made {
    Plan plan;
    int order;
    double error;  ///< the largest estimate, relative; NaN if the attempt was given up
    bool is_trusted;
    double seconds;

    void keep(Checkpoint& checkpoint) { checkpoint.keep(plan, order, error, is_trusted, seconds); }
  };

  Problem problem_for(const Plan& plan) const;
  /// Each of these sets the next plan, or returns why there is none.
  std::optional<std::string> refine_after_trouble(const Summary& summary);
  std::optional<std::string> refine_for_tolerance(int steps);
  std::optional<std::string> adopt(Plan plan, double growth);
  /// The same after an attempt that has met the tolerance. True if it has set a plan.
  bool refine_peak(const Summary& summary);
  /// After a failure, likewise.
  bool turn_upwind(const Summary& summary);
  bool confirms_end(const Summary& summary);
  bool can_tame_monitor() const;
  /// With which the steps cannot spoil the tolerance, to judge by the last attempt's number of
  /// them.
  double time_errors_for(int steps) const;
  /// Of the last two attempts.
  std::optional<double> observed_order() const;
  /// Settles for the best that was reached. False if that has to be run again.
  bool give_up(const std::string& cause, Summary& summary);
  void complete(Summary& summary) const;

  const Problem& problem_;
  Plan plan_;
  std::vector<Made> made_;
  double expected_ = 0;    ///< error of the attempt at hand
  double last_end_ = NAN;  ///< how long the last attempt lasted, if its solution ended by nature
  int failures_ = 0;
  bool was_uneven_ = false;
  bool has_refined_peak_ = false;
  std::string cause_;                   ///< for which the attempt at hand is made
  std::optional<std::string> verdict_;  ///< why the tolerance is out of reach, once that is known
};

}  // namespace kinemesh
