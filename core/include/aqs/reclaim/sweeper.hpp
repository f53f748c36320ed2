#pragma once

// Nodes are reclaimed as in Gidenstam, Papatriantafilou, Sundell and Tsigas, "Efficient and
// Reliable Lock-Free Memory Reclamation Based on Reference Counting" (2005): links are counted, and
// threads' own references are hazard pointers. Unlike there, nobody declares a node deleted, since
// no one thread knows when a node has left this queue. It is on a list from birth: first its
// allocator's, and then that of the old nodes. docs/internals/algorithm.md bounds the live nodes.

#include <algorithm>
#include <array>
#include <cstddef>
#include <mutex>
#include <span>

#include "aqs/queue/node.hpp"
#include "aqs/reclaim/hazards.hpp"
#include "aqs/reclaim/old_nodes.hpp"

namespace aqs::detail {

template <class Layer>
class Sweeper {
  using RecordPtr = typename HazardRecord<Layer>::Ptr;
  using Ptr = NodePtr<Layer>;

 public:
  static NodeRef<Layer> new_node() {
    if (Layer::collects_garbage()) return NodeRef<Layer>(Layer::template make<Node<Layer>>());
    Hazards<Layer>& hazards = Hazards<Layer>::mine();
    sweep_if_due(hazards);
    const Ptr node = Layer::template make<Node<Layer>>();
    keep(hazards.record(), node);
    return hazards.adopt(node);
  }

  static void sweep_at_exit(Hazards<Layer>& hazards) {
    if constexpr (kBatched) {
      hand_over(hazards);
    } else {
      sweep(hazards, hazards.record());
    }
  }

  /// Frees all that can be freed of the caller's nodes and of those that other threads have left,
  /// and returns whether that was all of them. The caller must be outside all synchronizers.
  static bool sweep_everything() {
    if (Layer::collects_garbage()) return true;
    if constexpr (kBatched) {
      return sweep_all_old(Hazards<Layer>::mine());
    } else {
      return sweep_all_vacant(Hazards<Layer>::mine());
    }
  }

  /// Takes the nodes that some thread protects out of `batch`, and back onto `record`.
  static void spare_protected(std::span<Ptr> batch, RecordPtr record) {
    for (RecordPtr other = Registry<Layer>::newest(); other; other = other->older.load()) {
      for (const auto& slot : other->hazards) {
        const Ptr hazard = slot.load();
        if (!hazard && !Hazards<Layer>::kSpread) break;
        if (!hazard) continue;
        const auto found = std::find(batch.begin(), batch.end(), hazard);
        if (found != batch.end()) keep(record, std::exchange(*found, nullptr));
      }
    }
  }

 private:
  static constexpr bool kBatched = Layer::kSweepBatch > 1;

  static void sweep_if_due(Hazards<Layer>& hazards) {
    const RecordPtr record = hazards.record();
    if constexpr (!kBatched) {
      sweep(hazards, record);
    } else if (const std::size_t credit = record->credit.load(); credit > 0) {
      record->credit.store(credit - 1);
    } else {
      sweep(hazards, record);
      if (length(record) > Layer::kSweepBatch) hand_over(hazards);
      record->credit.store(Layer::kSweepBatch - 1);
    }
  }

  /// Adds the caller's nodes to the old ones, and sweeps those if they have doubled. The first pass
  /// shortens every chain, the second frees cancelled nodes, and the third the heads they led to.
  static void hand_over(Hazards<Layer>& hazards) {
    Ptr rest = hazards.record()->nodes.load();
    if (!rest) return;
    hazards.record()->nodes.store(nullptr);
    auto& old = Layer::template global<OldNodes<Layer>>();
    const std::lock_guard lock(old.mutex);
    for (; rest; ++old.length) keep(&old.record, std::exchange(rest, rest->sibling.load()));
    if (old.length <= 2 * old.survivors + Layer::kSweepBatch) return;
    for (int pass = 0; pass < 3; ++pass) sweep(hazards, &old.record);
    old.survivors = old.length = length(&old.record);
  }

