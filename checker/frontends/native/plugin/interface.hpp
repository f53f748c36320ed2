#pragma once

// What aqs-check and a plug-in agree on.

#include <array>
#include <cstddef>

namespace aqs::check {

class Bridge;

/// A member function of the user's class, with its result as an int. Null if there is none.
using UserFunction = int (*)(Bridge& object, int amount);

struct HookTable {
  UserFunction try_acquire;
  UserFunction try_release;
  UserFunction try_acquire_shared;
  UserFunction try_release_shared;
  UserFunction is_held_exclusively;
};

/// Memory that a plug-in touches in every way that some compiler has failed to report.
struct Calibration {
  struct Pair {
    int first;
    int second;
  };

  Pair passed;
  Pair returned;
  int incremented;
};

/// The one class of a plug-in.
struct PluginEntry {
  static constexpr std::size_t kMaxArguments = 8;
  using Constructor = Bridge* (*)(std::byte* place, const int* arguments);

  std::size_t size;
  std::size_t alignment;
  /// By their number of arguments; null where there is none.
  std::array<Constructor, kMaxArguments + 1> constructors;
  UserFunction destroy;
  const HookTable* hooks;
  /// The class's own, where they hide those that it inherits.
  UserFunction acquire;
  UserFunction release;
  UserFunction acquire_shared;
  UserFunction release_shared;
  void (*calibrate)(Calibration& memory);
};

}  // namespace aqs::check
