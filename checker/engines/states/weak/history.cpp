#include "checker/engines/states/weak/history.hpp"

#include <algorithm>
#include <bit>
#include <numeric>
#include <tuple>
#include <utility>

namespace aqs::check::states {
namespace {

constexpr std::size_t kWordBits = 16;

constexpr std::size_t words_for(std::size_t bits) { return (bits + kWordBits - 1) / kWordBits; }

struct HistoryReader {
  const ValueId* next;

  template <class Number>
  void number(Number& value) {
    value = static_cast<Number>(*next++);
  }
  template <class Item>
  void count(std::vector<Item>& items) {
    items.resize(*next++);
  }
  void bits(__uint128_t& set, std::size_t words) {
    if (words == 1) return number(set);
    set = 0;
    for (std::size_t word = 0; word < words; ++word) set = set << kWordBits | *next++;
  }
};

struct HistoryWriter {
  ValueId* next;
  const ValueId* end;

  template <class Number>
  void number(Number value) {
    if (next == end) throw CutShort("a state has too long a history of stores");
    *next++ = static_cast<ValueId>(value);
  }
  template <class Item>
  void count(const std::vector<Item>& items) {
    number(items.size());
  }
  void bits(__uint128_t set, std::size_t words) {
    if (words == 1) return number(set);
    while (words-- > 0) number(set >> (kWordBits * words));
  }
};

/// Maps each bit of a set to a set.
class Translation {
 public:
  explicit Translation(std::size_t bits) { std::fill_n(images_.begin(), bits, 0); }

  void map(std::size_t bit, __uint128_t image) { images_[bit] = image; }
  void operator()(__uint128_t& set) {
    if (set == 0) return;
    // Neighbouring sets are often equal.
    if (set != last_) last_image_ = image_of(last_ = set);
    set = last_image_;
  }

 private:
  [[nodiscard]] __uint128_t image_of(__uint128_t set) const {
    __uint128_t image = 0;
    for (auto low = static_cast<std::uint64_t>(set); low != 0; low &= low - 1) {
      image |= images_[std::countr_zero(low)];
    }
    for (auto high = static_cast<std::uint64_t>(set >> 64); high != 0; high &= high - 1) {
      image |= images_[64 + std::countr_zero(high)];
    }
    return image;
  }

