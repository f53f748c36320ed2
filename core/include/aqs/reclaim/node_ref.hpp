#pragma once

#include <cstddef>
#include <utility>

#include "aqs/reclaim/hazard_record.hpp"

namespace aqs::detail {

/// A node in a hazard slot that has not been reserved. It is safe only until the thread next loads
/// a link, and costs no store.
template <class Layer>
struct BorrowedRef {
  NodePtr<Layer> node{};
  unsigned* slot_users = nullptr;  ///< Counts the NodeRefs that reserve the slot, if there is one.
};

/// A thread's own reference to a node, or null. The node is not freed while the reference lives.
/// Copies share one hazard slot, so a sweep cannot miss a node that moves between slots.
template <class Layer>
class NodeRef {
 public:
  NodeRef() = default;
  NodeRef(std::nullptr_t) {}
  /// For a node that is safe without a slot.
  explicit NodeRef(NodePtr<Layer> node) : node_(node) {}
  explicit NodeRef(BorrowedRef<Layer> seen) : node_(seen.node), slot_users_(seen.slot_users) {
    if (slot_users_ != nullptr) ++*slot_users_;
  }
  NodeRef(const NodeRef& other) : NodeRef(BorrowedRef<Layer>{other.node_, other.slot_users_}) {}
  NodeRef(NodeRef&& other) noexcept
      : node_(std::exchange(other.node_, nullptr)),
        slot_users_(std::exchange(other.slot_users_, nullptr)) {}
  NodeRef& operator=(NodeRef other) noexcept {
    std::swap(node_, other.node_);
    std::swap(slot_users_, other.slot_users_);
    return *this;
  }
  ~NodeRef() {
    if (slot_users_ != nullptr) --*slot_users_;
  }

  [[nodiscard]] NodePtr<Layer> get() const { return node_; }
  NodePtr<Layer> operator->() const { return node_; }
  explicit operator bool() const { return static_cast<bool>(node_); }
  friend bool operator==(const NodeRef& left, const NodeRef& right) {
    return left.node_ == right.node_;
  }

 private:
  NodePtr<Layer> node_{};
  unsigned* slot_users_ = nullptr;
};

}  // namespace aqs::detail
