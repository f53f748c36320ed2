#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>

#include "aqs/reclaim/node_ref.hpp"
#include "aqs/reclaim/record.hpp"

namespace aqs::detail {

template <class Layer>
class Sweeper;

/// A thread's private side of its Record: hazard pointers, after Michael (2004).
///
/// A slot keeps its node when the last reference goes. Protecting the same node again then costs
/// no store, which is the case of every release that finds the head unchanged.
template <class Layer>
class Hazards {
  using RecordPtr = typename Record<Layer>::Ptr;
  static constexpr std::size_t kSlots = Record<Layer>::kSlots;

 public:
  /// Whether links start at different slots, so that two locks' heads do not evict each other.
  /// Otherwise slots fill from the first, and a scan may stop at an empty one.
  static constexpr bool kSpread = Layer::kSweepBatch > 1;

  Hazards() : record_(Registry<Layer>::claim()) {}
  Hazards(const Hazards&) = delete;
  Hazards& operator=(const Hazards&) = delete;
  ~Hazards() {
    clear();
    Sweeper<Layer>::sweep_if_due(*this);
    clear();
    Registry<Layer>::vacate(record_);
  }

  static Hazards& mine() { return Layer::template thread_private<Hazards>(); }

  [[nodiscard]] RecordPtr record() const { return record_; }

  /// Protects `node`, just read from the link at `address`, or whatever has replaced it there.
  template <class Reread>
  NodeRef<Layer> protect(NodePtr<Layer> node, std::uintptr_t address, Reread reread) {
    const auto [block, index] = idle_slot(kSpread ? spread(address) : 0);
    // A node is safe once a link is seen to hold it after the slot does.
    while (block->held_[index] != node) {
      block->publish(index, node);
      node = reread();
      if (!node) return nullptr;
    }
    return NodeRef<Layer>(node, &block->users_[index]);
  }

  /// Protects a node that no other thread can free yet.
  NodeRef<Layer> adopt(NodePtr<Layer> node) {
    const auto [block, index] = idle_slot(0);
    block->publish(index, node);
    return NodeRef<Layer>(node, &block->users_[index]);
  }

  /// Empties the slots. The thread must hold no NodeRef.
  void clear() {
    for (Hazards* block = this; block != nullptr; block = block->more_.get()) {
      for (std::size_t index = 0; index < kSlots; ++index) {
        if (block->held_[index]) block->publish(index, nullptr);
      }
    }
  }

  /// Shows that the thread is inside `object`, until `withdraw` is called on the result.
  Hazards& announce(std::uintptr_t object) {
    Hazards* block = this;
    while (block->announcing_) [[unlikely]] {
      block = &block->more();
    }
    block->announcing_ = true;
    // Release suffices: a thread may destroy the object only after it has seen the release of the
    // state, which comes later in this thread.
    block->record_->releasing.store(object, std::memory_order_release);
    return *block;
  }

  void withdraw() {
    // Release orders this thread's last use of the object before its destruction.
    record_->releasing.store(0, std::memory_order_release);
    announcing_ = false;
  }

 private:
  struct Slot {
    Hazards* block;
    std::size_t index;
  };

  static std::size_t spread(std::uintptr_t address) {
    constexpr std::uint64_t kGoldenRatio = 0x9E37'79B9'7F4A'7C15;
    return static_cast<std::size_t>((address * kGoldenRatio) >> 32U) % kSlots;
  }

  Slot idle_slot(std::size_t preferred) {
    if (users_[preferred] == 0) [[likely]] {
      return {this, preferred};
    }
    return first_idle_slot();
  }

  [[gnu::noinline]] Slot first_idle_slot() {
    for (Hazards* block = this;; block = &block->more()) {
      for (std::size_t index = 0; index < kSlots; ++index) {
        if (block->users_[index] == 0) return {block, index};
      }
    }
  }

  void publish(std::size_t index, NodePtr<Layer> node) {
    held_[index] = node;
    record_->hazards[index].store(node);
  }

  /// A hook may use other synchronizers, to any depth, so a thread may need further records.
  [[gnu::noinline]] Hazards& more() {
    if (!more_) more_ = std::make_unique<Hazards>();
    return *more_;
  }

  RecordPtr record_;
  bool announcing_ = false;
  std::array<unsigned, kSlots> users_{};
  std::array<NodePtr<Layer>, kSlots> held_{};
  std::unique_ptr<Hazards> more_;
};

}  // namespace aqs::detail
