#pragma once

#include <atomic>
#include <cstdint>
#include <type_traits>

#include "aqs/reclaim/hazards.hpp"
#include "aqs/reclaim/node_ref.hpp"

namespace aqs::detail {

enum class Linked : std::uint8_t { no, yes, though_retired };

/// How many links hold a node. A link is counted before it is written and until it is replaced.
template <class Layer>
class LinkCount {
 public:
  void add() {
    if ((word_.fetch_add(kOneLink) & kMarked) == 0) return;
    word_.fetch_and(~kMarked);
  }
  void remove() { word_.fetch_sub(kOneLink); }

  /// Says that the node is cancelled, and that its thread has finished with it.
  void retire() { word_.fetch_or(kRetired); }
  [[nodiscard]] bool is_retired() const { return (word_.load() & kRetired) != 0; }

  /// Marks the node if no link holds it. The mark stays until one does.
  Linked mark_if_zero() {
    std::uint32_t found = 0;
    if (word_.compare_exchange_strong(found, kMarked)) return Linked::no;
    if (found == kRetired && word_.compare_exchange_strong(found, kRetired | kMarked)) {
      return Linked::no;
    }
    if (is_marked_zero(found)) return Linked::no;
    return (found & kRetired) != 0 ? Linked::though_retired : Linked::yes;
  }
  [[nodiscard]] bool stayed_zero() const { return is_marked_zero(word_.load()); }

 private:
  static constexpr std::uint32_t kMarked = 1;
  static constexpr std::uint32_t kOneLink = 2;
  static constexpr std::uint32_t kRetired = 1U << 31U;

  static bool is_marked_zero(std::uint32_t word) { return (word & ~kRetired) == kMarked; }

  typename Layer::template Atomic<std::uint32_t, part("links")> word_;
};

enum class Guarded : bool { no, by_lock };

/// A shared pointer to a node, which keeps that node alive. Its owner must empty it before it goes.
/// Accesses are sequentially consistent, or plain ones for a link that a lock guards.
template <class Layer, Name kName, Guarded kGuarded = Guarded::no>
class NodeLink {
  using Ptr = NodePtr<Layer>;
  using Ref = NodeRef<Layer>;
  using Site = typename Layer::Site;
  static constexpr bool kPlain = kGuarded == Guarded::by_lock;

 public:
  [[nodiscard]] Ref load(Site site = {}) const { return Ref(borrow(site)); }

  [[nodiscard, gnu::always_inline]] BorrowedRef<Layer> borrow(Site site = {}) const {
    const Ptr node = peek(site);
    if (Layer::collects_garbage() || !node) return {node};
    return protect(node, Hazards<Layer>::mine(), site);
  }

  /// For a thread that is exiting, and can no longer look up its hazards.
  [[nodiscard]] Ref load_with(Hazards<Layer>& hazards, Site site = {}) const {
    const Ptr node = peek(site);
    return node ? Ref(protect(node, hazards, site)) : nullptr;
  }

  /// The pointer, unprotected: it may be compared, but not followed.
  [[nodiscard]] Ptr peek(Site site = {}) const {
    if constexpr (kPlain) {
      return cell_.load(site);
    } else {
      return cell_.load(std::memory_order_seq_cst, site);
    }
  }

  [[nodiscard]] bool holds(const Ref& node, Site site = {}) const {
    return peek(site) == node.get();
  }

  void store(const Ref& node, Site site = {}) {
    if (Layer::collects_garbage()) return write(node.get(), site);
    count(node.get());
    uncount(exchange(node.get(), site));
  }

  bool compare_and_set(const Ref& expected, const Ref& desired, Site site = {}) {
    const bool counting = !Layer::collects_garbage();
    if (counting) count(desired.get());
    const bool swapped = detail::compare_and_set<Layer>(cell_, expected.get(), desired.get(), site);
    if (counting) uncount(swapped ? expected.get() : desired.get());
    return swapped;
  }

  /// Empties a link that no other thread can reach any more.
  void drop(Site site = {}) {
    if (Layer::collects_garbage()) return;
    if (peek(site)) uncount(exchange(nullptr, site));
  }

 private:
  [[gnu::always_inline]] BorrowedRef<Layer> protect(Ptr node, Hazards<Layer>& hazards,
                                                    Site site) const {
    return hazards.protect(node, reinterpret_cast<std::uintptr_t>(this),
                           [this, site] { return peek(site); });
  }

  static void count(Ptr node) {
    if (node) node->links.add();
  }
  static void uncount(Ptr node) {
    if (node) node->links.remove();
  }

  void write(Ptr node, Site site) {
    if constexpr (kPlain) {
      cell_.store(node, site);
    } else {
      cell_.store(node, std::memory_order_seq_cst, site);
    }
  }

  Ptr exchange(Ptr node, Site site) {
    if constexpr (kPlain) {
      const Ptr replaced = peek(site);
      write(node, site);
      return replaced;
    } else {
      return cell_.exchange(node, std::memory_order_seq_cst, site);
    }
  }

  std::conditional_t<kPlain, typename Layer::template Plain<Ptr, part(kName)>,
                     typename Layer::template Atomic<Ptr, part(kName)>>
      cell_;
};

}  // namespace aqs::detail
