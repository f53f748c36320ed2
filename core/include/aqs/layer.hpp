#pragma once

#include <atomic>
#include <chrono>
#include <concepts>
#include <cstddef>
#include <type_traits>

#include "aqs/name.hpp"

namespace aqs {
namespace detail {

struct AnyNode {};

/// Befriended by the synchronizers, and defined only by code that checks their insides.
struct Inspector;

}  // namespace detail

/// Shared variables. The last argument of each access is the line that asked for it.
template <class L>
concept LayerOfVariables =
    requires(typename L::template Atomic<int, "name"> atomic,
             typename L::template Plain<int, "name"> plain, int value, typename L::Site site) {
      { atomic.load(std::memory_order_seq_cst, site) } -> std::same_as<int>;
      atomic.store(value, std::memory_order_seq_cst, site);
      { atomic.exchange(value, std::memory_order_seq_cst, site) } -> std::same_as<int>;
      atomic.compare_exchange_strong(value, value, std::memory_order_seq_cst, site);
      { plain.load(site) } -> std::same_as<int>;
      plain.store(value, site);
    };

/// Threads and time. Each thread has one permit and one interrupt flag. `park` returns when it can
/// take the permit, when the flag is set, or for no reason.
template <class L>
concept LayerOfThreads = requires(typename L::ThreadId thread, typename L::Deadline deadline) {
  { L::current_thread() } -> std::same_as<typename L::ThreadId>;
  L::park();
  L::park_until(deadline);
  L::unpark(thread);
  L::interrupt(thread);
  { L::take_interrupt() } -> std::same_as<bool>;
  L::relax();
  L::back_off();
  { L::Deadline::after(std::chrono::seconds(1)) } -> std::same_as<typename L::Deadline>;
  { L::Deadline::at(std::chrono::steady_clock::now()) } -> std::same_as<typename L::Deadline>;
  { deadline.expired() } -> std::same_as<bool>;
  /// Lives as long as a wait, and tells observers what the thread waits for.
  typename L::Waiting;
};

/// Memory for nodes, which consist of shared variables that start at zero.
template <class L>
concept LayerOfNodes = requires(typename L::template Ptr<detail::AnyNode> node) {
  { L::template make<detail::AnyNode>() } -> std::same_as<decltype(node)>;
  { L::template make_permanent<detail::AnyNode>() } -> std::same_as<decltype(node)>;
  L::destroy(node);
  { L::template thread_private<detail::AnyNode>() } -> std::same_as<detail::AnyNode&>;
  { L::template global<detail::AnyNode>() } -> std::same_as<detail::AnyNode&>;
  /// Whether unreachable memory vanishes by itself, so that nothing has to be reclaimed.
  { L::collects_garbage() } -> std::same_as<bool>;
  /// How many nodes are reclaimed together. With 1, nothing is put off or spread out for speed.
  { L::kSweepBatch } -> std::convertible_to<std::size_t>;
};

/// All that the algorithm asks of the world. `Refined<Steps>` is `Steps` or a class derived from
/// it: the algorithm declares its objects with that type and calls its own steps through it.
template <class L>
concept Layer = LayerOfVariables<L> && LayerOfThreads<L> && LayerOfNodes<L> &&
                std::derived_from<typename L::template Refined<detail::AnyNode>, detail::AnyNode>;

/// A `std::atomic<T>` that belongs to the Layer.
template <class Layer, class T>
using Atomic = typename Layer::template Atomic<T>;

namespace detail {

/// A strong compare-and-exchange for callers that have no use for the value found.
template <class Layer, class Cell, class T>
bool compare_and_set(Cell& cell, T expected, std::type_identity_t<T> desired,
                     typename Layer::Site site = {}) {
  return cell.compare_exchange_strong(expected, desired, std::memory_order_seq_cst, site);
}

}  // namespace detail
}  // namespace aqs
