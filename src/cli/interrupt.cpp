#include "cli/interrupt.hpp"

#include <atomic>
#include <csignal>
#include <cstdlib>
#include <ctime>
#include <initializer_list>

#include "cli/commands.hpp"

namespace kinemesh::cli {
namespace {

/// Launchers such as `timeout` deliver one request as two signals in quick succession.
constexpr std::time_t seconds_of_grace = 2;
constexpr std::time_t never = 0;

std::atomic<std::time_t> first_signal_time{never};
static_assert(decltype(first_signal_time)::is_always_lock_free, "a signal handler uses it");

void note_signal(int /*signal*/) {
  const std::time_t now = std::time(nullptr);
  std::time_t first = never;
  if (first_signal_time.compare_exchange_strong(first, now)) return;
  if (now - first >= seconds_of_grace) std::_Exit(static_cast<int>(ExitStatus::interrupted));
}

}  // namespace

void catch_interrupts() {
  struct sigaction action {};
  action.sa_handler = note_signal;
  action.sa_flags = SA_RESTART;
  for (const int signal : {SIGINT, SIGTERM}) sigaction(signal, &action, nullptr);
  // A file that outgrows `ulimit -f` is then reported as a full disk is.
  std::signal(SIGXFSZ, SIG_IGN);
}

bool interrupt_requested() { return first_signal_time != never; }

}  // namespace kinemesh::cli
