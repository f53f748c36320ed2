#include "checker/engines/states/harmless_races.hpp"

#include <algorithm>
#include <vector>

#include "checker/engines/states/compile/lookalikes.hpp"
#include "checker/engines/states/reduce/footprints.hpp"

namespace aqs::check::states {
namespace {

constexpr int kMostRounds = 64;

std::size_t count_edges(const Automaton& automaton) {
  std::size_t count = 0;
  for (const Instruction& it : automaton.instructions) count += it.edge_count;
  return count;
}

bool is_harmless(const WeakRace& race, const Automaton& automaton, Compiler& compiler) {
  const Instruction access = automaton.instructions[race.access];
  const auto are_alike = [&](ValueId first, ValueId second) {
    const bool is_merged = !automaton.footprints.empty();
    return is_merged ? goes_one_way(automaton, access, first, second)
                     : goes_on_alike(compiler, race.access, first, second);
  };
  if (race.before != kDead) return are_alike(race.before, race.after);

  // The order of stores that nothing reads matters only as a part of the seq_cst order.
  const Usage& usage = automaton.usage;
  if (!usage.read.meets(CellSet::of(access))) {
    return automaton.racy.empty() ||
           (!usage.seq_cst_fences &&
            (usage.intents_on(CellSet::of(access)) & writing(Strength::seq_cst)) == 0);
  }

  // Additions commute, as to a counter of statistics. The other is judged as a race of its own.
  if (!automaton.racy.empty() || !access.adds || !automaton.instructions[race.write].adds) {
    return false;
  }
  const std::span<const Edge> known = automaton.edges_of(access);
  const std::vector<Edge> edges(known.begin(), known.end());
  return std::ranges::all_of(
      edges, [&](const Edge& edge) { return are_alike(edges.front().label, edge.label); });
}

}  // namespace

std::set<WeakRace> without_harmless(const std::set<WeakRace>& races, const Automaton& automaton,
                                    Compiler& compiler) {
  // Judging one race can add edges on which the two sides of another part ways.
  const Automaton& latest = automaton.footprints.empty() ? compiler.automaton() : automaton;
  for (int round = 0; round < kMostRounds; ++round) {
    const std::size_t edges = count_edges(latest);
    std::set<WeakRace> harmful = races;
    std::erase_if(harmful,
                  [&](const WeakRace& race) { return is_harmless(race, latest, compiler); });
    if (count_edges(latest) == edges) return harmful;
  }
  return races;
}

}  // namespace aqs::check::states
