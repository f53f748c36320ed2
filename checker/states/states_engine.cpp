// The engine compiles the threads to an automaton (compiler.hpp), minimises it (minimize.hpp), and
// searches the product (parallel_search.hpp). A search that meets a step that the automaton lacks
// proves nothing: the step is added and it starts again.

#include "checker/states/states_engine.hpp"

#include <new>

#include "checker/search/budget.hpp"
#include "checker/states/cluster.hpp"
#include "checker/states/compiler.hpp"
#include "checker/states/footprints.hpp"
#include "checker/states/minimize.hpp"
#include "checker/states/parallel_search.hpp"
#include "checker/states/short_path.hpp"
#include "checker/states/warm_up.hpp"

namespace aqs::check {
namespace states {
namespace {

/// After this many passes that met traps, the program's values are too many to foresee.
constexpr int kMostPasses = 40;
constexpr int kMostPassesWithoutClosure = 6;
constexpr double kLargestCollisionChance = 1e-6;

/// A new cell or register moved everything in the states that a search holds.
struct LayoutChanged {};

/// One search of a program, from nothing. With one worker it is deterministic.
class Attempt {
 public:
  Attempt(Program& program, const SearchOptions& options, const StatesTuning& tuning,
          Budget& budget, bool alone)
      : options_(options),
        tuning_(tuning),
        budget_(budget),
        alone_(alone),
        compiler_(program, options.coverage) {}

  void run(Findings& findings) {
    try {
      warm_up(compiler_, tuning_.warm_up_walks, poll_);
      if (!search_in_passes()) search_while_compiling();
      if (!schedule_ && !seen_by_rank_) compiler_.confirm_isolation(poll_);
    } catch (const ReachedRefusal& refusal) {
      throw Refused(compiler_.remark(refusal.detail).text);
    } catch (...) {
      findings.explored = pass_.states;
      throw;
    }
    findings.explored = pass_.states;
    if (seen_by_rank_) return;
    findings.verdict = schedule_ ? Verdict::violated : Verdict::verified;
    if (schedule_) findings.schedule = *schedule_;
    findings.ranks = pass_.shares;
    findings.outcomes = outcomes_;
    findings.coverage = coverage_;
  }

  /// Whether the result took more than a first look, which is the same on any number of workers.
  [[nodiscard]] bool went_deep() const { return went_deep_; }

 private:
  /// Searches a finished automaton, adding what it lacked between passes. False if it gives up.
  bool search_in_passes() {
    if (!options_.reductions && !on_cluster()) return false;
    for (int passes = 0, unclosed = 0; passes < kMostPasses; ++passes) {
      if (!compiler_.speculate(poll_) && ++unclosed > kMostPassesWithoutClosure) break;
      Minimized merged =
          options_.reductions ? minimize(compiler_.automaton()) : unmerged(compiler_.automaton());
      if (options_.reductions) find_footprints(merged.automaton);
      if (getenv("AQS_DEBUG"))
        fprintf(stderr,
                "%.3f pass %d unclosed %d raw %zu merged %zu regs %zu/%zu statics %zu fields %zu; "
                "last %lu states %zu traps\n",
                budget_.seconds(), passes, unclosed, merged.class_of.size(),
                merged.automaton.instructions.size(), merged.automaton.layout.registers,
                compiler_.automaton().layout.registers, merged.automaton.layout.statics,
                merged.automaton.layout.fields, pass_.states, pass_.traps.size());
      search(merged.automaton, {});
      if (schedule_ || seen_by_rank_ || pass_.traps.empty()) return true;
      for (Control control = 0; control < merged.class_of.size(); ++control) {
        const Control merged_control = merged.class_of[control];
        for (auto trap = pass_.traps.lower_bound({merged_control, 0});
             trap != pass_.traps.end() && trap->control == merged_control; ++trap) {
          compiler_.add({control, trap->label});
        }
      }
    }
    return false;
  }

  /// Searches the compiler's own automaton as it grows. That rules out every reduction.
  void search_while_compiling() {
    for (;;) {
      const Layout layout = compiler_.automaton().layout;
      try {
        search(compiler_.automaton(), [&](Trap trap) {
          compiler_.add(trap);
          if (compiler_.automaton().layout != layout) throw LayoutChanged{};
        });
        return;
      } catch (const LayoutChanged&) {  // NOLINT(bugprone-empty-catch): start again.
      }
    }
  }

