#pragma once

// What aqs-check and a plug-in agree on.

#include <array>
#include <cstddef>
#include <cstdint>

namespace aqs::detail {
template <class Layer>
struct AnySynchronizer;
}

namespace aqs::check {

struct CheckingLayer;
using AnyBridge = detail::AnySynchronizer<CheckingLayer>;

/// A hook of the user's class, with its result as an int. Null if there is none.
using UserHook = int (*)(AnyBridge& object, std::int64_t amount);

struct HookTable {
  UserHook try_acquire;
  UserHook try_release;
  UserHook try_acquire_shared;
  UserHook try_release_shared;
  UserHook is_held_exclusively;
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

/// One way to call a method or a constructor.
struct Overload {
  static constexpr std::size_t kMaxValues = 8;
  enum class Type : std::uint8_t { nothing, integer, truth, enumeration, other };
  enum class Time : std::uint8_t { none, duration, time_point };

  const char* name;  ///< Null for a constructor.
  /// Null if a parameter takes any type, so that there is no telling what it wants.
  std::int64_t (*call)(std::byte* object, const std::int64_t* values);
  std::size_t arity;
  std::size_t values;  ///< The parameters that come before a time or a reference for the result.
  std::array<Type, kMaxValues> types;
  std::array<std::uint8_t, kMaxValues> enumerators;  ///< A bit for each of 0 to 7 that has a name.
  Type result;
  Time time;
  bool is_const;
};

struct Overloads {
  static constexpr std::size_t kMost = 256;

  std::size_t count;  ///< It may be more than there is room for.
  Overload list[kMost];
};

/// The one class of a plug-in.
struct PluginEntry {
  std::size_t size;
  std::size_t alignment;
  const Overloads* overloads;
  void (*destroy)(std::byte* object);
  // These two are null unless the class is a synchronizer itself.
  const HookTable* hooks;
  AnyBridge* (*bridge_of)(std::byte* object);
  bool has_long_state;
  void (*calibrate)(Calibration& memory);
};

}  // namespace aqs::check
