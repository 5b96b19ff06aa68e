#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "curvilinear/grid.hpp"
#include "formula/program.hpp"
#include "problem/fields.hpp"

namespace kinemesh {

/// Fields that can be evaluated at any points.
class GivenFields {
 public:
  GivenFields(const std::vector<Given>& givens, const Domain& domain, const Grid* grid = nullptr);

  int count() const { return static_cast<int>(sources_.size()); }

  bool change_in_time() const { return change_in_time_; }
  const std::map<std::string, Expression>& definitions() const { return definitions_; }

  /// Writes one component for each, with its ghosts. Throws InputError if a value is not finite.
  /// The points' parameters in a curvilinear grid spare the search for them.
  void evaluate(double time, ConstField points, Field values, ConstField parameters = {}) const;

 private:
  struct Source {
    std::optional<Program> program;
    PointFunction function;
    std::string origin;
    std::shared_ptr<const DeviceSamples> samples;
    bool on_grid = false;
  };

  void sample(const DeviceSamples& samples, ConstField points, Field result) const;

  Domain domain_;
  bool is_box_;
  bool change_in_time_ = false;
  std::vector<Source> sources_;
  std::map<std::string, Expression> definitions_;
};

}  // namespace kinemesh
