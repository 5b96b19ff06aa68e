#include "coupled/line/grading.hpp"

#include <algorithm>
#include <cmath>

namespace kinemesh::line {
namespace {

/// The size at each point, which is linear between them.
Column<double> limited(const Column<double>& widths, const Column<double>& sizes, bool periodic,
                       double slope) {
  const Links pieces{static_cast<int>(widths.size()), periodic};
  Column<double> at(pieces.cells + 1);
  for (int i = 0; i <= pieces.cells; ++i)
    at[i] = std::min(sizes[pieces.left(i)], sizes[pieces.right(i)]);
  for (int sweep = 0; sweep < 2; ++sweep) {
    for (int p = 0; p < pieces.cells; ++p)
      at[p + 1] = std::min(at[p + 1], at[p] + slope * widths[p]);
    for (int p = pieces.cells; p-- > 0;) at[p] = std::min(at[p], at[p + 1] + slope * widths[p]);
    if (periodic) at.front() = at.back() = std::min(at.front(), at.back());
  }
  return at;
}

}  // namespace

Column<double> graded_count(const Column<double>& x, const Column<double>& sizes, Links links,
                            double slope) {
  const Column<double> widths = differences(x);
  double plain =
      0;  // the factor on the sizes that would give the mesh its cells, but for the grading
  for (std::size_t p = 0; p < widths.size(); ++p) plain += widths[p] / sizes[p] / links.cells;
  const double least = *std::min_element(sizes.begin(), sizes.end());
  // The grading costs cells. Past a factor of 4 the smallest alone pay, so that a jump starves no
  // smooth feature.
  const auto count_with = [&](double factor) {
    Column<double> scaled = sizes;
    for (double& size : scaled) size = std::max(std::min(factor, 4 * plain) * size, factor * least);
    const Column<double> in_pieces = means(limited(widths, scaled, links.periodic, slope));
    Column<double> count{0};
    for (std::size_t p = 0; p < widths.size(); ++p)
      count.push_back(count.back() + widths[p] / in_pieces[p]);
    return count;
  };
  double low = plain;
  double high = (x.back() - x.front()) / links.cells / least;
  while (high > 1.001 * low) {
    const double middle = low * std::sqrt(high / low);
    (count_with(middle).back() > links.cells ? low : high) = middle;
  }
  return count_with(high);
}

}  // namespace kinemesh::line
