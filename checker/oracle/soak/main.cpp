// Compares the engines with the oracle on random scenarios, or on one file. scripts/soak runs it.

#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <cstdint>
#include <cstdio>
#include <exception>
#include <string>

#include "checker/oracle/comparison.hpp"
#include "checker/oracle/generator.hpp"
#include "scenarios/input/text.hpp"

namespace aqs::check::oracle {
namespace {

struct Options {
  std::uint64_t count = 5'000;
  std::uint64_t seed = 1;
  std::uint64_t stride = 1;
  std::string file;
  bool print = false;
  bool keep_whole = false;
  ComparisonLimits limits;
};

void report(std::uint64_t seed, const Options& options) {
  const auto disagreement_on = [&](const std::string& text) -> std::string {
    try {
      return compare_engines(text, options.limits).disagreement;
    } catch (const InputError&) {
      return "";  // The cut took away something that the rest needs.
    }
  };
  Sketch sketch = random_scenario(seed);
  if (!options.keep_whole) {
    sketch =
        shrink(sketch, [&](const std::string& text) { return !disagreement_on(text).empty(); });
  }
  fmt::print("# seed {}: {}\n{}\n", seed, disagreement_on(render(sketch)), render(sketch));
  std::fflush(stdout);
}

int soak(const Options& options) {
  std::uint64_t judged = 0;
  std::uint64_t violated = 0;
  std::uint64_t by_relacy = 0;
  std::uint64_t too_large = 0;
  std::uint64_t disagreements = 0;
  for (std::uint64_t seed = options.seed; judged < options.count; seed += options.stride) {
    const Comparison comparison = compare_engines(render(random_scenario(seed)), options.limits);
    ++(comparison.judged ? judged : too_large);
    violated += comparison.violated ? 1 : 0;
    by_relacy += comparison.relacy_finished ? 1 : 0;
    if (comparison.disagreement.empty()) continue;
    ++disagreements;
    fmt::print("# seed {}, before shrinking: {}\n", seed, comparison.disagreement);
    report(seed, options);
  }
  fmt::print(
      "{} scenarios ({} violated, {} also finished by relacy), {} more too large for the oracle: "
      "{} disagreements\n",
      judged, violated, by_relacy, too_large, disagreements);
  return disagreements == 0 ? 0 : 1;
}

int compare_file(const Options& options) {
  const Comparison comparison = compare_engines(read_input(options.file), options.limits);
  if (!comparison.judged) {
    fmt::print("too large for the oracle; raise --oracle-states\n");
    return 3;
  }
  const bool agree = comparison.disagreement.empty();
  fmt::print("{} ({} states)\n", agree ? "all agree" : comparison.disagreement,
             comparison.oracle_states);
  return agree ? 0 : 1;
}

int run(int argc, char** argv) {
  Options options;
  CLI::App app("Compares the engines with a naive explorer, and shrinks any disagreement");
  app.option_defaults()->always_capture_default();
  app.add_option("file", options.file, "Compare on this scenario, and on no random one");
  app.add_option("--count", options.count, "How many scenarios to compare");
  app.add_option("--seed", options.seed, "The first seed");
  app.add_option("--stride", options.stride, "The step between seeds")->check(CLI::PositiveNumber);
  app.add_option("--oracle-states", options.limits.oracle_states, "Skip scenarios with more");
  app.add_option("--relacy-seconds", options.limits.relacy_seconds,
                 "Its time for each; 0 for none");
  app.add_flag("--no-shrink", options.keep_whole, "Print disagreements whole");
  app.add_flag("--print", options.print, "Only print the scenario of --seed");
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? 0 : 2;
  }
  if (options.print) {
    fmt::print("{}", render(random_scenario(options.seed)));
    return 0;
  }
  return options.file.empty() ? soak(options) : compare_file(options);
}

}  // namespace
}  // namespace aqs::check::oracle

int main(int argc, char** argv) {
  try {
    return aqs::check::oracle::run(argc, argv);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "aqs-soak: %s\n", error.what());
    return 2;
  }
}
