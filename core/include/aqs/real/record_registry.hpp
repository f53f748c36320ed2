#pragma once

#include <atomic>
#include <memory>
#include <mutex>
#include <utility>

#include "aqs/real/sanitizer.hpp"
#include "aqs/real/thread_id.hpp"
#include "aqs/reclaim/hazard_record.hpp"
#include "aqs/visibility.hpp"

namespace aqs::detail {

/// For real threads the list holds only the records in use, so that a walk costs nothing for
/// threads that have exited. Walks take no lock. A record that is taken out keeps its `older`, and
/// comes back at the front, so a walk may meet a record twice but misses none that stays in.
template <class Layer>
  requires requires { typename Layer::Threads; }
class AQS_PROCESS_WIDE Registry<Layer> {
 public:
  static HazardRecord<Layer>* newest() { return instance().newest_.load(); }

  static HazardRecord<Layer>* claim() {
    const tsan::Unobserved unobserved;
    const ThreadId caller = Layer::current_thread();
    Registry& self = instance();
    const std::lock_guard lock(self.mutex_);
    Entry* entry = self.vacant_ ? self.vacant_ : Layer::template make_permanent<Entry>();
    self.vacant_ = entry->next_vacant;
    entry->holder = caller;
    self.push(entry);
    return entry;
  }

  static void vacate(HazardRecord<Layer>* record) {
    auto* entry = static_cast<Entry*>(record);
    Registry& self = instance();
    const std::lock_guard lock(self.mutex_);
    Entry* older = older_than(entry);
    if (older != nullptr) older->newer = entry->newer;
    if (entry->newer != nullptr) {
      entry->newer->older.store(older);
    } else {
      self.newest_.store(older);
    }
    entry->next_vacant = std::exchange(self.vacant_, entry);
  }

  /// The other records may be half written, so the child never looks at them again.
  void after_fork(ThreadId survivor) {
    Entry* entry = newest_.load();
    std::construct_at(this);
    while (entry != nullptr) {
      Entry* older = older_than(entry);
      if (entry->holder == survivor) push(entry);
      entry = older;
    }
  }

 private:
  struct Entry : HazardRecord<Layer> {
    ThreadId holder;
    Entry* newer = nullptr;
    Entry* next_vacant = nullptr;
  };

  static Registry& instance() { return Layer::template global<Registry>(); }
  static Entry* older_than(Entry* entry) { return static_cast<Entry*>(entry->older.load()); }

  void push(Entry* entry) {
    Entry* older = newest_.load();
    if (older != nullptr) older->newer = entry;
    entry->newer = nullptr;
    entry->older.store(older);
    newest_.store(entry);
  }

  std::atomic<Entry*> newest_{nullptr};
  std::mutex mutex_;
  Entry* vacant_ = nullptr;
};

}  // namespace aqs::detail
