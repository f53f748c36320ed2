#include "checker/engines/states/weak/weak_memory.hpp"

#include <algorithm>
#include <utility>

#include "checker/engines/states/weak/outlook.hpp"

namespace aqs::check::states {

WeakMemory::WeakMemory(const Automaton& automaton) {
  history.thread_count = automaton.layout.threads;
  history.has_calls = automaton.layout.refereed;
  history.has_fences = automaton.usage.fences;
  history.has_seq_cst_fences = automaton.usage.seq_cst_fences;
}

std::size_t WeakMemory::missable(Slot slot, CellIndex cell, bool seq_cst) {
  const std::span<const Store> stores = history.stores_of(cell);
  if (stores.empty()) return 0;
  const ThreadHistory& thread = history.threads[slot];
  const Marks preceding = seq_cst ? (history.settled | thread.own) & kStoreItself : 0;
  return stores.size() - 1 - last_marked(stores, thread.now.seen | thread.now.fences | preceding);
}

ValueId WeakMemory::value_before(CellIndex cell, std::size_t missed) {
  const std::span<const Store> stores = history.stores_of(cell);
  return stores[stores.size() - 1 - missed].value;
}

std::size_t WeakMemory::stores_in(CellIndex cell, std::size_t missed) {
  std::size_t count = 0;
  for (const Store& store : history.stores_of(cell).last(missed)) count += store.stands_for;
  return count;
}

bool WeakMemory::remembers(ValueId value) const {
  return std::ranges::adjacent_find(history.stores, [&](const Store& store, const Store& next) {
           return store.value == value && store.cell == next.cell;
         }) != history.stores.end();
}

std::span<Store> WeakMemory::stores_for(const Access& access) {
  std::vector<Store>& all = history.stores;
  std::span<Store> stores = history.stores_of(access.cell);
  if (stores.empty()) {
    const auto place = std::ranges::lower_bound(all, access.cell, {}, &Store::cell);
    stores = {all.insert(place, Store{.cell = access.cell}), 1};
  }
  stores.back().value = access.latest;
  return stores;
}

WeakMemory::Outcome WeakMemory::perform(const Access& access) {
  const std::span<Store> stores = stores_for(access);
  const std::size_t position = stores.size() - 1 - access.missed;
  history.threads[access.slot].turn_to(access.cell);
  if (access.reads && !read(access, stores, position)) return Outcome::forbidden;
  return access.writes ? write(access, stores, position) : Outcome::allowed;
}

/// The events that ran while the thread waited may have run early, if it waited for `source`.
void WeakMemory::stop_waiting(Slot slot, const Store& source) {
  Marks events = std::exchange(history.threads[slot].provisional, 0);
  if (events == 0) return;
  const bool early = (source.awaited_by & bit(slot)) != 0;
  for (ThreadHistory& other : std::span(history.threads).first(history.thread_count)) {
    early ? other.provisional &= ~events : events &= ~other.provisional;
  }
  if (!early) history.settled |= events;
}

bool WeakMemory::read(const Access& access, std::span<Store> stores, std::size_t position) {
  ThreadHistory& thread = history.threads[access.slot];
  View& now = thread.now;
  Store& source = stores[position];
  stop_waiting(access.slot, source);

  Marks ancestors = thread.own | now.fences;
  if (access.acquires) {
    now.join(source.released);
  } else if (history.has_fences && access.order != Order::plain) {
    thread.acquirable.join(source.released);
  }
  now.seen |= marks_of(stores.first(position + 1)) & kStoreOrRead;
  ancestors |= now.ancestors_on(access.cell);
  now.before_fence |= ancestors | source.fences_before_it;
  for (const Store& earlier : stores.first(position)) {
    now.before_fence |= earlier.fences_before_it | earlier.fences_before_readers;
  }

  ancestors |= source.itself;
  if (!go_before(access, marks_of(stores.subspan(position + 1)), ancestors)) return false;
  take_place(access, ancestors);
  if (access.order == Order::seq_cst) source.readers |= ancestors;
  source.fences_before_readers |= now.fences;
  return true;
}

WeakMemory::Outcome WeakMemory::write(const Access& access, std::span<Store> stores,
                                      std::size_t position) {
  ThreadHistory& thread = history.threads[access.slot];
  View& now = thread.now;
  const std::span<Store> earlier = stores.first(position + 1);
  const std::span<Store> later = stores.subspan(position + 1);
  if (!later.empty() && later.front().is_update) return Outcome::forbidden;

  Store store{.cell = access.cell,
              .value = access.written,
              .is_update = access.reads,
              .awaited_by = static_cast<std::uint16_t>(access.awaited_by)};
  Marks ancestors = thread.own | now.fences;
  for (const Store& other : earlier) {
    ancestors |=
        other.itself | other.readers | other.fences_before_it | other.fences_before_readers;
  }
  now.before_fence |= ancestors;
  if (!go_before(access, marks_of(later), ancestors)) return Outcome::forbidden;

  const bool ends_history = access.ends_history && later.empty();
  if (!ends_history) {
    if (history.marked == kMaxMissableStores) return Outcome::too_many_stores;
    store.marks = Marks{3} << (2 * history.marked++);
    const Marks implied = marks_of(earlier) | store.marks;
    now.seen |= history.has_seq_cst_fences ? implied : implied & kStoreOrRead;
    ancestors |= implied;
  }
  take_place(access, ancestors);
  if (access.order == Order::seq_cst) store.itself = ancestors;
  store.fences_before_it = now.fences;
  if (access.releases) {
    store.released = now;
  } else if (history.has_fences && access.order != Order::plain) {
    store.released = thread.released;
  }
  // An update continues the release sequence.
  if (access.reads) store.released.join(earlier.back().released);

  auto place = history.stores.begin() + (earlier.data() - history.stores.data());
  if (ends_history) {
    for (const Store& other : earlier) store.absorb(other);
    *place = std::move(store);
    history.stores.erase(place + 1, place + std::ssize(earlier));
  } else {
    history.stores.insert(place + std::ssize(earlier), std::move(store));
  }
  return Outcome::allowed;
}

/// Puts the access, and the fences that happen before it, ahead of the stores that it misses.
/// False if that closes a cycle.
bool WeakMemory::go_before(const Access& access, Marks missed, Marks& ancestors) {
  if (missed == 0) return true;
  const Marks fences = history.threads[access.slot].now.fences;
  if ((fences & missed) != 0) return false;
  if ((ancestors & missed) != 0) ancestors |= fences;

  const Marks overtaken = access.order == Order::seq_cst ? missed & kStoreItself : 0;
  if (overtaken != 0) ancestors |= history.settled;  // View::fences does not take it as read.
  Marks preceding = ancestors;
  for (const ThreadHistory& thread : std::span(history.threads).first(history.thread_count)) {
    preceding |= thread.provisional;
  }
  if ((preceding & overtaken) != 0) return false;

  const auto extend = [&](Marks& set, Marks marks) {
    if ((marks & overtaken) != 0) set |= ancestors;
    if ((marks & missed) != 0) set |= fences;
  };
  history.for_each_ancestry([&](Marks& set) { extend(set, set); });
  extend(history.settled, history.settled);
  history.for_each_view([&](View& view) {
    extend(view.fences, view.fences);
    if (history.has_seq_cst_fences) extend(view.before_fence, view.seen);
  });
  return true;
}

void WeakMemory::take_place(const Access& access, Marks ancestors) {
  ThreadHistory& thread = history.threads[access.slot];
  const bool seq_cst = access.order == Order::seq_cst;
  // On other cells, the stores that come between two accesses already order them.
  if (access.on_weak_cell) {
    thread.now.add_on(access.cell, (seq_cst ? ancestors : 0) | thread.now.fences);
  }
  if (!history.has_seq_cst_fences) thread.now.before_fence = 0;
  if (!seq_cst) return;
  thread.own |= ancestors;
  if (!access.in_turn) return;
  if (access.waiters == 0) history.settled |= ancestors;
  for_each_slot(access.waiters, [&](Slot slot) { history.threads[slot].provisional |= ancestors; });
}

void WeakMemory::fence(Slot slot, Order order) {
  ThreadHistory& thread = history.threads[slot];
  View& now = thread.now;
  thread.turn_to(kNoCell);
  if (acquires(order)) now.join(thread.acquirable);
  if (history.has_seq_cst_fences) now.before_fence |= thread.own;
  if (order == Order::seq_cst) {
    now.fences |= history.settled | now.before_fence | now.seen;
    thread.own |= now.fences;
  }
  if (releases(order)) thread.released = now;
}

void WeakMemory::spawn(Slot parent, Slot child) {
  fence(parent, Order::relaxed);
  history.threads[child] = {.now = history.threads[parent].now};
}

void WeakMemory::join(Slot slot, Slot ended) {
  fence(ended, Order::relaxed);
  fence(slot, Order::relaxed);
  history.threads[slot].now.join(history.threads[ended].now);
}

void WeakMemory::begin_call(Slot slot) {
  fence(slot, Order::relaxed);
  history.threads[slot].now.join(history.ended_calls);
}

void WeakMemory::end_call(Slot slot) {
  fence(slot, Order::relaxed);
  history.ended_calls.join(history.threads[slot].now);
}

void WeakMemory::clear(CellIndex first, std::size_t count) {
  const auto is_cleared = [&](CellIndex cell) { return cell >= first && cell < first + count; };
  std::erase_if(history.stores, [&](const Store& store) { return is_cleared(store.cell); });
  for (Record& record : history.records) {
    const bool outlives_cell = record.type == Record::Type::node_birth && count == 1;
    if (is_cleared(record.cell) && !outlives_cell) record.cell = kNoCell;
  }
}

}  // namespace aqs::check::states
