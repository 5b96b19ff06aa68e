#include "kernels/halo/ranks.hpp"

#include <exception>
#include <new>

#include "kinemesh/error.hpp"

namespace kinemesh {
namespace {

/// An exception on its way between ranks.
struct Fault {
  std::string type;
  std::string message{};
  std::string status{};

  static Fault of(const std::exception_ptr& thrown) {
    try {
      std::rethrow_exception(thrown);
    } catch (const InputError& error) {
      return {"input", error.what()};
    } catch (const Failure& failure) {
      return {"failure", failure.what(), failure.status()};
    } catch (const std::bad_alloc&) {
      return {"memory"};
    } catch (const std::exception& error) {
      return {"other", error.what()};
    }
  }

  [[noreturn]] void raise() const {
    if (type == "input") throw InputError(message);
    if (type == "failure") throw Failure(status, message);
    if (type == "memory") throw std::bad_alloc();
    throw std::runtime_error(message);
  }
};

}  // namespace

std::string text_of_largest(Peers peers, double value, std::string text) {
  if (peers.ranks == nullptr) return text;
  const int claim = value == over_ranks<Max>(peers, value) ? peers.ranks->rank() : 0;
  peers.ranks->broadcast(text, static_cast<int>(over_ranks<Max>(peers, claim)));
  return text;
}

void together(Peers peers, const std::function<void()>& work) {
  Ranks* ranks = peers.ranks;
  if (ranks == nullptr) return work();
  Fault fault;
  try {
    work();
  } catch (const std::exception&) {
    fault = Fault::of(std::current_exception());
  }
  const int none = ranks->count();
  const auto first =
      static_cast<int>(over_ranks<Min>(ranks, fault.type.empty() ? none : ranks->rank()));
  if (first == none) return;
  for (std::string* text : {&fault.type, &fault.message, &fault.status})
    ranks->broadcast(*text, first);
  fault.raise();
}

}  // namespace kinemesh
