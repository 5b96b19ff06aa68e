#include "problem/methods.hpp"

#include <algorithm>

#include "base/table.hpp"

namespace kinemesh {

// Defined in movers/.
MoverFactory make_mmpde_mover, make_fixed_mover, make_stochastic_mover, make_gcl_mover,
    make_levelset_mover, make_deformation_mover, make_variational_mover, make_monge_ampere_mover;

/// The first that works in a dimension is its basic method.
const std::vector<MethodInfo>& methods() {
  using M = MethodInfo;
  using Form = CoupledForm;
  constexpr WallNodes slide = WallNodes::slide, fixed = WallNodes::fixed,
                      any = WallNodes::orthogonal;
  constexpr unsigned line = M::in_1d | M::seams;
  constexpr unsigned plane = M::in_2d | M::seams | M::distributed;
  constexpr unsigned optimal = plane | M::in_3d | M::by_curvature | M::holds_cuts;
  constexpr auto mmpde =
      "tau coarsening boundary steady_speed substeps balance solver control step_cap pin";
  constexpr auto stochastic =
      "tau coarsening boundary steady_speed subdomains paths tolerance seed control_variate stride";
  constexpr auto gcl = "tau boundary steady_speed weight reference";
  constexpr auto elements = "viscosity spring hold boundary";
  constexpr auto variational = "tau coarsening boundary steady_speed substeps pin";
  constexpr Tuning for_energy{0.75, 7e-4, 2, 0, 0.0015, 0.8, 0.5};
  constexpr Tuning for_transport{0.5, 1e-4};
  static const std::vector<MethodInfo> table{
      {"mmpde", plane | M::directional, mmpde, any, 460, make_mmpde_mover},
      {"fixed", plane | M::still, mmpde, any, 0, make_fixed_mover},
      {"stochastic", plane | M::own_clock | M::noisy, stochastic, fixed, 120,
       make_stochastic_mover},
      {"mfd", line, "tau sigma equation", any, 0, nullptr, Form::mfd},
      {"mfe", line, elements, any, 0, nullptr, Form::mfe},
      {"gwmfe", line, elements, any, 0, nullptr, Form::gwmfe},
      {"equidistribute", line | M::upwinds, "tau", any, 0, nullptr, Form::equidistribute},
      {"characteristics", line, "", any, 0, nullptr, Form::characteristics},
      {"mmpde", line, "tau boundary", any, 0, nullptr, Form::mmpde},
      {"fixed", line | M::still | M::upwinds, "tau sigma equation", any, 0, nullptr, Form::fixed},
      {"mfd", M::in_2d, "tau sigma boundary", fixed, 0, nullptr, Form::mfd},
      {"mfe", M::in_2d, elements, fixed, 0, nullptr, Form::mfe},
      {"gwmfe", M::in_2d, elements, fixed, 0, nullptr, Form::gwmfe},
      {"characteristics", M::in_2d, "", fixed, 0, nullptr, Form::characteristics},
      // On a line, one velocity alone keeps the cells' shares, so three methods coincide.
      {"gcl", line | M::by_velocity, "tau", slide, 0, nullptr, Form::gcl},
      {"levelset", line | M::by_velocity, "tau", slide, 0, nullptr, Form::gcl},
      {"deformation", line | M::by_velocity, "tau", slide, 0, nullptr, Form::gcl},
      {"gcl", plane | M::in_3d | M::by_velocity, gcl, slide, 350, make_gcl_mover},
      {"levelset", plane | M::in_3d | M::by_velocity, gcl, slide, 350, make_levelset_mover},
      {"deformation", M::in_2d | M::by_velocity, "tau boundary steady_speed", slide, 120,
       make_deformation_mover},
      {"variational", optimal | M::directional | M::preferred, variational, fixed, 590,
       make_variational_mover, std::nullopt, for_energy},
      {"monge-ampere", optimal | M::by_velocity, "tau boundary steady_speed pin", slide, 350,
       make_monge_ampere_mover, std::nullopt, for_transport},
  };
  return table;
}

bool MethodInfo::has_key(std::string_view key) const { return lists(keys, key); }

const MethodInfo& basic_method(int dimensions) {
  return *std::find_if(methods().begin(), methods().end(),
                       [&](const MethodInfo& method) { return method.works_in(dimensions); });
}

const MethodInfo& preferred_method() {
  return *std::find_if(methods().begin(), methods().end(),
                       [](const MethodInfo& method) { return method.is(MethodInfo::preferred); });
}

const MethodInfo& upwind_line_method() {
  return *std::find_if(methods().begin(), methods().end(),
                       [](const MethodInfo& method) { return method.is(MethodInfo::upwinds); });
}

const MethodInfo& method_named(std::string_view name, int dimensions) {
  const MethodInfo* found = nullptr;
  for (const MethodInfo& method : methods()) {
    if (method.name == name && (found == nullptr || method.works_in(dimensions))) found = &method;
  }
  if (found == nullptr)
    throw unknown_name("method", name, method_names([](const MethodInfo&) { return true; }));
  return *found;
}

std::vector<std::string> method_names(const std::function<bool(const MethodInfo&)>& is_wanted) {
  std::vector<std::string> names;
  for (const MethodInfo& method : methods()) {
    if (is_wanted(method) && std::count(names.begin(), names.end(), method.name) == 0)
      names.emplace_back(method.name);
  }
  return names;
}

}  // namespace kinemesh
