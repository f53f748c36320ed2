#pragma once

// What a program declares about itself, so that whoever reads its steps need not guess.

#include <cstdint>

namespace aqs::check {

/// What a variable is to the queue algorithm that it belongs to.
enum class FieldRole : std::uint8_t {
  none,
  // Of a synchronizer.
  state,
  owner,
  head,
  tail,
  // Of a node.
  status,
  mode,
  thread,
  prev,
  next,
  // Of a Java object's monitor.
  monitor,       ///< Holds its owner.
  notification,  ///< Of one thread that waits on it.
  // These serve only to reclaim memory.
  bookkeeping,
  node_guard,    ///< Keeps the node that it holds from being freed.
  object_guard,  ///< Keeps a synchronizer from being destroyed.
};

constexpr bool is_synchronizers(FieldRole role) {
  return role >= FieldRole::state && role <= FieldRole::tail;
}
constexpr bool is_reclamations(FieldRole role) { return role >= FieldRole::bookkeeping; }

enum class Hook : std::uint8_t {
  try_acquire,
  try_release,
  try_acquire_shared,
  try_release_shared,
  is_held_exclusively,
};

/// How a call of a hook ended.
struct HookResult {
  Hook hook = Hook::try_acquire;
  std::int64_t amount = 0;
  int result = 0;

  [[nodiscard]] constexpr bool acquires() const {
    return hook == Hook::try_acquire || hook == Hook::try_acquire_shared;
  }
  [[nodiscard]] constexpr bool releases() const {
    return hook == Hook::try_release || hook == Hook::try_release_shared;
  }
  [[nodiscard]] constexpr bool succeeded() const {
    return hook == Hook::try_acquire_shared ? result >= 0 : result != 0;
  }
};

/// The broken promises that have advice of their own.
enum class Breach : std::uint8_t {
  other,
  granted_while_held,
  granted_without_permits,
  refused_though_free,
  owner_overwritten,
  no_serial_order,
};

}  // namespace aqs::check
