#pragma once

// What a state must remember of the past under RC11. docs/internals/weak-memory.md explains it.

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "checker/engines/states/state.hpp"

namespace aqs::check::states {

/// Two marks for each store that an access may yet miss: one for the store itself, and one for it
/// or any read of it. To miss a store is to miss all later ones, so a mark implies the earlier
/// ones of its cell.
using Marks = __uint128_t;
inline constexpr std::size_t kMaxMissableStores = 64;
inline constexpr Marks kStoreItself = ~Marks{0} / 3;
inline constexpr Marks kStoreOrRead = ~kStoreItself;

/// A set of positions in History::records.
using RecordSet = __uint128_t;
inline constexpr std::size_t kMaxRecords = 128;

inline constexpr CellIndex kNoCell = UINT16_MAX;

// A set of seq_cst events is held as its *ancestors*: the marks whose events lead to any of them in
// RC11's partial seq_cst order. The events of a mark are the store, if it is seq_cst, and the
// seq_cst fences that it (or the read) happens before. An access that misses a store goes before
// those events, which closes a cycle exactly if the mark is among its own ancestors.

/// All that happens before some point.
struct View {
  struct OnCell {
    CellIndex cell = 0;
    Marks ancestors = 0;

    bool operator==(const OnCell&) const = default;
  };

  Marks seen = 0;
  RecordSet records = 0;
  // The ancestors of:
  Marks passed_on = 0;  ///< Events whose thread then went on to another cell.
  Marks fences = 0;
  Marks before_fence = 0;       ///< What any fence that comes after this point must follow.
  std::vector<OnCell> on_cell;  ///< What a later access to one cell must follow.

  void join(const View& other);
  [[nodiscard]] Marks ancestors_on(CellIndex cell) const;
  void add_on(CellIndex cell, Marks ancestors);
  [[nodiscard]] bool empty() const;

  bool operator==(const View&) const = default;
};

struct Store {
  CellIndex cell = 0;
  ValueId value = 0;  ///< That of a cell's last store is in the state itself.
  bool is_update = false;
  /// The threads that were already waiting to read it, where it or that read is weak.
  std::uint16_t awaited_by = 0;
  std::uint16_t stands_for = 1;  ///< How many of the program's stores, with those merged into it.
  Marks marks = 0;               ///< None for the first store of a cell, which nothing can miss.
  View released;
  // The ancestors of:
  Marks itself = 0;
  Marks readers = 0;  ///< With the cell's accesses that are no longer listed.
  Marks fences_before_it = 0;
  Marks fences_before_readers = 0;

  /// Stands for `earlier` too, which leaves the history.
  void absorb(const Store& earlier);
};

struct ThreadHistory {
  View now;
  View acquirable;  ///< What its relaxed reads have read, for an acquire fence to add.
  View released;    ///< `now` at its last release fence.
  CellIndex last_cell = kNoCell;
  // The ancestors of:
  Marks own = 0;          ///< What its next seq_cst event must follow, on any cell.
  Marks provisional = 0;  ///< Others' events since it began to wait at a read that may be weak.

  /// Its next event is on `cell`, or on none.
  void turn_to(CellIndex cell);
};

/// An access that another may yet race with.
struct Record {
  enum class Type : std::uint8_t {
    atomic,
    atomic_write,
    observed_write,  ///< An atomic write that has been read. Its cell may now be destroyed.
    plain,
    node_birth,  ///< Of the node that begins at `cell`.
  };

  CellIndex cell = 0;
  Intents conflicts = 0;
  Type type = Type::plain;
};

struct History {
  std::vector<Store> stores;  ///< By cell, then in modification order.
  std::vector<Record> records;
  std::array<ThreadHistory, kMaxThreads> threads;
  View ended_calls;  ///< If it `has_calls`.
  /// The ancestors of the events that every later seq_cst event is taken to follow.
  Marks settled = 0;
  std::size_t marked = 0;  ///< How many stores have been given marks.

  // These stay as they are made.
  std::size_t thread_count = 0;
  bool has_calls = false;
  bool has_fences = false;
  bool has_seq_cst_fences = false;
  /// Only a schedule needs Store::stands_for, and in a search it would make a loop's states
  /// endless.
  bool counts_merged_stores = false;

  /// Empty if the state says all that there is to say about `cell`.
  std::span<Store> stores_of(CellIndex cell);

  /// Reads the history at the end of `state`, and returns the size of the rest.
  std::size_t read(StateView state);
  void append_to(State& state);
  /// Puts all in a standard order, once cells are renamed. Whatever was on kNoCell goes.
  void renumber(const SlotMap& order);

  template <class Visit>
  void for_each_view(Visit visit) {
    for (Store& store : stores) visit(store.released);
    if (has_calls) visit(ended_calls);
    for (ThreadHistory& thread : std::span(threads).first(thread_count)) {
      visit(thread.now);
      if (!has_fences) continue;
      visit(thread.acquirable);
      visit(thread.released);
    }
  }

  /// All sets of ancestors that matter only to seq_cst events: not `settled`, nor View::fences.
  template <class Visit>
  void for_each_ancestry(Visit visit) {
    for_each_view([&](View& view) {
      visit(view.passed_on);
      if (has_seq_cst_fences) visit(view.before_fence);
      for (View::OnCell& entry : view.on_cell) visit(entry.ancestors);
    });
    for (Store& store : stores) {
      visit(store.itself);
      visit(store.readers);
      if (!has_seq_cst_fences) continue;
      visit(store.fences_before_it);
      visit(store.fences_before_readers);
    }
    for (ThreadHistory& thread : std::span(threads).first(thread_count)) {
      visit(thread.own);
      visit(thread.provisional);
    }
  }

 private:
  template <class Archive>
  void transfer(Archive& archive);
  void renumber_stores();
  void renumber_records();
};

/// The marks of `stores`.
inline Marks marks_of(std::span<const Store> stores) {
  Marks marks = 0;
  for (const Store& store : stores) marks |= store.marks;
  return marks;
}

/// The position of the last of a cell's `stores` that has any of `marks`, or else 0.
inline std::size_t last_marked(std::span<const Store> stores, Marks marks) {
  std::size_t position = stores.size() - 1;
  while (position > 0 && (stores[position].marks & marks) == 0) --position;
  return position;
}

}  // namespace aqs::check::states
