#pragma once

// Comes before the user's header in a plug-in.

#include "checker/frontends/native/plugin/builtins.hpp"

// A plug-in runs no real threads, and nothing when it is loaded.
#define AQS_PRIVATE_COPY

// The standard headers must come after those macros.
#include <atomic>
#include <concepts>
#include <cstring>
#include <type_traits>

#include "checker/frontends/native/plugin/bridge.hpp"

namespace aqs::check {

template <class T, Name kName>
struct AuditedAtomic {
  using type = CheckedAtomic<T, kName>;
};
/// A user's atomics are the standard ones, whose instrumentation knows their names and lines.
template <class T, Name kName>
  requires(kName.text.size() == 1)
struct AuditedAtomic<T, kName> {
  using type = std::atomic<T>;
};

/// The Layer that a user's class is instantiated with.
struct AuditLayer : CheckingLayer {
  template <class T, Name kName = "">
  using Atomic = typename AuditedAtomic<T, kName>::type;
  template <class Steps>
  using Refined = Steps;
};

struct PluginAccess;

}  // namespace aqs::check

/// It reaches the hooks with the same rights as the primary template.
#define AQS_HOOK(name, Result, ...)                                                               \
  static constexpr check::UserHook name##_hook() {                                                \
    if constexpr (requires(Derived& object, State amount) { object.name(__VA_ARGS__); }) {        \
      return [](check::AnyBridge& bridge, std::int64_t any) -> int {                              \
        [[maybe_unused]] const auto amount = static_cast<State>(any);                             \
        Derived& object = derived_of(bridge);                                                     \
        static_assert(Result<decltype(object.name(__VA_ARGS__))>,                                 \
                      "aqs-check: has a hook " #name                                              \
                      " with the wrong return type: "                                             \
                      "try_acquire_shared returns int, and the others bool");                     \
        using Value = std::conditional_t<Result<bool>, bool, decltype(object.name(__VA_ARGS__))>; \
        return detail::as_shared_result(+static_cast<Value>(object.name(__VA_ARGS__)));           \
      };                                                                                          \
    }                                                                                             \
    return nullptr;                                                                               \
  }

namespace aqs {
namespace check {

template <class T>
concept YesOrNo = std::is_constructible_v<bool, T>;

}  // namespace check

template <class Derived, class State>
class Synchronizer<Derived, check::AuditLayer, State> : public check::Bridge<State> {
 public:
  Synchronizer() : Synchronizer(0) {}
  explicit Synchronizer(State state) : check::Bridge<State>(hook_table(), state) {}

 private:
  friend check::PluginAccess;

  static Derived& derived_of(check::AnyBridge& bridge) {
    return static_cast<Derived&>(static_cast<Synchronizer&>(bridge));
  }
  static check::AnyBridge* bridge_of(Derived* object) { return static_cast<Synchronizer*>(object); }

  AQS_HOOK(try_acquire, check::YesOrNo, amount)
  AQS_HOOK(try_release, check::YesOrNo, amount)
  AQS_HOOK(try_acquire_shared, std::signed_integral, amount)
  AQS_HOOK(try_release_shared, check::YesOrNo, amount)
  AQS_HOOK(is_held_exclusively, check::YesOrNo)

  static const check::HookTable& hook_table() {
    static constexpr check::HookTable kTable{try_acquire_hook(), try_release_hook(),
                                             try_acquire_shared_hook(), try_release_shared_hook(),
                                             is_held_exclusively_hook()};
    return kTable;
  }
};

template <>
class BasicCondition<check::AuditLayer> : public BasicCondition<check::CheckingLayer> {
 public:
  template <class State>
  explicit BasicCondition(check::Bridge<State>& lock)
      : BasicCondition<check::CheckingLayer>(lock) {}
  template <class Hooks>
  explicit BasicCondition(detail::ExclusiveLock<Hooks, check::AuditLayer>& lock)
      : BasicCondition(lock.sync_) {}
};

template <>
struct detail::SanitizerNotes<check::AuditLayer> : SanitizerNotes<check::CheckingLayer> {};

/// A barrier has one of these.
template <>
class detail::ConditionQueue<check::AuditLayer> : public ConditionQueue<check::CheckingLayer> {
 public:
  template <class State>
  ConditionQueue(check::Bridge<State>& lock, const char* class_name)
      : ConditionQueue<check::CheckingLayer>(lock, class_name) {}

  bool wait(WaitPolicy<check::AuditLayer> policy) {
    return ConditionQueue<check::CheckingLayer>::wait({policy.interruptible, policy.deadline});
  }
};

}  // namespace aqs

#undef AQS_HOOK

// Each of these would take accesses out of the instrumentation's sight.
#define no_sanitize(...) unused
#define __no_sanitize__(...) unused
#define no_sanitize_thread unused
#define __no_sanitize_thread__ unused
#define disable_sanitizer_instrumentation unused
#define __builtin_memcpy ::memcpy
#define __builtin_memmove ::memmove
#define __builtin_memset ::memset
