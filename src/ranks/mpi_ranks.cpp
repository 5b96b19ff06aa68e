#include <mpi.h>

#include <array>
#include <climits>
#include <cstdlib>
#include <string_view>
#include <utility>
#include <vector>

#include "kernels/core/runtime.hpp"
#include "kernels/core/tally.hpp"
#include "kinemesh/error.hpp"
#include "ranks/world.hpp"

#if __has_include(<mpi-ext.h>)
#include <mpi-ext.h>
#endif

namespace kinemesh {
namespace {

/// Whether MPI may be handed the pointers of arrays.
bool reaches_arrays() {
  if (const char* chosen = std::getenv("KINEMESH_MPI_BUFFERS")) {
    if (chosen == std::string_view("device")) return true;
    if (chosen == std::string_view("host")) return false;
    throw InputError(std::string("KINEMESH_MPI_BUFFERS: expected host or device, not ") + chosen);
  }
#if defined(MPIX_CUDA_AWARE_SUPPORT) && MPIX_CUDA_AWARE_SUPPORT
  if (backend().name == "Cuda") return MPIX_Query_cuda_support() == 1;
#endif
#if defined(MPIX_ROCM_AWARE_SUPPORT) && MPIX_ROCM_AWARE_SUPPORT
  if (backend().name == "HIP") return MPIX_Query_rocm_support() == 1;
#endif
  return !backend().is_gpu;
}

/// The same bytes in as few runs as can be.
Parcel merged(Parcel parcel) {
  for (Parcel::Repeat& repeat : parcel.repeats) {
    const std::size_t bytes = parcel.run_bytes * repeat.count;
    const bool is_dense =
        repeat.count == 1 || static_cast<std::size_t>(repeat.stride) == parcel.run_bytes;
    if (!is_dense || bytes > INT_MAX) break;
    parcel.run_bytes = bytes;
    repeat = {};
  }
  return parcel;
}

std::size_t bytes_in(const Parcel& parcel) {
  std::size_t bytes = parcel.run_bytes;
  for (const Parcel::Repeat& repeat : parcel.repeats) bytes *= repeat.count;
  return bytes;
}

/// From its first byte to its last.
std::size_t span_of(const Parcel& parcel) {
  std::size_t bytes = parcel.run_bytes;
  for (const Parcel::Repeat& repeat : parcel.repeats) bytes += (repeat.count - 1) * repeat.stride;
  return bytes;
}

/// Calls visit(offset) for each run.
template <class Visit>
void for_each_run(const Parcel& parcel, const Visit& visit, int level = 2,
                  std::ptrdiff_t offset = 0) {
  if (level < 0) return visit(offset);
  const Parcel::Repeat repeat = parcel.repeats[level];
  for (int n = 0; n < repeat.count; ++n)
    for_each_run(parcel, visit, level - 1, offset + n * repeat.stride);
}

/// A parcel's layout as MPI takes it: so many of a type.
class Layout {
 public:
  explicit Layout(const Parcel& parcel) : count_(static_cast<int>(parcel.run_bytes)) {
    if (bytes_in(parcel) == parcel.run_bytes) return;
    for (const Parcel::Repeat& repeat : parcel.repeats) {
      MPI_Datatype part = type_;
      MPI_Type_create_hvector(repeat.count, std::exchange(count_, 1), repeat.stride, part, &type_);
      if (part != MPI_BYTE) MPI_Type_free(&part);
    }
    MPI_Type_commit(&type_);
  }
  ~Layout() {
    if (type_ != MPI_BYTE) MPI_Type_free(&type_);
  }
  Layout(Layout&&) = delete;

  int count() const { return count_; }
  MPI_Datatype type() const { return type_; }

 private:
  int count_;
  MPI_Datatype type_ = MPI_BYTE;
};

template <class Reducer>
MPI_Op operation_for() {
  const auto join = [](void* from, void* into, int* count, MPI_Datatype* /*type*/) {
    auto* results = static_cast<Partial*>(into);
    for (int n = 0; n < *count; ++n)
      results[n] = joined<Reducer>(static_cast<Partial*>(from)[n], results[n]);
  };
  MPI_Op operation;
  MPI_Op_create(join, 1, &operation);
  return operation;
}

class MpiRanks final : public Ranks {
 public:
  explicit MpiRanks(MPI_Comm given) {
    MPI_Comm_dup(given, &communicator_);
    MPI_Comm_set_errhandler(communicator_, MPI_ERRORS_ARE_FATAL);
    MPI_Comm_rank(communicator_, &rank_);
    MPI_Comm_size(communicator_, &count_);
    MPI_Comm machine;
    MPI_Comm_split_type(communicator_, MPI_COMM_TYPE_SHARED, rank_, MPI_INFO_NULL, &machine);
    MPI_Comm_rank(machine, &local_.rank);
    MPI_Comm_size(machine, &local_.count);
    MPI_Comm_free(&machine);
  }

