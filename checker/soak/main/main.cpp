// Compares the engines with the oracle on random programs, or on one file. scripts/soak runs it.

#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <cstdint>
#include <cstdio>
#include <exception>
#include <string>
#include <string_view>
#include <vector>

#include "checker/soak/comparison.hpp"
#include "checker/soak/generator.hpp"
#include "scenarios/input/text.hpp"

namespace aqs::check::oracle {
namespace {

struct Options {
  std::uint64_t count = 5'000;
  std::uint64_t seed = 1;
  std::uint64_t stride = 1;
  std::string only;
  std::string file;
  bool print = false;
  bool keep_whole = false;
  bool stop_at_first = false;
  ComparisonLimits limits;
};

/// A kind of random program, and how those of that kind have fared.
struct Family {
  std::string_view name;
  Sketch (*generate)(std::uint64_t seed);
  Comparison (*compare)(const Sketch& program, const ComparisonLimits& limits);

  std::uint64_t judged = 0;
  std::uint64_t violated = 0;
  std::uint64_t by_relacy = 0;
  std::uint64_t too_large = 0;
};

std::vector<Family> families_for(const Options& options) {
  std::vector<Family> families = {{"scenario", random_scenario, compare_on_scenario},
                                  {"closure", random_closure, compare_on_closure},
                                  {"litmus", random_litmus_test, compare_on_litmus_test}};
  if (!options.only.empty()) {
    std::erase_if(families, [&](const Family& family) { return family.name != options.only; });
  }
  return families;
}

void print_shrunk(const Family& family, std::uint64_t seed, const Options& options) {
  const auto disagreement_on = [&](const Sketch& program) -> std::string {
    try {
      return family.compare(program, options.limits).disagreement;
    } catch (const InputError&) {
      return "";  // The cut took away something that the rest needs.
    }
  };
  const Sketch smallest = shrink(family.generate(seed), [&](const Sketch& program) {
    return !disagreement_on(program).empty();
  });
  fmt::print("# shrunk: {}\n{}\n", disagreement_on(smallest), render(smallest));
}

/// Returns whether all agree.
bool try_seed(Family& family, std::uint64_t seed, const Options& options) {
  const Comparison comparison = family.compare(family.generate(seed), options.limits);
  ++(comparison.judged ? family.judged : family.too_large);
  family.violated += comparison.violated ? 1 : 0;
  family.by_relacy += comparison.relacy_finished ? 1 : 0;
  if (comparison.disagreement.empty()) return true;
  fmt::print("# {} {}: {}\n", family.name, seed, comparison.disagreement);
  std::fflush(stdout);
  if (!options.keep_whole) print_shrunk(family, seed, options);
  std::fflush(stdout);
  return false;
}

int soak(const Options& options) {
  std::vector<Family> families = families_for(options);
  std::uint64_t disagreements = 0;
  for (std::uint64_t index = 0; index < options.count; ++index) {
    for (Family& family : families) {
      if (try_seed(family, options.seed + index * options.stride, options)) continue;
      if (options.stop_at_first) return 1;
      ++disagreements;
    }
  }
  for (const Family& family : families) {
    fmt::print(
        "{} {} programs ({} violated, {} also finished by relacy), {} more too large for the "
        "oracle\n",
        family.judged, family.name, family.violated, family.by_relacy, family.too_large);
  }
  fmt::print("{} disagreements\n", disagreements);
  return disagreements == 0 ? 0 : 1;
}

int compare_file(const Options& options) {
  const Comparison comparison = compare_on_scenario({{read_input(options.file)}}, options.limits);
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
  // Roughly what the relacy engine does in a second.
  constexpr double kOpsPerSecond = 4e6;
  Options options;
  CLI::App app("Compares the engines with a naive explorer, and shrinks any disagreement");
  app.option_defaults()->always_capture_default();
  app.add_option("file", options.file, "Compare on this scenario, and on no random one");
  app.add_option("--count", options.count, "How many seeds; each gives a program of each kind");
  app.add_option("--seed", options.seed, "The first seed");
  app.add_option("--stride", options.stride, "The step between seeds")->check(CLI::PositiveNumber);
  app.add_option("--only", options.only, "Leave out the other kinds of program")
      ->check(CLI::IsMember({"scenario", "closure", "litmus"}));
  app.add_option("--oracle-states", options.limits.oracle_states, "Skip programs with more");
  app.add_option("--relacy-ops", options.limits.relacy_ops, "Its work on each; 0 for none");
  app.add_option_function<double>(
         "--relacy-seconds",
         [&](double seconds) {
           options.limits.relacy_ops = static_cast<std::uint64_t>(seconds * kOpsPerSecond);
         },
         "The same, in units of 4 million operations")
      ->check(CLI::NonNegativeNumber);
  app.add_flag("--no-shrink", options.keep_whole, "Only name the seeds that disagree");
  app.add_flag("--first", options.stop_at_first, "Stop at the first disagreement");
  app.add_flag("--print", options.print, "Only print the program of --seed");
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? 0 : 2;
  }
  if (options.print) {
    fmt::print("{}", render(families_for(options).front().generate(options.seed)));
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
