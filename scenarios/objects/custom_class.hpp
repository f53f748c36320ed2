#pragma once

// How a scenario's `custom` objects reach the classes of a user's header.

#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>

namespace aqs::check {

/// The methods of `aqs::Synchronizer` that a scenario can call, and those of its conditions.
enum class CustomMethod : std::uint8_t {
  acquire,
  acquire_interruptibly,
  try_acquire,  ///< The hook itself.
  try_acquire_for,
  release,
  acquire_shared,
  acquire_shared_interruptibly,
  try_acquire_shared,  ///< The hook itself.
  try_acquire_shared_for,
  release_shared,
  is_held_exclusively,
  state,
  has_queued_threads,
  has_queued_predecessors,
  has_contended,
  queue_length,
  // On a condition.
  wait,
  wait_uninterruptibly,
  wait_for,
  notify_one,
  notify_all,
  has_waiters,
  wait_queue_length,
};

/// A user's class on the checking layer, or the condition class that goes with it.
class CustomClass {
 public:
  virtual ~CustomClass() = default;

  [[nodiscard]] virtual std::size_t size() const = 0;
  [[nodiscard]] virtual std::size_t alignment() const = 0;
  /// False if the class lacks a hook that `method` needs.
  [[nodiscard]] virtual bool supports(CustomMethod method) const = 0;
  /// Null if the class cannot have conditions.
  [[nodiscard]] virtual const CustomClass* condition() const { return nullptr; }

  /// Called outside the threads, on zeroed memory. `lock` is a condition's object, or null.
  virtual void construct(std::byte* place, std::span<const int> arguments,
                         std::byte* lock) const = 0;
  /// Called in a thread.
  virtual void destroy(std::byte* object) const = 0;
  /// Called in a thread. Returns the method's result, or 0 if it has none. A timed wait returns 1
  /// unless it timed out.
  virtual int invoke(std::byte* object, CustomMethod method, int argument) const = 0;
};

/// The classes of the headers that the command line names.
class CustomProvider {
 public:
  virtual ~CustomProvider() = default;

  /// The class `name`, to be constructed from `arguments` integers. It lives as long as the
  /// provider. If there is none, throws a std::runtime_error that says why.
  virtual const CustomClass& find(std::string_view name, std::size_t arguments) = 0;
};

}  // namespace aqs::check
