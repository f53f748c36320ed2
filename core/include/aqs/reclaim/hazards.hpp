#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>

#include "aqs/reclaim/hazard_record.hpp"
#include "aqs/reclaim/node_ref.hpp"
#include "aqs/visibility.hpp"

namespace aqs::detail {

template <class Layer>
class Sweeper;

/// A thread's private side of its HazardRecord: hazard pointers, after Michael (2004).
///
/// A slot keeps its node when the last reference goes. Protecting the same node again then costs
/// no store, which is the case of every release that finds the head unchanged.
template <class Layer>
class AQS_PROCESS_WIDE Hazards {
  using RecordPtr = typename HazardRecord<Layer>::Ptr;
  static constexpr std::size_t kSlots = HazardRecord<Layer>::kSlots;

 public:
  /// Whether links start at different slots, so that two locks' heads do not evict each other.
  /// Otherwise slots fill from the first, and a scan may stop at an empty one.
  static constexpr bool kSpread = Layer::kSweepBatch > 1;

  Hazards() : record_(Registry<Layer>::claim()) {}
  Hazards(const Hazards&) = delete;
  Hazards& operator=(const Hazards&) = delete;
  ~Hazards() {
    clear();
    Sweeper<Layer>::sweep_at_exit(*this);
    clear();
    Registry<Layer>::vacate(record_);
  }

  static Hazards& mine() { return Layer::template thread_private<Hazards>(); }

  [[nodiscard]] RecordPtr record() const { return record_; }

  /// Protects `node`, just read from the link at `address`, or whatever has replaced it there.
  template <class Reread>
  [[gnu::always_inline]] BorrowedRef<Layer> protect(NodePtr<Layer> node, std::uintptr_t address,
                                                    Reread reread) {
    const std::size_t home = kSpread ? spread(address) : 0;
    if (held_[home] == node) [[likely]] {
      return {node, &users_[home]};
    }
    return protect_anew(node, home, reread);
  }

  /// Protects a node that no other thread can free yet.
  NodeRef<Layer> adopt(NodePtr<Layer> node) {
    const auto [block, index] = idle_slot();
    block->publish(index, node);
    return NodeRef<Layer>(BorrowedRef<Layer>{node, &block->users_[index]});
  }

  /// Empties the slots. The thread must hold no NodeRef.
  void clear() {
    for (Hazards* block = this; block != nullptr; block = block->more_.get()) {
      for (std::size_t index = 0; index < kSlots; ++index) {
        if (block->held_[index]) block->publish(index, nullptr);
      }
    }
  }

  /// Takes a record whose `releasing_custom` is not in use, until `leave_hook` is called on it.
  Hazards& enter_hook() {
    Hazards* block = this;
    while (block->in_hook_) block = &block->more();
    block->in_hook_ = true;
    return *block;
  }
  void leave_hook() { in_hook_ = false; }

 private:
  struct Slot {
    Hazards* block;
    std::size_t index;
  };

  static std::size_t spread(std::uintptr_t address) {
    constexpr std::uint64_t kGoldenRatio = 0x9E37'79B9'7F4A'7C15;
    return static_cast<std::size_t>((address * kGoldenRatio) >> 32U) % kSlots;
  }

  /// A node is safe once a link is seen to hold it after the slot does.
  template <class Reread>
  [[gnu::noinline]] BorrowedRef<Layer> protect_anew(NodePtr<Layer> node, std::size_t home,
                                                    Reread reread) {
    const auto [block, index] = users_[home] == 0 ? Slot{this, home} : idle_slot();
    do {
      block->publish(index, node);
      node = reread();
      if (!node) return {};
    } while (node != block->held_[index]);
    return {node, &block->users_[index]};
  }

  Slot idle_slot() {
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
  bool in_hook_ = false;
  std::array<unsigned, kSlots> users_{};
  std::array<NodePtr<Layer>, kSlots> held_{};
  std::unique_ptr<Hazards> more_;
};

}  // namespace aqs::detail
