#include "io/data/plot3d/detection.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <iterator>
#include <string>

#include "io/size_guard.hpp"
#include "kinemesh/error.hpp"

namespace kinemesh::plot3d {
namespace {

using Layouts = std::vector<Layout>;

template <class Member>
void vary(std::vector<Variant>& variants, Member Variant::*member,
          std::initializer_list<Member> choices) {
  std::vector<Variant> varied;
  for (Variant variant : variants) {
    for (const Member choice : choices) {
      variant.*member = choice;
      varied.push_back(variant);
    }
  }
  variants = varied;
}

std::vector<Variant> variants_of(const Source& source, Content content) {
  std::vector<Variant> variants(1);
  if (!source.is_text()) {
    vary(variants, &Variant::integer_size, {4});
    vary(variants, &Variant::real_size, {8, 4});
    vary(variants, &Variant::marker_size, {0, 4, 8});
    vary(variants, &Variant::big_endian, {false, true});
  }
  if (source.numbers_on_line(0) == 1 && source.numbers_on_line(1) > 1) {
    vary(variants, &Variant::multi_block, {true});
  } else {
    vary(variants, &Variant::multi_block, {true, false});
  }
  vary(variants, &Variant::dimensions, {2, 3});
  if (content == Content::grid) vary(variants, &Variant::iblank, {false, true});
  return variants;
}

/// Whether the length is written at that position, in a variant that has records.
bool has_marker(Source& source, const Variant& variant, double position, double length) {
  return variant.marker_size == 0 ||
         source.count_at(position, variant.marker_size, variant.big_endian) == length;
}

/// Reads a record of positive integers, and moves `position` past it. Empty if there is none.
std::vector<std::uint64_t> read_counts(Source& source, const Variant& variant, double& position,
                                       std::uint64_t how_many) {
  const double length = how_many * variant.integer_size;
  if (!has_marker(source, variant, position, length)) return {};
  position += variant.marker_size;
  std::vector<std::uint64_t> counts;
  for (; counts.size() < how_many; position += variant.integer_size) {
    const auto count = source.count_at(position, variant.integer_size, variant.big_endian);
    if (!count) return {};
    counts.push_back(*count);
  }
  if (!has_marker(source, variant, position, length)) return {};
  position += variant.marker_size;
  return counts;
}

/// Nothing if the file does not begin as that variant must.
std::optional<Layout> read_header(Source& source, const Variant& variant, Content content) {
  Layout layout{variant, {}};
  std::vector<std::uint64_t> block_count{1};
  if (variant.multi_block) block_count = read_counts(source, variant, layout.size, 1);
  if (block_count.empty() || block_count[0] > most_blocks) return std::nullopt;
  const int per_block = variant.dimensions + (content == Content::function);
  const auto counts = read_counts(source, variant, layout.size, block_count[0] * per_block);
  if (counts.empty()) return std::nullopt;

  for (auto first = counts.begin(); first != counts.end(); first += per_block) {
    Block& block = layout.blocks.emplace_back();
    block.counts.assign(first, first + variant.dimensions);
    block.variables = content == Content::function ? first[variant.dimensions] : variant.dimensions;
    if (content == Content::solution) {
      block.variables += 2;  // the density and the energy, beside the momenta
      layout.size += 4 * variant.real_size + 2 * variant.marker_size;  // the flow's conditions
    }
    for (const std::uint64_t count : block.counts) block.nodes *= count;
    block.start = layout.size + variant.marker_size;
    block.length =
        block.nodes * (block.variables * variant.real_size + variant.iblank * variant.integer_size);
    layout.size = block.start + block.length + variant.marker_size;
  }
  const Block& first = layout.blocks.front();
  if (!has_marker(source, variant, first.start - variant.marker_size, first.length)) {
    return std::nullopt;
  }
  return layout;
}

/// Keeps those that pass the test, unless none does.
template <class Test>
void prefer(Layouts& layouts, const Test& test) {
  if (layouts.size() < 2) return;
  Layouts passed;
  std::copy_if(layouts.begin(), layouts.end(), std::back_inserter(passed), test);
  if (!passed.empty()) layouts = std::move(passed);
}

/// Coordinates that are taken for iblank are fractions, huge, or all zero.
bool has_likely_iblank(Source& source, const Layout& layout) {
  if (!layout.variant.iblank) return true;
  const Block& block = layout.blocks.front();
  const auto flags = source.read(layout, block, block.variables, extent_of(block, 1).count());
  const auto is_flag = [](double x) { return x == std::floor(x) && std::abs(x) <= most_blocks; };
  return std::all_of(flags.begin(), flags.end(), is_flag) &&
         std::any_of(flags.begin(), flags.end(), [](double x) { return x != 0; });
}

std::string describe(const Layout& layout) {
  const Variant& variant = layout.variant;
  std::string text = fmt::format("{}D, ", variant.dimensions);
  if (variant.multi_block) {
    text += layout.blocks.size() == 1
                ? "1 block of "
                : fmt::format("{} blocks, the first of ", layout.blocks.size());
  }
  text += fmt::format("{} nodes", fmt::join(layout.blocks.front().counts, " x "));
  if (variant.iblank) text += ", with iblank";
  if (variant.is_text()) return text;
  return text + fmt::format(", {}, {} precision, {}-endian",
                            variant.marker_size > 0 ? "Fortran records" : "raw",
                            variant.real_size == 8 ? "double" : "single",
                            variant.big_endian ? "big" : "little");
}

[[noreturn]] void refuse_size(const Source& source, const Layouts& layouts, const char* content) {
  const auto distance = [&](const Layout& layout) {
    return std::abs(std::log(layout.size / source.size()));
  };
  const Layout& nearest = *std::min_element(
      layouts.begin(), layouts.end(),
      [&](const Layout& a, const Layout& b) { return distance(a) < distance(b); });
  throw InputError(fmt::format(
      "it {}, or is no Plot3D {}: it has {:.0f} {}, but the nearest variant ({}) takes {:.0f}",
      nearest.size > source.size() ? "is cut short" : "goes on too long", content, source.size(),
      source.is_text() ? "numbers" : "bytes", describe(nearest), nearest.size));
}

void check_records(Source& source, const Layout& layout) {
  const Variant& variant = layout.variant;
  for (const Block& block : layout.blocks) {
    for (const double position : {block.start - variant.marker_size, block.start + block.length}) {
      if (has_marker(source, variant, position, block.length)) continue;
      throw InputError(fmt::format("byte {:.0f}: it is damaged: a record's length should be {:.0f}",
                                   position, block.length));
    }
  }
}

}  // namespace

Layout detect_layout(Source& source, Content content) {
  const char* name = content == Content::grid ? "grid" : "function file";
  Layouts layouts;
  for (const Variant& variant : variants_of(source, content)) {
    if (auto layout = read_header(source, variant, content)) layouts.push_back(std::move(*layout));
  }
  if (layouts.empty()) {
    throw InputError(
        fmt::format("it is no Plot3D {}: it does not begin with the node counts of 1 to {} blocks",
                    name, most_blocks));
  }
  // Three or more markers do not match by chance.
  prefer(layouts, [](const Layout& layout) { return layout.variant.marker_size > 0; });
  const auto fits = [&](const Layout& layout) { return layout.size == source.size(); };
  if (std::none_of(layouts.begin(), layouts.end(), fits)) refuse_size(source, layouts, name);
  prefer(layouts, fits);

  // A header 1, m, n begins one 2D block, or a 3D grid of one layer.
  if (source.is_text()) {
    const bool alone = source.numbers_on_line(0) == 1;
    prefer(layouts, [&](const Layout& layout) { return alone || !layout.variant.multi_block; });
  }
  prefer(layouts, [&](const Layout& layout) { return has_likely_iblank(source, layout); });
  if (content == Content::function) {  // where both readings give the same values
    prefer(layouts, [](const Layout& layout) {
      return layout.variant.multi_block || layout.blocks.front().counts[0] > 1;
    });
  }
  if (layouts.size() > 1) {
    throw InputError(fmt::format(
        "it fits two variants of Plot3D, ({}) and ({}); save it with Fortran records, or as text "
        "with the number of blocks on a line of its own",
        describe(layouts[0]), describe(layouts[1])));
  }
  check_records(source, layouts.front());
  return layouts.front();
}

bool fits_some_variant(Source& source, Content content) {
  const std::vector<Variant> variants = variants_of(source, content);
  return std::any_of(variants.begin(), variants.end(), [&](const Variant& variant) {
    const std::optional<Layout> layout = read_header(source, variant, content);
    return layout && layout->size == source.size();
  });
}

Extent extent_of(const Block& block, int arrays) {
  return checked_extent({block.counts, 0, static_cast<double>(arrays * sizeof(double))});
}

}  // namespace kinemesh::plot3d
