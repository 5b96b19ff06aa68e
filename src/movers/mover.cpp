#include "movers/mover.hpp"

#include <utility>

#include "problem/methods.hpp"

namespace kinemesh {
namespace {

std::unique_ptr<Mover> make_in_box(const MoverRequest& request) {
  const MethodInfo& method = method_named(request.settings.method, request.domain.dimensions());
  if (method.is_coupled())
    throw InputError("the method " + request.settings.method + " has no mover");
  if (request.settings.coarsening == 1 || method.is(MethodInfo::still)) return method.make(request);
  MoverRequest coarse = request;
  coarse.domain.nodes = coarsened(request.domain.nodes, request.settings.coarsening);
  return make_two_level_mover(request, method.make(coarse));
}

}  // namespace

std::unique_ptr<Mover> make_mover(const MoverRequest& request) {
  std::unique_ptr<Mover> mover = make_in_box(request);
  if (request.grid) return make_curvilinear_mover(*request.grid, std::move(mover));
  if (const auto axis = request.settings.film_axis)
    return make_film_mover(request.domain, *axis, std::move(mover));
  return mover;
}

}  // namespace kinemesh
