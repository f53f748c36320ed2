#include "checker/rc11/axioms.hpp"

#include <vector>

namespace aqs::check::rc11 {

// The relations have the paper's names.
Judgement judge(const Graph& graph) {
  using Type = Event::Type;
  using Index = std::size_t;
  const std::vector<Event>& events = graph.events;
  const auto pairs = [&](auto holds) { return Relation::of(events.size(), holds); };
  const auto those = [&](auto holds) {
    Relation identity(events.size());
    for (Index index = 0; index < events.size(); ++index) {
      if (holds(events[index])) identity.add(index, index);
    }
    return identity;
  };

  // A write's place in modification order, and a read's store's. The initial value's is 0.
  std::vector<Index> place(events.size());
  for (const auto& [location, writes] : graph.modification_order) {
    for (Index index = 0; index < writes.size(); ++index) place[writes[index]] = index + 1;
  }
  Relation rf(events.size());
  Relation rmw(events.size());
  for (Index index = 0; index < events.size(); ++index) {
    if (events[index].is_update) rmw.add(index - 1, index);
    if (const std::optional<Index> source = events[index].source) {
      rf.add(*source, index);
      place[index] = place[*source];
    }
  }
  const Relation sb =
      pairs([&](Index a, Index b) { return a < b && events[a].thread == events[b].thread; });
  const Relation loc = pairs([&](Index a, Index b) {
    return events[a].location == events[b].location && events[a].location != kNowhere;
  });
  const Relation before_write = loc & pairs([&](Index a, Index b) {
                                  return events[b].type == Type::write && place[a] < place[b];
                                });
  const Relation mo = those([](const Event& it) { return it.type == Type::write; }) * before_write;
  const Relation rb = before_write - mo;
  const Relation eco = (rf | mo | rb).transitive();

  const Relation fence = those([](const Event& it) { return it.type == Type::fence; });
  const Relation atomic = those([](const Event& it) { return it.atomic; });
  const Relation release = those([](const Event& it) { return it.releases; });
  const Relation acquire = those([](const Event& it) { return it.acquires; });
  const Relation rs = atomic * (rf * rmw).transitive().reflexive();
  Relation sw =
      release * (fence * sb).reflexive() * rs * rf * atomic * (sb * fence).reflexive() * acquire;
  for (const auto& [first, second] : graph.synchronised) sw.add(first, second);
  const Relation hb = (sb | sw).transitive();

  if (!(hb * eco.reflexive()).is_irreflexive()) return {"coherence", hb};
  if (!(rmw & (rb * mo)).is_empty()) return {"atomicity", hb};

  const Relation sc = those([](const Event& it) { return it.seq_cst; });
  const Relation sc_fence = sc & fence;
  const Relation scb = sb | (sb - loc) * hb * (sb - loc) | (hb & loc) | mo | rb;
  const Relation psc_base = (sc | sc_fence * hb) * scb * (sc | hb * sc_fence);
  const Relation psc_fences = sc_fence * (hb | hb * eco * hb) * sc_fence;
  if (!(psc_base | psc_fences).transitive().is_irreflexive()) return {"a single seq_cst order", hb};
  return {std::nullopt, hb};
}

}  // namespace aqs::check::rc11
