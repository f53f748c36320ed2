#pragma once

#include <functional>
#include <optional>

#include "checker/engines/common/budget.hpp"
#include "checker/engines/states/compile/compiler.hpp"
#include "checker/engines/states/reduce/minimize.hpp"
#include "checker/engines/states/search/parallel_search.hpp"
#include "checker/engines/states/states_engine.hpp"

namespace aqs::check::states {

/// A program's automaton, which may outlast a search.
struct Compilation {
  explicit Compilation(Program& compiled) : program(compiled), compiler(compiled) {}

  Program& program;
  Compiler compiler;
  std::optional<Minimized> merged;
  std::size_t merged_edges = 0;  ///< How many the compiler had when that was made.
};

/// One search of a program. It compiles the threads to an automaton, minimises that,
/// and searches the product. A pass that meets a step that the automaton lacks proves nothing: the
/// step is added, and another pass begins.
///
/// It begins under sequential consistency, which gives all of RC11's behaviours unless a weak
/// access races. Under RC11 the cell of such a race then counts as racy, and it searches again.
class Attempt {
 public:
  enum class Aim : std::uint8_t {
    verdict,  ///< On all workers.
    trace,    ///< On one, so that it is deterministic, and with a long look for a short path.
  };

  Attempt(Compilation& compilation, const SearchOptions& options, const StatesTuning& tuning,
          Budget& budget, Aim aim, CellSet racy = {});

  /// Leaves the verdict alone if a violation was seen but the way to it is not known.
  /// Throws CutShort or TooManyStates, after setting the count of states.
  void run(SearchResult& findings);

  /// Whether it took more than a first look, which is the same on any number of workers.
  [[nodiscard]] bool went_deep() const { return went_deep_; }
  [[nodiscard]] CellSet racy() const { return compiler_.automaton().racy; }
  /// See StatesTuning::most_work.
  [[nodiscard]] std::uint64_t work() const;
  [[nodiscard]] std::uint64_t last_pass_work() const;
  [[nodiscard]] const TakenBlocks& taken_blocks() const { return pass_.taken_blocks; }

 private:
  /// Throws Refused if the program does something that its automaton leaves out.
  void confirm_automaton(Compiler::Reached reached);
  std::string deferred_refusal();
  void search_once();
  bool search_if_small();
  bool sample_if_java();
  bool search_in_passes();
  const Minimized& merged_automaton();
  void search_while_compiling(PassOptions options);
  void search(const Automaton& automaton, PassOptions options);
  void search_unmetered(const Automaton& automaton, PassOptions options);
  void read_doubts(const Automaton& automaton);
  void read_taken_edges(const Automaton& automaton);
  [[nodiscard]] std::uint64_t work_of_state() const;
  [[nodiscard]] bool on_cluster() const;
  [[nodiscard]] bool violated() const { return schedule_ || seen_by_rank_; }

  const SearchOptions& options_;
  const StatesTuning& tuning_;
  Budget& budget_;
  Aim aim_;
  MemoryModel model_;
  CellSet found_racy_;
  unsigned workers_;
  Compilation& compilation_;
  Compiler& compiler_ = compilation_.compiler;
  std::optional<Rulings> rulings_;
  std::size_t first_edge_count_ = compiler_.edge_count();
  std::uint64_t search_work_ = 0;
  Pass pass_;
  std::function<void()> poll_ = [this] { spend(budget_, pass_.states); };
  bool went_deep_ = false;
  bool seen_by_rank_ = false;  // Ranks keep no paths.
  std::optional<Schedule> schedule_;
  std::optional<RacingLines> weak_race_;
  std::set<std::string> racing_fields_;
  std::set<std::string> outcomes_;
  std::set<ReachedAccess> coverage_;
};

}  // namespace aqs::check::states
