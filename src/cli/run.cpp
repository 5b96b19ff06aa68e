#include <fmt/format.h>

#include <utility>

#include "cli/case_input.hpp"
#include "cli/commands.hpp"
#include "cli/interrupt.hpp"
#include "cli/output_path.hpp"
#include "cli/progress_bar.hpp"
#include "cli/recording.hpp"
#include "cli/resume.hpp"
#include "cli/summary_json.hpp"
#include "cli/summary_text.hpp"
#include "io/printable.hpp"
#include "kernels/core/runtime.hpp"

namespace kinemesh::cli {
namespace {

class Terminal : public Observer {
 public:
  Terminal(bool quiet, Ranks* ranks)
      : tells_(!quiet && is_first(ranks)), bar_(tells_), ranks_(ranks) {}

  void warn(const std::string& warning) override {
    bar_.erase();
    if (is_first(ranks_)) print_warning(warning);
  }

  bool proceed(const Progress& progress) override {
    bar_.show(progress);
    return !on_any(ranks_, interrupt_requested());
  }

  void start_over(const std::string& news) override {
    bar_.erase();
    if (tells_) fmt::print(stderr, "{}\n", news);
  }

 private:
  bool tells_;
  ProgressBar bar_;
  Ranks* ranks_;
};

ExitStatus exit_status_of(const Summary& summary) {
  if (summary.succeeded()) return ExitStatus::done;
  return summary.status == "interrupted" ? ExitStatus::interrupted : ExitStatus::failed;
}

}  // namespace

ExitStatus run_command(const RunOptions& options, const std::shared_ptr<Ranks>& ranks) {
  // First, so that it outlives whatever holds device memory.
  const Runtime runtime(options.threads, ranks.get());
  Case input = read_case_and_warn(options.input, ranks);
  const std::filesystem::path result = output_path(options.output, options.input.file, ".h5");
  if (options.resume) keep_earlier_defaults(result, options.input, ranks, input);
  catch_interrupts();
  ResultWriter writer = writer_for(input, result);
  Earlier earlier = options.resume ? take_up(result, input, writer, options) : Earlier{};
  if (earlier.is_finished) return ExitStatus::done;
  Summary summary = [&] {
    Terminal terminal(options.quiet, ranks.get());  // whose bar is gone before the summary comes
    return run_and_save(input.problem, std::move(earlier.checkpoint), writer, terminal);
  }();

  if (!is_first(ranks.get())) return exit_status_of(summary);
  const std::string saved_in = writer.empty() ? "" : result.string();
  if (const std::string name = result.filename().string(); printable(name) != name) {
    summary.notes.emplace_back(
        "XML cannot hold the result's name, so the XDMF file will not find it");
  }
  if (!options.quiet) fmt::print(stderr, "{}", summary_text(summary, saved_in));
  if (!summary.succeeded()) fmt::print(stderr, "kinemesh: {}\n", failure_text(summary));
  summary.notes.insert(summary.notes.begin(), input.notes.begin(), input.notes.end());
  if (options.json) fmt::print("{}\n", summary_json(summary, saved_in));
  return exit_status_of(summary);
}

}  // namespace kinemesh::cli
