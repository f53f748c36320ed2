#include "checker/engines/states/weak/forget.hpp"

#include <algorithm>

#include "checker/engines/states/weak/outlook.hpp"

namespace aqs::check::states {
namespace {

/// The oldest of a cell's stores that any thread could pick, or else their number.
struct Reach {
  std::size_t to_read = 0;    ///< Without writing.
  std::size_t to_follow = 0;  ///< With a write that goes straight after it.

  void add(std::span<const Store> stores, Intents intents, Strength strength, Marks unmissable) {
    std::size_t position = last_marked(stores, unmissable);
    if ((intents & reading(strength)) != 0) to_read = std::min(to_read, position);
    if ((intents & writing(strength)) == 0) return;
    while (position + 1 < stores.size() && stores[position + 1].is_update) ++position;
    to_follow = std::min(to_follow, position);
  }
};

/// Merges each store into the next if nothing can come between them, and nothing can read the first
/// or tell the two apart. That keeps the history of a spinning `exchange` finite.
void merge_stores(std::span<Store> stores, Reach reach, bool has_seq_cst_fences) {
  for (std::size_t position = 0; position + 1 < stores.size(); ++position) {
    Store& store = stores[position];
    Store& next = stores[position + 1];
    if (store.cell == kNoCell || (!next.is_update && position >= reach.to_follow)) continue;
    const bool are_alike = store.value == next.value && store.released == next.released &&
                           (store.itself | next.itself) == 0 && !has_seq_cst_fences;
    if (position >= reach.to_read && !are_alike) continue;
    next.absorb(store);
    next.marks = store.marks == 0 ? 0 : store.marks | next.marks;
    next.is_update = store.is_update;
    next.awaited_by |= store.awaited_by;
    next.stands_for += store.stands_for;
    store.cell = kNoCell;
  }
}

void subtract(View& view, const View& known) {
  view.seen &= ~known.seen;
  view.records &= ~known.records;
  view.passed_on &= ~known.passed_on;
  view.fences &= ~known.fences;
  view.before_fence &= ~known.before_fence;
}

void forget_stores(History& history, std::span<Store> stores, const Outlook& outlook,
                   const ValueId* state) {
  const CellIndex cell = stores.front().cell;
  constexpr Marks kAll = ~Marks{0};
  View known_to_all{kAll, kAll, kAll, kAll, kAll};
  Reach reach{stores.size(), stores.size()};
  bool is_used = false;
  const AllIntents intents = outlook.intents(cell);
  const bool racy = stores.size() > 1 && outlook.is_racy(cell);
  for_each_slot(outlook.live(), [&](Slot slot) {
    if (intents[slot] == 0) return;
    const ThreadHistory& thread = history.threads[slot];
    is_used = true;
    const Marks seen = thread.now.seen | thread.now.fences;
    if (racy) reach.add(stores, intents[slot], Strength::weak, seen);
    reach.add(stores, intents[slot], Strength::seq_cst,
              seen | ((history.settled | thread.own) & kStoreItself));
    // Without a fence, only its owner acquires from a flag.
    if (outlook.is_flag(cell) && !history.has_fences && slot != owner_of_flag(cell) &&
        (outlook.live() & bit(owner_of_flag(cell))) != 0) {
      return;
    }
    known_to_all.seen &= thread.now.seen;
    known_to_all.records &= thread.now.records;
    known_to_all.passed_on &= thread.now.passed_on;
    known_to_all.fences &= thread.now.fences;
    known_to_all.before_fence &= thread.now.before_fence;
  });
  const std::size_t oldest =
      std::min({reach.to_read, reach.to_follow, stores.size() - (is_used ? 1 : 0)});
  for (Store& store : stores.first(oldest)) {
    if (oldest < stores.size()) stores[oldest].absorb(store);
    store.cell = kNoCell;
  }
  if (oldest == stores.size()) return;
  stores[oldest].marks = 0;
  stores[oldest].is_update = false;
  for (Store& store : stores.subspan(oldest)) {
    known_to_all.seen |= store.marks & kStoreOrRead;  // Whoever reads it sees it.
    subtract(store.released, known_to_all);
  }
  stores.back().value = state[cell];
  merge_stores(stores, reach, history.has_seq_cst_fences);
}

void forget_records(History& history, const Outlook& outlook) {
  for (std::size_t index = 0; index < history.records.size(); ++index) {
    Record& record = history.records[index];
    if (record.cell == kNoCell) continue;
    const AllIntents intents = record.type == Record::Type::node_birth
                                   ? outlook.intents_on_node(record.cell)
                                   : outlook.intents(record.cell);
    Intents feared = 0;
    for_each_slot(outlook.live(), [&](Slot slot) {
      if ((history.threads[slot].now.records >> index & 1U) == 0) feared |= intents[slot];
    });
    if ((feared & record.conflicts) == 0) record.cell = kNoCell;
  }
}

}  // namespace

void forget(History& history, const Automaton& automaton, const ValueId* state) {
  const Outlook outlook(automaton, state);
  for (std::span<Store> rest = history.stores; !rest.empty();) {
    std::size_t count = 1;
    while (count < rest.size() && rest[count].cell == rest.front().cell) ++count;
    forget_stores(history, rest.first(count), outlook, state);
    rest = rest.subspan(count);
  }
  std::erase_if(history.stores, [](const Store& store) { return store.cell == kNoCell; });
  forget_records(history, outlook);

  for (std::size_t slot = 0; slot < history.thread_count; ++slot) {
    ThreadHistory& thread = history.threads[slot];
    subtract(thread.acquirable, thread.now);
    if ((outlook.live() & bit(slot)) != 0) continue;
    thread.turn_to(kNoCell);
    thread = automaton.usage.joins ? ThreadHistory{.now = thread.now, .own = thread.own}
                                   : ThreadHistory{};
  }
  history.for_each_ancestry([&](Marks& ancestors) { ancestors &= ~history.settled; });
}

}  // namespace aqs::check::states
