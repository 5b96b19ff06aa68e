#include <sys/mman.h>
#include <unistd.h>

#include "io/data/numpy/numpy.hpp"
#include "tests/fuzz/fuzzer.hpp"

// libzip opens an archive by its name, so the bytes become a file in memory.
void kinemesh::test::consume(std::string_view bytes) {
  static const int file = memfd_create("numpy", 0);
  const auto size = static_cast<ssize_t>(bytes.size());
  require(ftruncate(file, size) == 0 && pwrite(file, bytes.data(), size, 0) == size,
          "the file is written");
  try_samples([&](int dimensions) {
    Notes notes;
    Selection selection{"/proc/self/fd/" + std::to_string(file)};
    if (bytes.find("time.npy") != std::string_view::npos) selection.select = {{"time", 1}};
    const FileField field = read_numpy(selection, dimensions, notes);
    for (const auto& read : field.auxiliaries) {
      for (const Samples& coordinate : read().coordinates) {
        require(coordinate.values.size() == coordinate.extent.count(), "a coordinate is whole");
        for (int axis = 0; axis < 3 && !coordinate.values.empty(); ++axis) {
          require(
              coordinate.extent[axis] == 1 || coordinate.extent[axis] == field.samples.extent[axis],
              "a coordinate fits the field");
        }
      }
    }
    return field.samples;
  });
}
