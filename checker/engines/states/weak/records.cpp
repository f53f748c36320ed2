#include "checker/engines/states/weak/records.hpp"

#include <algorithm>

namespace aqs::check::states {

Unordered check_records(const History& history, const Use& use) {
  const RecordSet known = history.threads[use.slot].now.records;
  Unordered worst = Unordered::nothing;
  for (std::size_t index = 0; index < history.records.size(); ++index) {
    const Record& record = history.records[index];
    if (record.cell == kNoCell || (known >> index & 1U) != 0) continue;
    const bool overlaps = record.type == Record::Type::node_birth
                              ? record.cell == use.node
                              : record.cell >= use.first && record.cell < use.first + use.count;
    const bool excused = use.ends_life && record.type == Record::Type::observed_write;
    if (!overlaps || excused || (record.conflicts & use.intents) == 0) continue;
    const bool plain =
        record.type >= Record::Type::plain || (use.intents & using_it(Strength::plain)) != 0;
    worst = std::max(worst, plain ? Unordered::violation : Unordered::weak_access);
  }
  return worst;
}

Intents conflicts_of(Strength strength, bool writes, bool racy) {
  Intents rivals = kAnyUse;
  if (strength != Strength::plain && racy) {
    rivals = using_it(Strength::plain);
  } else if (strength == Strength::seq_cst) {
    rivals = using_it(Strength::plain) | using_it(Strength::weak);
  }
  return rivals & (writes ? kAnyUse : kAnyWrite);
}

bool add_record(History& history, Slot slot, const Record& record) {
  RecordSet& known = history.threads[slot].now.records;
  // Whoever races with an access that happens before this one races with this one too.
  for (std::size_t index = 0; index < history.records.size(); ++index) {
    Record& older = history.records[index];
    const bool is_as_grave =
        (older.type >= Record::Type::plain) <= (record.type >= Record::Type::plain);
    if (older.cell == record.cell && (known >> index & 1U) != 0 && is_as_grave &&
        older.type != Record::Type::node_birth && (older.conflicts & ~record.conflicts) == 0) {
      older.cell = kNoCell;
    }
  }
  if (history.records.size() == kMaxRecords) return false;
  known |= RecordSet{1} << history.records.size();
  history.records.push_back(record);
  return true;
}

void observe_writes(History& history, Slot slot, CellIndex cell) {
  for (std::size_t index = 0; index < history.records.size(); ++index) {
    Record& record = history.records[index];
    const bool is_news = (history.threads[slot].now.records >> index & 1U) == 0;
    if (is_news && record.cell == cell && record.type == Record::Type::atomic_write) {
      record.type = Record::Type::observed_write;
    }
  }
}

}  // namespace aqs::check::states
