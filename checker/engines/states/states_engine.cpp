#include "checker/engines/states/states_engine.hpp"

#include <new>

#include "checker/engines/states/attempt.hpp"

namespace aqs::check {
namespace {

constexpr double kLargestCollisionChance = 1e-6;

/// Scripts rely on the words holding "RC11" exactly when the verdict does so.
std::string model_in_words(MemoryModel model, const SearchResult& findings) {
  const bool decided = findings.verdict != Verdict::inconclusive;
  if (model == MemoryModel::rc11) return decided ? "RC11" : "weak memory";
  return decided && !findings.weak_race ? "sequential consistency, and so RC11"
                                        : "sequential consistency";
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
    states::Attempt search(program, options, tuning, budget, aim, racy);
    search.run(findings);
    racy = search.racy();
    return search.went_deep();
  };
  try {
    // Which violation the workers meet first is chance, and the way there is long.
    if (attempt(Aim::verdict) && findings.verdict != Verdict::verified) {
      const SearchResult first = findings;
      attempt(Aim::trace);
      if (findings.verdict != Verdict::violated) {
        findings = first;
        findings.stop_reason = "internal error: a violation did not recur";
      }
    }
  } catch (const states::CutShort& cut) {
    findings.stop_reason = cut.what();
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
  findings.memory_model = model_in_words(memory_model_of(program, options), findings);
  budget.check(findings.explored);
  findings.peak_bytes = budget.peak_bytes();
  return findings;
}

}  // namespace aqs::check
