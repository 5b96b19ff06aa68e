#include "cli/resume.hpp"

#include <fmt/format.h>

#include <utility>

#include "cli/summary_json.hpp"
#include "io/case/changes.hpp"
#include "io/result/reader.hpp"
#include "kinemesh/error.hpp"

namespace kinemesh::cli {

void keep_earlier_defaults(const std::filesystem::path& result, const CaseOptions& options,
                           const std::shared_ptr<Ranks>& ranks, Case& input) {
  together(ranks.get(), [&] {
    if (input.earlier_defaults.empty() || !std::filesystem::exists(result)) return;
    const ResultReader reader(result);
    if (!change_from(reader.settings(), reader.fingerprints(), input)) return;
    std::vector<std::string> overrides = options.overrides;
    const auto before = [&](const Case& later) {
      overrides.insert(overrides.end(), later.earlier_defaults.begin(),
                       later.earlier_defaults.end());
      return read_case(options.file, overrides, ranks);
    };
    // An earlier scheme brings another method, which has earlier defaults of its own.
    Case earlier = before(before(input));
    if (!change_from(reader.settings(), reader.fingerprints(), earlier)) input = std::move(earlier);
  });
}

Earlier take_up(const std::filesystem::path& result, const Case& input, ResultWriter& writer,
                const RunOptions& options) {
  Ranks* ranks = input.problem.ranks();
  const auto tell = [&](const std::string& news) {
    if (!options.quiet && is_first(ranks)) fmt::print(stderr, "{}: {}\n", result.string(), news);
  };
  const auto refusal = [&](const std::string& cause) {
    return InputError(fmt::format("{}: cannot resume it: {}; to start afresh, leave out --resume",
                                  result.string(), cause));
  };
  if (!on_any(ranks, std::filesystem::exists(result))) {
    tell("there is no such result to resume; starting afresh");
    return {};
  }
  std::unique_ptr<const ResultReader> reader;
  std::optional<Restart> restart;
  bool is_over = false;
  together(ranks, [&] {
    reader = std::make_unique<ResultReader>(result);
    std::vector<std::string> overrides = options.input.overrides;
    for (const std::string& earlier : back_to_earlier_end(reader->settings(), input))
      overrides.push_back(earlier);
    const bool goes_further = overrides.size() > options.input.overrides.size();
    if (const auto change =
            change_from(reader->settings(), reader->fingerprints(),
                        goes_further ? read_case(options.input.file, overrides) : input))
      throw refusal(*change);
    is_over = reader->succeeded() && !goes_further;
    if (!is_over) restart = reader->restart(input.problem.partition.get());
    if (reader->succeeded() && goes_further && !restart) {
      throw refusal(
          "it was finished by a release that kept no state to go on from; a new run can start from "
          "it, with initial = { file = ... }");
    }
  });
  if (is_over) {
    writer.describe(reader->contents());
    tell(fmt::format("the run has already {}; there is nothing to resume", reader->status()));
    if (options.json && is_first(ranks))
      fmt::print("{}\n", recalled_json(reader->status(), reader->summary(), result.string()));
    return {true};
  }
  if (!restart) {
    tell("it holds no state to resume from; starting afresh");
    return {};
  }
  try {
    Checkpoint checkpoint(restart->state, ranks);
    tell(fmt::format("resuming after {} saved time{}", restart->times,
                     restart->times == 1 ? "" : "s"));
    writer.resume(reader->contents(), std::move(*restart), reader->series());
    return {false, std::move(checkpoint)};
  } catch (const InputError& error) {
    throw refusal(error.what());
  }
}

}  // namespace kinemesh::cli
