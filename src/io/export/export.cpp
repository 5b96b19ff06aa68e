#include "io/export/export.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "base/table.hpp"
#include "io/extension.hpp"

namespace kinemesh {

using Exporter = void(const Export& job);
namespace exporters {
Exporter csv, p2dfmt, p3dfmt, pvd, vts, xyz;
}

namespace {

constexpr Named<Exporter*> formats[] = {
    {".vts", exporters::vts},       {".pvd", exporters::pvd},       {".xyz", exporters::xyz},
    {".p2dfmt", exporters::p2dfmt}, {".p3dfmt", exporters::p3dfmt}, {".csv", exporters::csv},
};

}  // namespace

void export_result(const Export& job) {
  for (const auto& [extension, write] : formats) {
    if (extension == extension_of(job.file)) return write(job);
  }
  throw InputError(fmt::format("{}: an export's name must end with one of {}", job.file.string(),
                               fmt::join(names_in(formats), ", ")));
}

}  // namespace kinemesh
