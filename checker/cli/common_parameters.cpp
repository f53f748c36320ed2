#include "checker/cli/common_parameters.hpp"

#include <fmt/format.h>

#include <limits>
#include <utility>

#include "checker/cli/console.hpp"
#include "checker/cli/option_values.hpp"
#include "reports/results/names.hpp"

namespace aqs::check {
namespace {

constexpr std::uint64_t kMostJobs = 1024;
constexpr std::uint64_t kHighestBound = 1'000'000;
constexpr std::uint64_t kAnyCount = std::numeric_limits<std::uint64_t>::max();

template <class Number>
Parameter count_parameter(std::string name, std::string help, Number& target, std::uint64_t least,
                          std::uint64_t most) {
  return {std::move(name), "N", std::move(help), [&target, least, most](const std::string& text) {
            target = static_cast<Number>(parse_count(text, least, most));
          }};
}

void warn_unless(bool used, std::string_view option, std::string_view search) {
  if (used) return;
  console::print_error(
      fmt::format("aqs-check: warning: {} has no effect without --search {}\n", option, search));
}

}  // namespace

Parameter flag_parameter(std::string name, std::string help, bool& target, bool value) {
  return {std::move(name), "", std::move(help),
          [&target, value](const std::string&) { target = value; }};
}

Parameter text_parameter(std::string name, std::string value, std::string help,
                         std::string& target) {
  return {std::move(name), std::move(value), std::move(help),
          [&target](const std::string& text) { target = text; }};
}

Parameter list_parameter(std::string name, std::string value, std::string help,
                         std::vector<std::string>& target) {
  return {.name = std::move(name),
          .value = std::move(value),
          .help = std::move(help),
          .take = [&target](const std::string& text) { target.push_back(text); },
          .repeats = true};
}

Parameter required(Parameter parameter) {
  parameter.required = true;
  return parameter;
}

Parameter shard_parameter(Shard& shard) {
  return {"--shard", "I/N", "Take the I-th of N parts of the list, from 1",
          [&shard](const std::string& text) { shard = parse_shard(text); }};
}

Parameter with_parameter(std::vector<std::string>& headers) {
  return list_parameter("--with", "INPUT", "A header, or Java code, that has the custom classes",
                        headers);
}

Parameters compiler_parameters(CompilerOptions& compiler) {
  return {
      list_parameter("-I", "FOLDER", "Look here for a header's includes", compiler.include_folders),
      list_parameter("-D", "NAME[=VALUE]", "Define a macro for a header", compiler.definitions),
      text_parameter("--classpath", "PATH", "Further Java classes, as for java -cp",
                     compiler.java.class_path),
      text_parameter("--java-home", "FOLDER", "The JDK (default: JAVA_HOME, or that of java)",
                     compiler.java.java_home),
      {"--queue",
       "QUEUE",
       "Under Java's hooks: jdk (default), or core for that of aqs",
       [&compiler](const std::string& text) {
         compiler.java.queue = static_cast<JavaQueue>(parse_choice(text, kJavaQueueNames));
       },
       {kJavaQueueNames.begin(), kJavaQueueNames.end()}}};
}

Parameters client_parameters(ClientChoices& clients, unsigned& depth) {
  return {
      {.name = "--new",
       .value = "ARGS",
       .help = "Constructor arguments, such as 2,true (default: small values)",
       .take =
           [&](const std::string& text) { clients.constructions.push_back(parse_arguments(text)); },
       .repeats = true},
      list_parameter("--method", "NAME", "Call only the methods that are named so",
                     clients.methods),
      list_parameter("--skip", "NAME", "Leave this method out", clients.skipped),
      {.name = "--pair",
       .value = "TAKE:GIVE",
       .help = "Only a thread with an unmatched TAKE calls GIVE",
       .take = [&](const std::string& text) { clients.pairs.push_back(parse_pair(text)); },
       .repeats = true},
      count_parameter("--depth",
                      fmt::format("Each step explores 3 times as much (default {})", kDefaultDepth),
                      depth, 0, kGreatestDepth)};
}

Parameters output_parameters(OutputOptions& output) {
  return {
      text_parameter("--json", "FILE", "Write the results as JSON; - is standard output",
                     output.json),
      text_parameter("--junit", "FILE", "Write JUnit XML", output.junit),
      text_parameter("--sarif", "FILE", "Write SARIF 2.1.0", output.sarif),
      text_parameter("--html", "FILE", "Write a page that steps through each trace", output.html),
      text_parameter("--save-trace", "FILE", "Save the failing schedule; a FOLDER/ gets every one",
                     output.save_trace),
      flag_parameter("--verbose", "Show the details of expected results too", output.verbose),
  };
}

Parameters search_parameters(std::optional<Engine>& engine, SearchOptions& search) {
  const SearchOptions defaults;
  return {
      {"--engine",
       "ENGINE",
       "states remembers states; relacy runs on Relacy's model of C++",
       [&engine](const std::string& text) { engine = parse_engine(text); },
       {name_of(Engine::states), name_of(Engine::relacy)}},
      {"--memory-model",
       "MODEL",
       "For states: sc, or rc11 (default for audits, and if a scenario names an order)",
       [&search](const std::string& text) {
         search.memory_model = static_cast<MemoryModel>(parse_choice(text, kMemoryModelNames));
       },
       {kMemoryModelNames.begin(), kMemoryModelNames.end()}},
      {"--search",
       "SEARCH",
       "For relacy: dpor (default), full, bounded or random",
       [&](const std::string& text) {
         search.search = static_cast<RelacySearch>(parse_choice(text, kSearchNames));
         search.engine = Engine::relacy;
       },
       {kSearchNames.begin(), kSearchNames.end()}},
      count_parameter("--bound",
                      fmt::format("Preemptions in a bounded search (default {})", defaults.bound),
                      search.bound, 0, kHighestBound),
      count_parameter("--runs",
                      fmt::format("Executions of a random search (default {})", defaults.runs),
                      search.runs, 1, kAnyCount),
      count_parameter("--seed", fmt::format("Seed of a random search (default {})", defaults.seed),
                      search.seed, 0, kAnyCount),
      flag_parameter("--relacy-history", "Show Relacy's own account of a violation too",
                     search.relacy_history),
      flag_parameter("--no-reductions", "Use no symmetry or other reduction", search.reductions,
                     false),
      count_parameter("--jobs", "Workers (default: one for each core that may be used)",
                      search.jobs, 1, kMostJobs),
      {"--time-limit", "TIME", "For each search, such as 90s; then it is inconclusive",
       [&search](const std::string& text) { search.time_limit = parse_duration(text); }},
      {"--memory-limit", "SIZE", "Such as 4G (default: 3/4 of the machine's or cgroup's)",
       [&search](const std::string& text) { search.memory_limit = parse_size(text); }},
  };
}

void settle_search(std::optional<Engine>& engine, SearchOptions& search) {
  if (search.engine == Engine::relacy || search.relacy_history) {
    if (engine == Engine::states) {
      throw UsageError(fmt::format("{} needs --engine relacy, not --engine states",
                                   search.relacy_history ? "--relacy-history" : "--search"));
    }
    engine = Engine::relacy;
  }
  search.engine = engine.value_or(Engine::states);

  if (engine == Engine::relacy && search.memory_model) {
    console::print_error("aqs-check: warning: --memory-model has no effect with --engine relacy\n");
  }

  const SearchOptions defaults;
  const bool random = search.search == RelacySearch::random;
  warn_unless(search.search == RelacySearch::bounded || search.bound == defaults.bound, "--bound",
              "bounded");
  warn_unless(random || search.runs == defaults.runs, "--runs", "random");
  warn_unless(random || search.seed == defaults.seed, "--seed", "random");
}

}  // namespace aqs::check
