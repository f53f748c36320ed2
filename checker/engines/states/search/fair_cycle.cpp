#include "checker/engines/states/search/fair_cycle.hpp"

#include <deque>
#include <map>
#include <set>
#include <unordered_map>

#include "checker/engines/states/graph.hpp"

namespace aqs::check::states {
namespace {

constexpr std::size_t kVerticesPerPoll = 4096;

struct Arc {
  Vertex to = 0;
  Choice choice;
  bool progress = false;
  Slots moved = 0;
  SlotMap order{};
};

struct Place {
  Slots obliged = 0;
  std::vector<Arc> arcs;
  bool has_way_out = false;
  std::uint8_t laps = 0;
};

using Places = std::vector<Place>;

Places connect(Walker& walker, std::span<const StateView> members,
               const std::function<void()>& poll) {
  std::unordered_map<Fingerprint, Vertex, Fingerprint::Hash> vertex_of;
  for (const StateView member : members)
    vertex_of.emplace(fingerprint_of(member), vertex_of.size());
  Places places;
  for (const StateView member : members) {
    if ((places.size() + 1) % kVerticesPerPoll == 0) poll();
    const Choices choices = walker.stepper.choices(member);
    Place& place = places.emplace_back(Place{.obliged = choices.obliged});
    for (const Choice choice : choices.all()) {
      const Transition step = walker.step(member, choice);
      const auto target = step.fate == Transition::Fate::alive
                              ? vertex_of.find(fingerprint_of(walker.reached()))
                              : vertex_of.end();
      place.has_way_out |= target == vertex_of.end();
      if (target == vertex_of.end()) continue;
      place.laps |= step.laps;
      place.arcs.push_back({target->second, choice, step.progress, step.moved, walker.order()});
    }
  }
  return places;
}

/// The components that remain without the arcs that make progress.
class Stalls {
 public:
  explicit Stalls(const Places& places) {
    Graph graph(places.size());
    for (Vertex from = 0; from < places.size(); ++from) {
      for (const Arc& arc : places[from].arcs) {
        if (!arc.progress) graph[from].push_back(arc.to);
      }
    }
    component_ = components_of(graph);
  }

  [[nodiscard]] Vertex of(Vertex vertex) const { return component_[vertex]; }
  [[nodiscard]] bool keeps(Vertex from, const Arc& arc) const {
    return !arc.progress && component_[from] == component_[arc.to];
  }