  void search(const Automaton& automaton, const std::function<void(Trap)>& add_edge) {
    pass_ = {};
    ShortPathOptions shortest{
        .most_states = alone_ ? tuning_.shortening_states : tuning_.first_look_states,
        .poll = poll_};
    shortest.resolve = [&](Trap trap) {
      if (add_edge) {
        add_edge(trap);
      } else {
        pass_.traps.insert(trap);
      }
      return static_cast<bool>(add_edge);
    };
    if (const ShortPath early = find_short_path(automaton, shortest); early.path) {
      pass_.states = early.states;
      schedule_ = schedule_of(automaton, *early.path);
      return;
    }
    if (!pass_.traps.empty()) return;
    went_deep_ = true;

    const bool records =
        options_.coverage ||
        std::ranges::count(automaton.instructions, Verb::outcome, &Instruction::verb) != 0;
    if (on_cluster() && !add_edge && !records) {
      seen_by_rank_ =
          current_cluster()->search(automaton, budget_, pass_) == Cluster::Report::violated;
      return;
    }
    const unsigned workers = alone_ ? 1 : worker_count(options_);
    search_in_parallel(automaton, {workers, records || add_edge != nullptr, add_edge}, budget_,
                       pass_);
    if (pass_.violation) {
      const Path& path = *pass_.violation;
      schedule_ = schedule_of(
          automaton, alone_ && !path.cycle.empty() ? shortened(automaton, path, shortest) : path);
    }
    if (schedule_ || pass_.traps.empty()) read_taken_edges(automaton);
  }

  /// A shorter way into a livelock, if there is one.
  static Path shortened(const Automaton& automaton, const Path& path, ShortPathOptions options) {
    options.goal = destination_of(automaton, path.choices);
    try {
      ShortPath shorter = find_short_path(automaton, options);
      if (shorter.reached_goal) shorter.path->cycle = path.cycle;
      return shorter.path.value_or(path);
    } catch (const CutShort&) {
      return path;
    }
  }

  void read_taken_edges(const Automaton& automaton) {
    pass_.taken_edges.resize(automaton.edges.size());
    for (const Instruction& it : automaton.instructions) {
      if (it.detail == 0 || it.verb == Verb::spawn) continue;
      const Remark& remark = compiler_.remark(it.detail);
      for (std::uint32_t edge = it.first_edge; edge < it.first_edge + it.edge_count; ++edge) {
        if (!pass_.taken_edges[edge]) continue;
        if (it.verb == Verb::outcome) {
          outcomes_.insert(remark.text);
          continue;
        }
        using enum ReachedAccess::Outcome;
        const bool did_swap = automaton.edges[edge].label == kSwapped;
        coverage_.insert({remark.text, static_cast<int>(remark.line),
                          static_cast<int>(remark.column),
                          it.verb != Verb::compare_exchange ? performed
                          : did_swap                        ? swapped
                                                            : failed});
      }
    }
  }

  [[nodiscard]] bool on_cluster() const { return !alone_ && current_cluster() != nullptr; }

  const SearchOptions& options_;
  const StatesTuning& tuning_;
  Budget& budget_;
  bool alone_;
  Compiler compiler_;
  Pass pass_;
  std::function<void()> poll_ = [this] { spend(budget_, pass_.states); };
  bool seen_by_rank_ = false;  // Ranks keep no paths.
  bool went_deep_ = false;
  std::optional<Schedule> schedule_;
  std::set<std::string> outcomes_;
  std::set<ReachedAccess> coverage_;
};

}  // namespace
}  // namespace states

Findings search_states(Program& program, const SearchOptions& options, const StatesTuning& tuning) {
  if (program.threads().size() > kMaxThreads) throw Refused("the program has too many threads");
  Budget budget(options);
  Findings findings{.memory_model = "sequential consistency"};
  const auto attempt = [&](bool alone) {
    states::Attempt search(program, options, tuning, budget, alone);
    search.run(findings);
    return search.went_deep();
  };
  try {
    // Which violation the workers meet first is chance, and the way there is long. A second
    // attempt,
    // on one worker and with a far longer first look, picks the one to show.
    if (attempt(false) && findings.verdict != Verdict::verified) {
      const Findings first = findings;
      attempt(true);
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
    if (findings.collision_chance > states::kLargestCollisionChance) {
      findings.verdict = Verdict::inconclusive;
      findings.stop_reason = "with so many states, a hash collision may have hidden one";
    }
  }
  budget.check(findings.explored);
  findings.peak_bytes = budget.peak_bytes();
  return findings;
}

}  // namespace aqs::check
