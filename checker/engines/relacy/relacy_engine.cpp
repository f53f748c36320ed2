#include "checker/engines/relacy/relacy_engine.hpp"

#include <fmt/format.h>

#include "checker/engines/relacy/search/coordinator.hpp"

namespace aqs::check {

SearchResult search_relacy(Program& program, const SearchOptions& options,
                           const RelacyTuning& tuning) {
  if (program.threads().size() > kMaxThreads) {
    throw Refused(fmt::format("a program can have at most {} threads", kMaxThreads));
  }
  if (program.referee() != nullptr) {
    throw Refused("only the states engine can check a scenario with an 'audit' declaration");
  }
  SearchResult findings = relacy::Coordinator(program, options, tuning).run();
  findings.memory_model = "C++ memory orders, as Relacy models them";
  findings.assumptions = {
      "stores take effect in the order in which they run, and a load misses at most two",
      "a seq_cst load misses no seq_cst store that has run",
      "a loop's iteration that leaves the thread and memory as they were is not repeated"};

  if (options.search == RelacySearch::bounded) {
    findings.assumptions.push_back(fmt::format("at most {} preemptions", options.bound));
  } else if (options.search == RelacySearch::random) {
    findings.assumptions.push_back(
        fmt::format("only {} random runs, from seed {}", options.runs, options.seed));
  } else {
    return findings;
  }
  if (findings.verdict == Verdict::verified) findings.verdict = Verdict::passed;
  return findings;
}

}  // namespace aqs::check