  ~MpiRanks() override {
    int has_ended = 0;
    MPI_Finalized(&has_ended);
    if (has_ended != 0) return;
    for (MPI_Op& operation : operations_) MPI_Op_free(&operation);
    MPI_Comm_free(&communicator_);
  }
  MpiRanks(MpiRanks&&) = delete;

  int rank() const override { return rank_; }
  int count() const override { return count_; }
  Local on_machine() const override { return local_; }
  int handle() const override { return MPI_Comm_c2f(communicator_); }

  void exchange(const std::vector<Parcel>& sent, const std::vector<Parcel>& received,
                Memory memory) override {
    const bool is_staged = prepare(memory);
    std::vector<std::vector<char>> copies;  // on the host, each in its parcel's layout
    const auto buffer_of = [&](const Parcel& parcel) {
      return is_staged ? copies.emplace_back(span_of(parcel)).data() : parcel.data;
    };
    std::vector<MPI_Request> requests;
    for (const Parcel& parcel : received) {
      const Layout layout(merged(parcel));
      MPI_Irecv(buffer_of(parcel), layout.count(), layout.type(), parcel.peer, 0, communicator_,
                &requests.emplace_back());
    }
    for (const Parcel& parcel : sent) {
      char* buffer = buffer_of(parcel);
      if (is_staged) memory::copy_to_host(buffer, parcel.data, span_of(parcel));
      const Layout layout(merged(parcel));
      MPI_Isend(buffer, layout.count(), layout.type(), parcel.peer, 0, communicator_,
                &requests.emplace_back());
      ++tally().messages;
      tally().bytes += static_cast<double>(bytes_in(parcel));
    }
    ++tally().exchanges;
    MPI_Waitall(static_cast<int>(requests.size()), requests.data(), MPI_STATUSES_IGNORE);
    for (std::size_t n = 0; is_staged && n < received.size(); ++n) {
      const Parcel parcel = merged(received[n]);
      for_each_run(parcel, [&](std::ptrdiff_t offset) {
        memory::copy_to_device(parcel.data + offset, copies[n].data() + offset, parcel.run_bytes);
      });
    }
  }

  void reduce(ReducerKind kind, Partial* partials, int count) override {
    static_assert(sizeof(Partial) == 2 * sizeof(double));
    ++tally().collectives;
    // Of the types that are predefined, this is the pair of doubles.
    MPI_Allreduce(MPI_IN_PLACE, partials, count, MPI_C_DOUBLE_COMPLEX,
                  operations_.at(static_cast<int>(kind)), communicator_);
  }

  void gather(char* array, std::size_t item_bytes, const std::vector<int>& starts,
              Memory memory) override {
    std::vector<int> counts(count_);
    for (int rank = 0; rank < count_; ++rank) counts[rank] = starts[rank + 1] - starts[rank];
    const std::size_t bytes = item_bytes * starts.back();
    std::vector<char> copy(prepare(memory) ? bytes : 0);
    if (!copy.empty()) memory::copy_to_host(copy.data(), array, bytes);
    MPI_Datatype item;
    MPI_Type_contiguous(static_cast<int>(item_bytes), MPI_BYTE, &item);
    MPI_Type_commit(&item);
    MPI_Allgatherv(MPI_IN_PLACE, 0, item, copy.empty() ? array : copy.data(), counts.data(),
                   starts.data(), item, communicator_);
    MPI_Type_free(&item);
    if (!copy.empty()) memory::copy_to_device(array, copy.data(), bytes);
    ++tally().collectives;
    tally().bytes += static_cast<double>(bytes - item_bytes * counts[rank_]);
  }

  void broadcast(std::string& text, int root) override {
    auto size = static_cast<int>(text.size());
    MPI_Bcast(&size, 1, MPI_INT, root, communicator_);
    text.resize(size);
    MPI_Bcast(text.data(), size, MPI_CHAR, root, communicator_);
  }

 private:
  /// Waits for the kernels, and returns whether the data have to pass through the host.
  static bool prepare(Memory memory) {
    if (memory == Memory::host) return false;
    wait_for_device();
    static const bool is_direct = reaches_arrays();
    return !is_direct;
  }

  MPI_Comm communicator_ = MPI_COMM_NULL;
  int rank_ = 0;
  int count_ = 0;
  Local local_{};
  std::array<MPI_Op, 3> operations_{operation_for<Sum>(), operation_for<Min>(),
                                    operation_for<Max>()};
};

}  // namespace

std::shared_ptr<Ranks> ranks_of(int communicator) {
  int has_begun = 0;
  int has_ended = 0;
  MPI_Initialized(&has_begun);
  MPI_Finalized(&has_ended);
  if (has_begun == 0 || has_ended != 0) throw InputError("communicator: MPI is not running");
  MPI_Comm given = MPI_Comm_f2c(communicator);
  if (given == MPI_COMM_NULL || given == MPI_Comm{})
    throw InputError("communicator: it is none of MPI's; pass what MPI_Comm_c2f returns");
  int count = 0;
  MPI_Comm_size(given, &count);
  return count > 1 ? std::make_shared<MpiRanks>(given) : nullptr;
}

}  // namespace kinemesh