  std::array<__uint128_t, 128> images_;
  __uint128_t last_ = 0;
  __uint128_t last_image_ = 0;
};

std::size_t lowest_bit(__uint128_t set) {
  const auto low = static_cast<std::uint64_t>(set);
  return low != 0 ? std::countr_zero(low)
                  : 64 + std::countr_zero(static_cast<std::uint64_t>(set >> 64));
}

bool says_nothing(const Store& store) {
  return store.awaited_by == 0 && store.released.empty() &&
         (store.itself | store.readers | store.fences_before_it | store.fences_before_readers) == 0;
}

}  // namespace

void View::join(const View& other) {
  seen |= other.seen;
  records |= other.records;
  passed_on |= other.passed_on;
  fences |= other.fences;
  before_fence |= other.before_fence;
  for (const OnCell& entry : other.on_cell) add_on(entry.cell, entry.ancestors);
}

Marks View::ancestors_on(CellIndex cell) const {
  const auto entry = std::ranges::find(on_cell, cell, &OnCell::cell);
  return entry == on_cell.end() ? 0 : entry->ancestors;
}

void View::add_on(CellIndex cell, Marks ancestors) {
  if (ancestors == 0) return;
  const auto entry = std::ranges::find(on_cell, cell, &OnCell::cell);
  (entry == on_cell.end() ? on_cell.emplace_back(OnCell{cell}) : *entry).ancestors |= ancestors;
}

bool View::empty() const {
  return (seen | records | passed_on | fences | before_fence) == 0 && on_cell.empty();
}

void Store::absorb(const Store& earlier) {
  readers |= earlier.itself | earlier.readers;
  fences_before_it |= earlier.fences_before_it | earlier.fences_before_readers;
}

// Happens-before orders two seq_cst accesses on different cells only if the first's thread leaves
// its cell before it releases, and the second's comes to its cell after it has acquired.
void ThreadHistory::turn_to(CellIndex cell) {
  if (cell != last_cell || cell == kNoCell) own = now.passed_on |= own;
  last_cell = cell;
}

std::span<Store> History::stores_of(CellIndex cell) {
  const auto range = std::ranges::equal_range(stores, cell, {}, &Store::cell);
  return {range.begin(), range.end()};
}

template <class Archive>
void History::transfer(Archive& archive) {
  archive.count(stores);
  archive.count(records);
  archive.number(marked);
  const std::size_t mark_words = words_for(2 * marked);
  const std::size_t record_words = words_for(records.size());
  for (Store& store : stores) {
    archive.number(store.cell);
    archive.number(store.value);
    archive.number(store.is_update);
    archive.number(store.awaited_by);
    if (counts_merged_stores) archive.number(store.stands_for);
  }
  for (Record& record : records) {
    archive.number(record.cell);
    archive.number(record.conflicts);
    archive.number(record.type);
  }
  for (ThreadHistory& thread : std::span(threads).first(thread_count)) {
    archive.number(thread.last_cell);
  }
  for_each_view([&](View& view) {
    archive.bits(view.seen, mark_words);
    if (has_seq_cst_fences) archive.bits(view.fences, mark_words);
    archive.bits(view.records, record_words);
    archive.count(view.on_cell);
    for (View::OnCell& entry : view.on_cell) archive.number(entry.cell);
  });
  for_each_ancestry([&](Marks& ancestors) { archive.bits(ancestors, mark_words); });
  archive.bits(settled, mark_words);
}

std::size_t History::read(StateView state) {
  const std::size_t start = state.size() - state.back();
  HistoryReader reader{&state[start]};
  transfer(reader);
  for (std::size_t index = 0, number = 0; index < stores.size(); ++index) {
    const bool is_first = index == 0 || stores[index - 1].cell != stores[index].cell;
    stores[index].marks = is_first ? 0 : Marks{3} << (2 * number++);
  }
  return start;
}

void History::append_to(State& state) {
  ValueId* start = state.values.data() + state.size;
  HistoryWriter writer{start, start + State::kHistoryRoom};
  transfer(writer);
  writer.number(writer.next + 1 - start);
  state.size += static_cast<std::size_t>(writer.next - start);
}

void History::renumber(const SlotMap& order) {
  for (std::size_t slot = 0; slot < thread_count; ++slot) {
    std::size_t from = order[slot];
    while (from < slot) from = order[from];  // It has been swapped away.
    if (from != slot) std::swap(threads[slot], threads[from]);
  }
  for (Store& store : stores) {
    const Slots awaiting = std::exchange(store.awaited_by, 0);
    for (std::size_t slot = 0; awaiting != 0 && slot < thread_count; ++slot) {
      if ((awaiting & bit(order[slot])) != 0) store.awaited_by |= bit(slot);
    }
  }
  renumber_records();
  renumber_stores();

  Slots waiting = 0;
  for (std::size_t slot = 0; slot < thread_count; ++slot) {
    ThreadHistory& thread = threads[slot];
    if (thread.own == thread.now.passed_on) thread.last_cell = kNoCell;
    if (thread.provisional != 0) waiting |= bit(slot);
  }
  std::size_t kept = 0;
  for (std::size_t index = 0; index < stores.size(); ++index) {
    Store& store = stores[index];
    store.awaited_by &= waiting;
    const bool is_last = index + 1 == stores.size() || stores[index + 1].cell != store.cell;
    if (is_last) store.value = 0;
    if (is_last && store.marks == 0 && says_nothing(store)) continue;
    if (kept++ != index) stores[kept - 1] = std::move(store);
  }
  stores.resize(kept);
}

void History::renumber_stores() {
  std::erase_if(stores, [](const Store& store) { return store.cell == kNoCell; });
  // An insertion sort, since it is stable and little is out of place.
  for (auto store = stores.begin(); store != stores.end(); ++store) {
    if (store == stores.begin() || store[-1].cell <= store->cell) continue;
    std::rotate(std::ranges::upper_bound(stores.begin(), store, store->cell, {}, &Store::cell),
                store, store + 1);
  }
  Translation translate(2 * marked);
  marked = 0;
  Marks so_far = 0;
  for (Store& store : stores) {
    if (store.marks == 0) {
      so_far = 0;
      continue;
    }
    const Marks renumbered = Marks{3} << (2 * marked++);
    so_far |= renumbered;
    for (Marks old = std::exchange(store.marks, renumbered) & kStoreItself; old != 0;
         old &= old - 1) {
      translate.map(lowest_bit(old), so_far);
      translate.map(lowest_bit(old) + 1, so_far & kStoreOrRead);
    }
  }
  for_each_ancestry([&](Marks& ancestors) { translate(ancestors); });
  translate(settled);
  for_each_view([&](View& view) {
    translate(view.seen);
    translate(view.fences);
    if (view.on_cell.empty()) return;
    std::erase_if(view.on_cell, [](const View::OnCell& entry) {
      return entry.cell == kNoCell || entry.ancestors == 0;
    });
    std::ranges::sort(view.on_cell, {}, &View::OnCell::cell);
  });
}

void History::renumber_records() {
  if (records.empty()) return;
  using Entry = std::tuple<CellIndex, Intents, Record::Type, Slots, std::size_t>;
  std::vector<Entry> entries;
  for (std::size_t index = 0; index < records.size(); ++index) {
    const Record& record = records[index];
    if (record.cell == kNoCell) continue;
    Slots known_to = 0;
    for (std::size_t slot = 0; slot < thread_count; ++slot) {
      if ((threads[slot].now.records >> index & 1U) != 0) known_to |= bit(slot);
    }
    entries.emplace_back(record.cell, record.conflicts, record.type, known_to, index);
  }
  std::ranges::sort(entries);
  Translation translate(records.size());
  records.clear();
  for (const auto& [cell, conflicts, type, known_to, old] : entries) {
    translate.map(old, RecordSet{1} << records.size());
    records.push_back({cell, conflicts, type});
  }
  for_each_view([&](View& view) { translate(view.records); });
}

}  // namespace aqs::check::states
