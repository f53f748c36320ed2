#include "checker/engines/states/states_engine.hpp"

#include <new>

#include "checker/engines/states/attempt.hpp"

namespace aqs::check {
namespace {

constexpr std::string_view kTooMuchWork = "it needs more work than it was allowed";
constexpr std::size_t kCostlyEdges = 400'000;
constexpr std::size_t kStatesBeforeAutomaton = 400'000;
constexpr double kLargestCollisionChance = 1e-6;

/// Scripts rely on the words holding "RC11" exactly when the verdict does so.
std::string model_in_words(const Program& program, MemoryModel model,
                           const SearchResult& findings) {
  if (program.settings().races_are_legal) return "sequential consistency";
  const bool decided = findings.verdict != Verdict::inconclusive;
  if (model == MemoryModel::rc11) return decided ? "RC11" : "weak memory";
  return decided && !findings.weak_race ? "sequential consistency, and so RC11"
                                        : "sequential consistency";
}

/// Runs `search`, which fills `findings`, and completes them however it ends.
template <class Search>
void conduct(SearchResult& findings, const Program& program, const SearchOptions& options,
             Budget& budget, Search search) {
  try {
    search();
  } catch (const states::CutShort& cut) {
    findings.stop_reason = cut.what();
  } catch (const states::TooManyStates&) {
    findings.stop_reason = kTooMuchWork;
  } catch (const std::bad_alloc&) {
    findings.stop_reason = "the system refused more memory";
  }
  if (findings.verdict == Verdict::violated) findings.stop_reason.clear();
  if (findings.verdict == Verdict::verified) {
    findings.collision_chance = states::StateSet::collision_chance(findings.explored);
    if (findings.collision_chance > kLargestCollisionChance) {
      findings.verdict = Verdict::inconclusive;
      findings.stop_reason = "with so many states, a hash collision may have hidden one";
    }
  }
  findings.memory_model = model_in_words(program, memory_model_of(program, options), findings);
  budget.check(findings.explored);
  findings.peak_bytes = budget.peak_bytes();
}

}  // namespace

SearchResult search_states(Program& program, const SearchOptions& options,
                           const StatesTuning& tuning) {
  using Aim = states::Attempt::Aim;
  if (program.threads().size() > kMaxThreads) throw Refused("the program has too many threads");
  Budget budget(options);
  SearchResult findings;
  states::CellSet racy;
  if (tuning.all_cells_racy) racy = {~std::uint64_t{0}, ~std::uint32_t{0}};
  const auto attempt = [&](Aim aim) {
    states::Compilation compilation(program);
    states::Attempt search(compilation, options, tuning, budget, aim, racy);
    search.run(findings);
    racy = search.racy();
    return search.went_deep();
  };
  conduct(findings, program, options, budget, [&] {
    // Which violation the workers meet first is chance, and the way there is long.
    if (attempt(Aim::verdict) && findings.verdict != Verdict::verified) {
      const SearchResult first = findings;
      attempt(Aim::trace);
      if (findings.verdict != Verdict::violated) {
        findings = first;
        findings.stop_reason = "internal error: a violation did not recur";
      }
    }
  });
  return findings;
}

StatesSession::StatesSession(Program& program)
    : compilation_(std::make_unique<states::Compilation>(program)) {}

StatesSession::~StatesSession() = default;

StatesSession::Findings StatesSession::search(const SearchOptions& options,
                                              std::uint64_t most_work) {
  // The automaton pays for itself over many searches, and most of it is there from the last.
  // But that of a Java collection has every index with every element, and may never pay.
  const bool is_doubtful = compilation_->program.settings().races_are_legal &&
                           (!compilation_->merged || compilation_->merged_edges > kCostlyEdges);
  const StatesTuning tuning{.warm_up_walks = 60,
                            .first_look_states = 1'000,
                            .small_search_states = is_doubtful ? kStatesBeforeAutomaton : 0,
                            .most_work = most_work};
  Budget budget(options);
  states::Attempt attempt(*compilation_, options, tuning, budget, states::Attempt::Aim::verdict);
  Findings found;
  conduct(found.result, compilation_->program, options, budget, [&] { attempt.run(found.result); });
  found.is_too_large = found.result.stop_reason == kTooMuchWork;
  found.work = attempt.work();
  found.search_work = attempt.last_pass_work();
  using Way = states::TakenBlocks::Way;
  for (std::uint32_t set = 0; const Way way : attempt.taken_blocks().ways) {
    const std::vector<BlockId>& blocks = compilation_->compiler.blocks(set++);
    if (way != Way::never) found.reached.insert(blocks.begin(), blocks.end());
    if (way == Way::under_contention) found.contended.insert(blocks.begin(), blocks.end());
  }
  return found;
}

}  // namespace aqs::check