  static bool sweep_all_old(Hazards<Layer>& hazards) {
    hand_over(hazards);
    auto& old = Layer::template global<OldNodes<Layer>>();
    const std::lock_guard lock(old.mutex);
    do {
      hazards.clear();
    } while (sweep(hazards, &old.record));
    old.survivors = old.length = length(&old.record);
    return old.length == 0;
  }

  static bool sweep_all_vacant(Hazards<Layer>& hazards) {
    for (;;) {
      bool changed = false;
      bool empty = true;
      for (RecordPtr record = Registry<Layer>::newest(); record; record = record->older.load()) {
        const bool borrowed = record != hazards.record();
        if (borrowed && !Registry<Layer>::try_claim(record)) continue;
        hazards.clear();
        if (sweep(hazards, record)) changed = true;
        if (record->nodes.load()) empty = false;
        if (borrowed) Registry<Layer>::vacate(record);
      }
      if (empty || !changed) return empty;
    }
  }

  /// Returns whether it freed a node or cut a link.
  static bool sweep(Hazards<Layer>& hazards, RecordPtr record) {
    bool changed = false;
    Ptr rest = record->nodes.load();
    if (rest) record->nodes.store(nullptr);
    while (rest) {
      std::array<Ptr, Layer::kSweepBatch> batch{};
      std::size_t size = 0;
      while (rest && size < batch.size()) {
        const Ptr node = std::exchange(rest, rest->sibling.load());
        if (cut_useless_next(hazards, node)) changed = true;
        const Linked linked = node->links.mark_if_zero();
        if (linked == Linked::no) {
          batch[size++] = node;
          continue;
        }
        if (linked == Linked::though_retired && skip_retired(hazards, node)) changed = true;
        keep(record, node);
      }
      if (size > 0 && free_unused({batch.data(), size}, record)) changed = true;
    }
    return changed;
  }

  /// `prev` leads only to older nodes, so every cycle of garbage has a `next` that leads to a node
  /// whose thread has left. The queue treats such a link as it does a null one.
  static bool cut_useless_next(Hazards<Layer>& hazards, Ptr node) {
    const NodeRef<Layer> itself(node);
    const NodeRef<Layer> next = node->next.holds(itself) ? itself : node->next.load_with(hazards);
    if (!next || next->thread.load()) return false;
    return node->next.compare_and_set(next, nullptr);
  }

  /// Links a retired node past the retired ones before it, which would otherwise be freed only one
  /// in each sweep, or never. Every walk passes over such nodes anyway, and no walk ends at one.
  static bool skip_retired(Hazards<Layer>& hazards, Ptr node) {
    const NodeRef<Layer> pred = node->prev.load_with(hazards);
    NodeRef<Layer> earlier = pred;
    while (earlier->links.is_retired()) earlier = earlier->prev.load_with(hazards);
    if (earlier == pred) return false;
    node->prev.store(earlier);
    return true;
  }

  /// A node that no link held throughout a scan of the hazards, and that the scan did not meet, is
  /// out of every thread's reach.
  static bool free_unused(std::span<Ptr> batch, RecordPtr record) {
    Layer::template Refined<Sweeper>::spare_protected(batch, record);
    bool freed = false;
    for (const Ptr node : batch) {
      if (!node) continue;
      if (!node->links.stayed_zero()) {
        keep(record, node);
        continue;
      }
      node->prev.drop();
      node->next.drop();
      node->next_waiter.drop();
      Layer::destroy(node);
      freed = true;
    }
    return freed;
  }

  static void keep(RecordPtr record, Ptr node) {
    const Ptr first = record->nodes.load();
    node->sibling.store(first);
    record->nodes.store(node);
  }

  static std::size_t length(RecordPtr record) {
    std::size_t count = 0;
    for (Ptr node = record->nodes.load(); node; node = node->sibling.load()) ++count;
    return count;
  }
};

}  // namespace aqs::detail
