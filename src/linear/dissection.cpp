#include "linear/dissection.hpp"

#include <algorithm>
#include <set>

#include "kernels/linear/stencil.hpp"

namespace kinemesh {
namespace {

constexpr int smallest_box = 9;  // nodes

void add_nodes(Span along_i, Span along_j, int width, Front& front) {
  for (int j = along_j.first; j < along_j.end; ++j) {
    for (int i = along_i.first; i < along_i.end; ++i) front.nodes.push_back(j * width + i);
  }
  front.own = static_cast<int>(front.nodes.size());
}

void split(Span along_i, Span along_j, int width, std::vector<Front>& fronts) {
  Front front;
  if (along_i.size() * along_j.size() > smallest_box) {
    Span& longer = along_i.size() >= along_j.size() ? along_i : along_j;
    const auto [first, end] = longer;
    const int middle = (first + end) / 2;
    for (const Span half : {Span{first, middle}, Span{middle + 1, end}}) {
      longer = half;
      split(along_i, along_j, width, fronts);
    }
    longer = {middle, middle + 1};
    front.children.resize(2);
  }
  add_nodes(along_i, along_j, width, front);
  fronts.push_back(std::move(front));
}

/// The lines of seams and of a cut come last, since they join far ends of the box.
std::vector<Front> own_nodes(const Extent& nodes, int cut) {
  const Span along_i{nodes.periodic(0) ? 1 : 0, nodes.distinct(0)};
  const Span along_j{nodes.periodic(1) || cut > 0 ? 1 : 0, nodes.distinct(1)};
  std::vector<Front> fronts;
  split(along_i, along_j, nodes.nx(), fronts);
  Front last;
  add_nodes({0, along_i.first}, along_j, nodes.nx(), last);
  add_nodes({0, along_i.end - cut}, {0, along_j.first}, nodes.nx(), last);
  last.children.resize(1);
  if (last.own > 0) fronts.push_back(std::move(last));
  return fronts;
}

/// Each goes to the front that eliminates the first of its two nodes, which it names for now.
void deal_entries(const Extent& nodes, int cut, const std::vector<int>& front_of,
                  std::vector<Front>& fronts) {
  for (int j = 0; j < nodes.distinct(1); ++j) {
    for (int i = 0; i < nodes.distinct(0); ++i) {
      for (int p = 0; p < stencil_points; ++p) {
        const int di = p % 3 - 1;
        const int dj = p / 3 - 1;
        if ((di != 0 && nodes.axis(0).outward(i) == di) ||
            (dj != 0 && nodes.axis(1).outward(j) == dj))
          continue;
        const int row = distinct_node(nodes, cut, i, j);
        const int column = distinct_node(nodes, cut, i + di, j + dj);
        fronts[std::min(front_of[row], front_of[column])].entries.push_back({i, j, p, row, column});
      }
    }
  }
}

}  // namespace

int distinct_node(const Extent& nodes, int cut, int i, int j) {
  const int column = j == 0 && i >= nodes.nx() - cut && cut > 0 ? nodes.nx() - 1 - i : i;
  return nodes.axis(1).image(j) * nodes.nx() + nodes.axis(0).image(column);
}

std::vector<Front> dissect(const Extent& nodes, int cut) {
  std::vector<Front> fronts = own_nodes(nodes, cut);
  std::vector<int> front_of(nodes.count());
  for (int n = 0; n < static_cast<int>(fronts.size()); ++n) {
    for (const int node : fronts[n].nodes) front_of[node] = n;
  }
  deal_entries(nodes, cut, front_of, fronts);

  std::vector<int> place(nodes.count());
  std::vector<const Front*> waiting;
  for (int n = 0; n < static_cast<int>(fronts.size()); ++n) {
    Front& front = fronts[n];
    const std::size_t first_child = waiting.size() - front.children.size();
    std::set<int> touched;
    for (const Front::Entry& entry : front.entries) touched.insert({entry.row, entry.column});
    for (std::size_t k = first_child; k < waiting.size(); ++k)
      touched.insert(waiting[k]->nodes.begin() + waiting[k]->own, waiting[k]->nodes.end());
    for (const int node : touched) {
      if (front_of[node] > n) front.nodes.push_back(node);
    }

    for (int k = 0; k < static_cast<int>(front.nodes.size()); ++k) place[front.nodes[k]] = k;
    for (Front::Entry& entry : front.entries) {
      entry.row = place[entry.row];
      entry.column = place[entry.column];
    }
    for (std::size_t k = 0; k < front.children.size(); ++k) {
      const Front& child = *waiting[first_child + k];
      for (std::size_t later = child.own; later < child.nodes.size(); ++later)
        front.children[k].push_back(place[child.nodes[later]]);
    }
    waiting.resize(first_child);
    waiting.push_back(&front);
  }
  return fronts;
}

}  // namespace kinemesh
