#include "kernels/pde/sharp_sources.hpp"

#include "kernels/core/loop.hpp"

namespace kinemesh::kernels {

void hold_back(const SharpSource& source, ConstField mesh, ConstField before, Field fields,
               Field held) {
  for_each_alone(
      "sharp_sources::hold_back", fields.nodes(), KOKKOS_LAMBDA(int i, int j) {
        const double from = before(i, j);
        const double way = fields(i, j, source.unknown) - from;
        const auto doubt = [&](double share) {
          return on_way(
                     source.code, vector_at(mesh, i, j), source.time,
                     [&](int c) { return fields(i, j, c); }, source.unknown, from,
                     from + share * way)
              .doubt;
        };
        const auto is_safe = [&](double share) {
          return source.weight * doubt(share) <= share * std::fabs(way) / 2 + source.negligible;
        };
        held(i, j) = 0;
        if (way == 0 || is_safe(1)) return;
        double safe = 0;
        double unsafe = 1;
        for (int n = 0; n < 40; ++n)
          (is_safe((safe + unsafe) / 2) ? safe : unsafe) = (safe + unsafe) / 2;
        // A node that stands at a jump or a kink goes across, but none crosses a pole.
        const bool stands = safe * std::fabs(way) <= source.negligible;
        if (stands && (doubt(1) < HUGE_VAL || doubt(0) == HUGE_VAL)) return;
        fields(i, j, source.unknown) = from + safe * way;
        held(i, j) = (1 - safe) * std::fabs(way);
      });
}

}  // namespace kinemesh::kernels
