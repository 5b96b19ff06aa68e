#include "cli/recording.hpp"

#include <new>
#include <utility>

#include "base/table.hpp"
#include "cli/output_path.hpp"
#include "cli/summary_json.hpp"
#include "driver/run.hpp"
#include "io/case/changes.hpp"

namespace kinemesh::cli {
namespace {

class Recorder : public Forwarder {
 public:
  Recorder(ResultWriter& writer, Observer& watcher, Ranks* ranks)
      : Forwarder(watcher), writer_(writer), ranks_(ranks) {}

  void save(const Snapshot& snapshot) override {
    writer_.append(snapshot);
    Forwarder::save(snapshot);
  }

  void trace(double time, const std::vector<double>& x) override {
    writer_.trace(time, x);
    Forwarder::trace(time, x);
  }

  void record(double time, const std::vector<double>& readings) override {
    writer_.record(time, readings);
    Forwarder::record(time, readings);
  }

  void secure(const std::function<void(Checkpoint&)>& record, bool is_last) override {
    Checkpoint checkpoint(ranks_);
    record(checkpoint);
    is_last ? writer_.hold(checkpoint.seal()) : writer_.secure(checkpoint.seal());
  }

  bool proceed(const Progress& progress) override {
    writer_.publish_if_due();
    return Forwarder::proceed(progress);
  }

  void start_over(const std::string& news) override {
    writer_.start_over();
    Forwarder::start_over(news);
  }

 private:
  ResultWriter& writer_;
  Ranks* ranks_;
};

}  // namespace

ResultWriter writer_for(const Case& input, const std::filesystem::path& result) {
  on_first(input.problem.ranks(), [&] {
    for (const auto& file : ResultWriter::files_touched(result)) {
      for (const auto& read : input.files) refuse_to_overwrite(read, file);
    }
  });
  return {result, input.settings, fingerprints_of(input.problem), input.problem.partition.get()};
}

Summary run_and_save(const Problem& problem, std::optional<Checkpoint> from, ResultWriter& writer,
                     Observer& watcher) {
  writer.name_series(names_in(problem.watch.series));
  Recorder recorder(writer, watcher, problem.ranks());
  try {
    Summary summary = run(problem, recorder, std::move(from));
    if (summary.succeeded()) {
      writer.finish(summary.status, stored_json(summary));
    } else if (!writer.empty()) {
      writer.finish(summary.status);
    }
    return summary;
  } catch (const std::bad_alloc&) {
    // Other ranks may not know of it, and then would not join in the writing.
    if (!writer.empty() && problem.ranks() == nullptr) writer.finish("out of memory");
    throw;
  }
}

}  // namespace kinemesh::cli
