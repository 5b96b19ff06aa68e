#include "coupled/foresight.hpp"

#include <algorithm>
#include <cmath>

namespace kinemesh::coupled {
namespace {

double distance(const Column<double>& a, const Column<double>& b) {
  double largest = 0;
  for (std::size_t n = 0; n < a.size(); ++n) largest = std::max(largest, std::abs(a[n] - b[n]));
  return largest;
}

}  // namespace

Column<double> foresee_changes(System& system, Integrator& integrator, const Moment& now,
                               const std::vector<int>& which, double reach) {
  const Columns<double>& fields = now.profile.fields;
  const auto ahead = [&](double step) {
    return system.unpack(now.time + step, integrator.look_ahead(step).data()).profile.fields;
  };
  Column<double> units = system.units();
  Column<double> changes(units.size());
  // Each step gives the next one units in which its equations are not too far from linear.
  for (const double share : {1e-8, 1e-3, 1.0 / 30, 1.0}) {
    system.start_from(now);
    const Columns<double> first = ahead(share * reach);
    const Columns<double> second = ahead(0.99 * share * reach);
    for (const int c : which) {
      // Rounding errors show in that a slightly shorter step promises something else.
      const double change = distance(first[c], fields[c]);
      if (!(distance(first[c], second[c]) < 0.2 * change)) continue;
      if (change < 1e-12 * magnitude_of(fields[c])) continue;
      changes[c] = std::max(changes[c], change);
      units[c] = change / share;
    }
    system.calibrate(now, units);
  }
  return changes;
}

}  // namespace kinemesh::coupled
