#pragma once

// Nodes are reclaimed as in Gidenstam, Papatriantafilou, Sundell and Tsigas, "Efficient and
// Reliable Lock-Free Memory Reclamation Based on Reference Counting" (2005): links are counted, and
// threads' own references are hazard pointers. Unlike there, nobody declares a node deleted, since
// no one thread knows when a node has left this queue. It stays on its allocator's list from birth.

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>

#include "aqs/queue/node.hpp"
#include "aqs/reclaim/hazards.hpp"

namespace aqs::detail {

template <class Layer>
class Sweeper {
  using RecordPtr = typename Record<Layer>::Ptr;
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

  /// Sweeps once for as many calls as nodes survived the last sweep, so the cost of each is level.
  static void sweep_if_due(Hazards<Layer>& hazards) {
    const RecordPtr record = hazards.record();
    if constexpr (Layer::kSweepBatch == 1) {
      sweep(hazards, record);
    } else if (const std::size_t credit = record->credit.load(); credit > 0) {
      record->credit.store(credit - 1);
    } else {
      sweep(hazards, record);
      record->credit.store(Layer::kSweepBatch + length(record));
    }
  }

  /// Frees all that can be freed on the caller's record and on those of threads that have exited,
  /// and returns whether that was every node there. The caller must be outside all synchronizers.
  static bool sweep_everything() {
    if (Layer::collects_garbage()) return true;
    Hazards<Layer>& hazards = Hazards<Layer>::mine();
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
        if (node->links.mark_if_zero()) {
          batch[size++] = node;
        } else {
          keep(record, node);
        }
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