 private:
  std::vector<Vertex> component_;
};

/// The arcs of a shortest way from `start` that ends with a `wanted` one. There must be one.
template <class Wanted>
std::vector<const Arc*> shortest_way(const Places& places, Vertex start, Wanted wanted) {
  std::unordered_map<Vertex, std::pair<Vertex, const Arc*>> came_by{{start, {start, nullptr}}};
  for (std::deque<Vertex> queue{start};; queue.pop_front()) {
    const Vertex from = queue.at(0);
    for (const Arc& arc : places[from].arcs) {
      if (wanted(arc)) {
        std::vector<const Arc*> way{&arc};
        for (Vertex at = from; at != start; at = came_by[at].first)
          way.push_back(came_by[at].second);
        return {way.rbegin(), way.rend()};
      }
      if (came_by.try_emplace(arc.to, from, &arc).second) queue.push_back(arc.to);
    }
  }
}

/// Symmetry hides which thread is which, and fairness is about just that. This pairs each state of
/// a stall with each placing of the threads that it can reach. Its sets are of threads, not slots.
Places unfold(const Places& places, const Stalls& stalls, Vertex start,
              const std::function<void()>& poll) {
  std::vector<std::pair<Vertex, SlotMap>> pairs{{start, identity_map()}};
  std::map<std::pair<Vertex, SlotMap>, Vertex> vertex_of{{pairs.front(), 0}};
  Places unfolded;
  while (unfolded.size() < pairs.size()) {
    if ((unfolded.size() + 1) % kVerticesPerPoll == 0) poll();
    const std::pair<Vertex, SlotMap> at = pairs[unfolded.size()];
    const auto threads_in = [&](Slots slots) {
      Slots set = 0;
      for (; slots != 0; slots &= slots - 1) set |= Slots{1} << at.second[std::countr_zero(slots)];
      return set;
    };
    Place& place = unfolded.emplace_back(Place{.obliged = threads_in(places[at.first].obliged)});
    for (const Arc& arc : places[at.first].arcs) {
      if (!stalls.keeps(at.first, arc)) continue;
      const std::pair next(arc.to, reordered(at.second, arc.order));
      const auto [entry, added] = vertex_of.try_emplace(next, pairs.size());
      if (added) pairs.push_back(next);
      place.arcs.push_back(
          {.to = entry->second, .choice = arc.choice, .moved = threads_in(arc.moved)});
    }
  }
  return unfolded;
}

/// A fair tour from vertex 0. An unfolding is strongly connected, since going round a cycle of
/// canonical states often enough undoes its permutation.
std::optional<std::vector<Choice>> fair_tour(const Places& places) {
  Slots servable = 0;
  for (const Place& place : places) {
    servable |= ~place.obliged;
    for (const Arc& arc : place.arcs) servable |= arc.moved;
  }
  if (~servable != 0) return std::nullopt;

  std::vector<Choice> tour;
  Vertex at = 0;
  Slots waiting = places[at].obliged;
  const auto served_by = [&](const Arc& arc) { return arc.moved | ~places[arc.to].obliged; };
  while (waiting != 0 || at != 0) {
    const auto wanted = [&](const Arc& arc) {
      return waiting != 0 ? (served_by(arc) & waiting) != 0 : arc.to == 0;
    };
    for (const Arc* arc : shortest_way(places, at, wanted)) {
      tour.push_back(arc->choice);
      waiting &= ~served_by(*arc);
      at = arc->to;
    }
  }
  return tour;
}

/// A tour of a component that has no way out, if Settings::must_end forbids it.
std::optional<Path> tour_of_dead_end(Places places, Slots restless,
                                     const std::function<void()>& poll) {
  unsigned laps = 0;
  for (Place& place : places) {
    if (place.has_way_out) return std::nullopt;
    laps |= place.laps;
    for (Arc& arc : place.arcs) arc.progress = false;
  }
  const auto goes = [&](Lap lap) { return (laps >> static_cast<unsigned>(lap) & 1U) != 0; };
  if (goes(Lap::halt)) return std::nullopt;
  Places unfolded = unfold(places, Stalls(places), 0, poll);
  Slots movers = 0;
  for (const Place& place : unfolded) {
    for (const Arc& arc : place.arcs) movers |= arc.moved;
  }
  if (goes(Lap::progress) && (restless & ~movers) == 0) return std::nullopt;
  // Each thread that can move does, so that those which do not are the ones that are stuck.
  for (Place& place : unfolded) place.obliged = movers;
  return Path{.cycle = fair_tour(unfolded).value()};
}

/// The vertices in which a thread can run, though their stall has no step from its local state. A
/// fair cycle passes none: such a thread stays able to run, or else a monitor is free for it again
/// and again.
std::vector<bool> starving(const Places& places, const Stalls& stalls,
                           std::span<const StateView> members) {
  const auto steps_of = [&](Vertex vertex, Slots slots) {
    std::vector<std::pair<Vertex, LocalStateId>> steps;
    for (; slots != 0; slots &= slots - 1) {
      const LocalStateId local_state =
          header_of(members[vertex].data(), std::countr_zero(slots)).local_state;
      steps.emplace_back(stalls.of(vertex), local_state);
    }
    return steps;
  };
  std::set<std::pair<Vertex, LocalStateId>> steps_from;
  for (Vertex vertex = 0; vertex < places.size(); ++vertex) {
    for (const Arc& arc : places[vertex].arcs) {
      if (!stalls.keeps(vertex, arc)) continue;
      for (const auto& step : steps_of(vertex, arc.moved)) steps_from.insert(step);
    }
  }
  std::vector<bool> starves(places.size());
  for (Vertex vertex = 0; vertex < places.size(); ++vertex) {
    starves[vertex] =
        std::ranges::any_of(steps_of(vertex, places[vertex].obliged),
                            [&](const auto& step) { return !steps_from.contains(step); });
  }
  return starves;
}

}  // namespace

std::optional<Path> find_fair_cycle(Walker& walker, std::span<const StateView> members,
                                    const std::function<void()>& poll) {
  Places places = connect(walker, members, poll);
  if (walker.automaton().must_end) {
    if (auto tour = tour_of_dead_end(places, walker.stepper.restless(members[0].data()), poll))
      return tour;
  }
  Stalls stalls(places);
  std::vector<bool> starves;
  // Most cycles are one thread waiting for another that stands still, and all go in one round.
  for (bool shrank = true; shrank;) {
    starves = starving(places, stalls, members);
    shrank = false;
    for (Vertex vertex = 0; vertex < places.size(); ++vertex) {
      for (Arc& arc : places[vertex].arcs) {
        if (!starves[vertex] || !stalls.keeps(vertex, arc)) continue;
        arc.progress = shrank = true;
      }
    }
    if (std::ranges::count(starves, false) == 0) return std::nullopt;
    if (shrank) stalls = Stalls(places);
  }

  std::set<Vertex> tried;
  for (Vertex vertex = 0; vertex < places.size(); ++vertex) {
    if (starves[vertex] || !tried.insert(stalls.of(vertex)).second) continue;
    std::optional<std::vector<Choice>> tour = fair_tour(unfold(places, stalls, vertex, poll));
    if (!tour) continue;
    Path path{.cycle = std::move(*tour)};
    if (vertex == 0) return path;
    for (const Arc* arc :
         shortest_way(places, 0, [&](const Arc& step) { return step.to == vertex; })) {
      path.choices.push_back(arc->choice);
    }
    return path;
  }
  return std::nullopt;
}

}  // namespace aqs::check::states
