#include "checker/engines/states/attempt.hpp"

#include <algorithm>
#include <utility>

#include "checker/engines/states/compile/warm_up.hpp"
#include "checker/engines/states/harmless_races.hpp"
#include "checker/engines/states/reduce/footprints.hpp"
#include "checker/engines/states/reduce/minimize.hpp"
#include "checker/engines/states/search/cluster.hpp"
#include "checker/engines/states/search/sampling.hpp"
#include "checker/engines/states/search/short_path.hpp"

namespace aqs::check::states {
namespace {

/// After this many passes that met missing edges, the program's values are too many to foresee.
constexpr int kMostPasses = 40;
constexpr int kMostPassesWithoutClosure = 8;
/// An automaton with more edges takes longer to build than a small program does to search.
constexpr std::size_t kFewEdges = 25'000;
constexpr std::size_t kManyEdges = 1'000'000;

/// How long these take, where a state under sequential consistency takes 1.
constexpr std::uint64_t kWorkOfEdge = 4;
constexpr std::uint64_t kWorkOfWeakState = 8;

/// A new cell or register moved everything in the states that a search holds, or a new kind of
/// access needs history that they have dropped.
struct LayoutChanged {};

/// A shorter way into the livelock that `path` shows, if there is one.
Path shortened(const Automaton& automaton, const Path& path, ShortPathOptions options) {
  options.goal = destination_of(automaton, path.choices);
  try {
    ShortPath shorter = find_short_path(automaton, options);
    if (shorter.reached_goal) shorter.path->cycle = path.cycle;
    return shorter.path.value_or(path);
  } catch (const CutShort&) {
    return path;
  }
}

ReachedAccess::Outcome outcome_of(const Instruction& instruction, const Edge& edge) {
  if (instruction.opcode != Opcode::compare_exchange) return ReachedAccess::Outcome::performed;
  return edge.label == kSwapped ? ReachedAccess::Outcome::swapped : ReachedAccess::Outcome::failed;
}

}  // namespace

Attempt::Attempt(Compilation& compilation, const SearchOptions& options, const StatesTuning& tuning,
                 Budget& budget, Aim aim, CellSet racy)
    : options_(options),
      tuning_(tuning),
      budget_(budget),
      aim_(aim),
      model_(memory_model_of(compilation.program, options)),
      found_racy_(racy),
      workers_(aim == Aim::trace ? 1 : worker_count(options)),
      compilation_(compilation) {
  if (Referee* referee = compilation.program.referee()) rulings_.emplace(*referee);
  if (tuning.orders_births) compiler_.order_births();
  compiler_.start_over(rulings_ ? &*rulings_ : nullptr);
}

std::uint64_t Attempt::work() const {
  return search_work_ + kWorkOfEdge * (compiler_.edge_count() - first_edge_count_);
}

std::uint64_t Attempt::last_pass_work() const { return work_of_state() * pass_.states; }

std::uint64_t Attempt::work_of_state() const { return racy().empty() ? 1 : kWorkOfWeakState; }

void Attempt::run(SearchResult& findings) {
  try {
    warm_up(compiler_, tuning_.warm_up_walks, poll_);
    do {
      compiler_.add_racy(std::exchange(found_racy_, {}));
      search_once();
    } while (!violated() && model_ == MemoryModel::rc11 && !found_racy_.empty());
    if (!violated() && pass_.doubts.capped_steps != 0) throw HistoryTooLong();
    if (!violated()) confirm_automaton(Compiler::Reached::no_violation);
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
  if (schedule_) findings.deferred_refusal = deferred_refusal();
  if (!schedule_) findings.weak_race = weak_race_;
  findings.racing_fields = racing_fields_;
  findings.ranks = pass_.shares;
  findings.outcomes = outcomes_;
  findings.coverage = coverage_;
}

void Attempt::confirm_automaton(Compiler::Reached reached) {
  compiler_.confirm_isolation(reached, poll_);
  compiler_.confirm_any_addresses(poll_);
}

std::string Attempt::deferred_refusal() {
  try {
    confirm_automaton(Compiler::Reached::any_step);
  } catch (const Refused& refusal) {
    return refusal.what();
  } catch (const CutShort&) {  // NOLINT(bugprone-empty-catch): the violation may still be real.
  }
  return "";
}

void Attempt::search_once() {
  const bool in_passes = options_.reductions || on_cluster();
  if (!in_passes || (!search_if_small() && !sample_if_java() && !search_in_passes())) {
    search_while_compiling({.workers = workers_});
  }
}

/// Where the automaton is large, tries without it. False unless that settles the matter.
bool Attempt::search_if_small() {
  if (tuning_.small_search_states == 0 || compiler_.speculate(kFewEdges, poll_)) return false;
  try {
    search_while_compiling({.workers = 1, .most_states = tuning_.small_search_states});
    return violated() || pass_.doubts.capped_steps == 0;
  } catch (const TooManyStates&) {
    return false;
  } catch (const HistoryTooLong&) {
    return false;  // With reductions, it is known who will never use a cell again.
  }
}

/// The JDK's executors take hundreds of steps, and their automaton takes seconds to finish.
bool Attempt::sample_if_java() {
  const Automaton& automaton = compiler_.automaton();
  if (!automaton.must_end || compiler_.speculate(kFewEdges, poll_)) return false;
  for (;;) {
    const auto add_edge = [&, layout = automaton.layout](MissingEdge missing) {
      compiler_.add(missing);
      if (automaton.layout != layout) throw LayoutChanged{};
    };
    try {
      const std::optional<Path> path = sample_schedules(automaton, add_edge, poll_);
      if (path) schedule_ = schedule_of(automaton, *path);
      went_deep_ = !path;
      return path.has_value();
    } catch (const LayoutChanged&) {  // NOLINT(bugprone-empty-catch): start again.
    }
  }
}

/// Searches a finished automaton, adding what it lacked between passes. False if it gives up.
bool Attempt::search_in_passes() {
  const auto metered_poll = [&] {
    poll_();
    if (work() > tuning_.most_work) throw TooManyStates();
  };
  for (int passes = 0, unclosed = 0; passes < kMostPasses; ++passes) {
    if (!compiler_.speculate(kManyEdges, metered_poll) && ++unclosed > kMostPassesWithoutClosure)
      break;
    const Minimized& merged = merged_automaton();
    search(merged.automaton, {.workers = workers_});
    if (violated() || pass_.missing_edges.empty()) return true;
    for (LocalStateId local_state = 0; local_state < merged.class_of.size(); ++local_state) {
      const LocalStateId merged_state = merged.class_of[local_state];
      for (auto missing = pass_.missing_edges.lower_bound({merged_state, 0});
           missing != pass_.missing_edges.end() && missing->local_state == merged_state;
           ++missing) {
        compiler_.add({local_state, missing->label});
      }
    }
  }
  return false;
}

const Minimized& Attempt::merged_automaton() {
  const Automaton& automaton = compiler_.automaton();
  std::optional<Minimized>& merged = compilation_.merged;
  if (!merged || compilation_.merged_edges != compiler_.edge_count() ||
      merged->automaton.racy != automaton.racy) {
    merged.reset();
    const Sites sites = options_.coverage ? Sites::all : Sites::of_weak_cells;
    merged = options_.reductions ? minimize(automaton, sites, poll_) : unmerged(automaton);
    if (options_.reductions) find_footprints(merged->automaton);
    compilation_.merged_edges = compiler_.edge_count();
    search_work_ += compiler_.edge_count();
  }
  merged->automaton.rulings = automaton.rulings;
  return *merged;
}

/// Searches the compiler's own automaton as it grows. That rules out every reduction.
void Attempt::search_while_compiling(PassOptions options) {
  const Automaton& automaton = compiler_.automaton();
  StateLayout layout;
  Usage usage;
  options.add_edge = [&](MissingEdge missing) {
    compiler_.add(missing);
    if (automaton.layout != layout || (!automaton.racy.empty() && automaton.usage != usage)) {
      throw LayoutChanged{};
    }
  };
  for (;;) {
    layout = automaton.layout;
    usage = automaton.usage;
    try {
      return search(automaton, options);
    } catch (const LayoutChanged&) {  // NOLINT(bugprone-empty-catch): start again.
    }
  }
}

void Attempt::search(const Automaton& automaton, PassOptions options) {
  const std::uint64_t left = tuning_.most_work - std::min(tuning_.most_work, work());
  options.most_states = std::min(options.most_states, left / work_of_state());
  pass_ = {};
  try {
    search_unmetered(automaton, std::move(options));
  } catch (...) {
    search_work_ += last_pass_work();
    throw;
  }
  search_work_ += last_pass_work();
}

void Attempt::search_unmetered(const Automaton& automaton, PassOptions options) {
  const std::size_t look =
      aim_ == Aim::trace ? tuning_.shortening_states : tuning_.first_look_states;
  ShortPathOptions shortest{.most_states = std::min(look, options.most_states), .poll = poll_};
  shortest.resolve = [&](MissingEdge missing) {
    if (options.add_edge) {
      options.add_edge(missing);
    } else {
      pass_.missing_edges.insert(missing);
    }
    return static_cast<bool>(options.add_edge);
  };
  if (const ShortPath early = find_short_path(automaton, shortest); early.path) {
    pass_.states = early.states;
    schedule_ = schedule_of(automaton, *early.path);
    return;
  }
  if (!pass_.missing_edges.empty()) return;

  went_deep_ = true;
  options.record_edges =
      options_.coverage || options.add_edge ||
      std::ranges::count(automaton.instructions, Opcode::outcome, &Instruction::opcode) != 0;
  if (on_cluster() && !options.record_edges) {
    seen_by_rank_ =
        current_cluster()->search(automaton, budget_, pass_) == Cluster::Report::violated;
    if (pass_.missing_edges.empty()) read_doubts(automaton);
    return;
  }
  search_in_parallel(automaton, options, budget_, pass_);
  if (const std::optional<Path>& path = pass_.violation) {
    const bool shortens = aim_ == Aim::trace && !path->cycle.empty();
    schedule_ = schedule_of(automaton, shortens ? shortened(automaton, *path, shortest) : *path);
  } else if (pass_.missing_edges.empty()) {
    read_taken_edges(automaton);
    read_doubts(automaton);
  }
}

void Attempt::read_doubts(const Automaton& automaton) {
  weak_race_.reset();
  if (automaton.races_are_legal) {
    for (const WeakRace& race : pass_.doubts.races) {
      const CellType& cell = *compiler_.remark(automaton.instructions[race.access].detail).cell;
      racing_fields_.insert(std::string(cell.declarer) + cell.name);
    }
    return;
  }
  for (const WeakRace& race : without_harmless(pass_.doubts.races, automaton, compiler_)) {
    const Instruction& access = automaton.instructions[race.access];
    found_racy_.add(CellSet::of(access));
    const auto line_of = [&](const Instruction& it) {
      const Remark& site = compiler_.remark(it.detail);
      return std::pair(site.text, site.line);
    };
    RacingLines lines{line_of(access), line_of(automaton.instructions[race.write])};
    std::ranges::sort(lines);
    weak_race_ = std::min(lines, weak_race_.value_or(lines));
  }
}

void Attempt::read_taken_edges(const Automaton& automaton) {
  pass_.taken_edges.resize(automaton.edges.size());
  for (const Instruction& it : automaton.instructions) {
    if (it.opcode != Opcode::outcome && !(options_.coverage && it.is_access())) continue;
    const Remark& remark = compiler_.remark(it.detail);
    for (std::uint32_t edge = it.first_edge; edge < it.first_edge + it.edge_count; ++edge) {
      if (!pass_.taken_edges[edge]) continue;
      if (it.opcode == Opcode::outcome) {
        outcomes_.insert(remark.text);
      } else {
        coverage_.insert({remark.text, static_cast<int>(remark.line),
                          static_cast<int>(remark.column), outcome_of(it, automaton.edges[edge])});
      }
    }
  }
}

bool Attempt::on_cluster() const {
  return aim_ == Aim::verdict && !rulings_ && !compiler_.automaton().races_are_legal &&
         current_cluster() != nullptr;
}

}  // namespace aqs::check::states
