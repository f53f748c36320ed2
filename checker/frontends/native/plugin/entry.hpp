// A plug-in's translation unit. Before it come prelude.hpp and the user's headers. The build
// defines AQS_AUDITED_CLASS, and AQS_FOR_EACH_NAME(DO) for the names that may be its methods.

#include <new>
#include <utility>

#include "checker/frontends/native/plugin/overloads.hpp"
#include "checker/frontends/native/plugin/prelude.hpp"

namespace aqs::check {

#define AQS_CALLER(name)                                                           \
  struct Caller_##name {                                                           \
    static constexpr const char* kName = #name;                                    \
    template <class Class, class Base>                                             \
    static constexpr bool kHides = requires { &Class::name; } && !requires {       \
      requires std::same_as<decltype(&Class::name), decltype(&Base::name)>;        \
    };                                                                             \
    template <class Class, class... Arguments>                                     \
    static auto call(Class& aqs_object, Arguments&&... aqs_arguments)              \
        -> decltype(aqs_object.name(static_cast<Arguments&&>(aqs_arguments)...)) { \
      return aqs_object.name(static_cast<Arguments&&>(aqs_arguments)...);          \
    }                                                                              \
  };
AQS_FOR_EACH_NAME(AQS_CALLER)

struct Constructor {
  static constexpr const char* kName = nullptr;
  template <class Class, class Base>
  static constexpr bool kHides = true;
  /// The members of an aggregate are no parameters.
  template <class Class, class... Arguments>
    requires std::is_constructible_v<Class, Arguments...> && (!std::is_const_v<Class>) &&
             (sizeof...(Arguments) == 0 || !std::is_aggregate_v<Class>)
  static void call(Class& place, Arguments&&... arguments) {
    ::new (std::addressof(place)) Class(static_cast<Arguments&&>(arguments)...);
  }
};

/// A name is a member of `Class` if it is ambiguous here.
#define AQS_MEMBER(name) int name;
struct AllNames {
  AQS_FOR_EACH_NAME(AQS_MEMBER)
};
template <class Class>
struct WithAllNames : Class, AllNames {};

/// To try arguments on a name takes far longer than to see that the class does not declare it.
template <class Class, class Base>
consteval Overloads overloads_of() {
  using Probe = std::conditional_t<std::is_final_v<Class>, Constructor, WithAllNames<Class>>;
  Overloads all{};
  overloads::Finder<Class, Base, Constructor>::find(
      all, std::make_index_sequence<Overload::kMaxValues + 1>());
#define AQS_FIND(name)                                                                       \
  if constexpr (!requires { &Probe::name; } &&                                               \
                (!requires { &Class::name; } || Caller_##name::kHides<Class, Base>)) {       \
    overloads::Finder<Class, Base, Caller_##name>::find(all, std::make_index_sequence<4>()); \
  }
  AQS_FOR_EACH_NAME(AQS_FIND)
  return all;
}

struct PluginAccess {
  struct NoSynchronizer {};

  /// The synchronizer that a class is, or extends.
  template <class Hooks, class State>
  static Synchronizer<Hooks, AuditLayer, State>* base_of(Synchronizer<Hooks, AuditLayer, State>*);
  static NoSynchronizer* base_of(...);
  template <class Class>
  static auto find_base() {
    if constexpr (std::is_base_of_v<Synchronizer<Class, AuditLayer>, Class>) {
      return std::type_identity<Synchronizer<Class, AuditLayer>>();
    } else if constexpr (std::is_base_of_v<LongSynchronizer<Class, AuditLayer>, Class>) {
      return std::type_identity<LongSynchronizer<Class, AuditLayer>>();
    } else if constexpr (requires(Class* object) { base_of(object); }) {
      return std::remove_pointer<decltype(base_of(std::declval<Class*>()))>();
    } else {
      return std::type_identity<NoSynchronizer>();
    }
  }

  static Calibration::Pair same(Calibration::Pair pair) { return pair; }
  static void calibrate(Calibration& memory) {
    memory.returned = same(memory.passed);
    memory.incremented = memory.incremented + 1;
  }

  template <class Class>
  static void describe(PluginEntry& entry) {
    using Base = typename decltype(find_base<Class>())::type;
    entry.size = sizeof(Class);
    entry.alignment = alignof(Class);
    entry.destroy = [](std::byte* object) { reinterpret_cast<Class*>(object)->~Class(); };
    entry.calibrate = calibrate;
    if constexpr (!std::same_as<Base, NoSynchronizer>) {
      entry.hooks = &Base::hook_table();
      entry.bridge_of = [](std::byte* object) {
        return Base::bridge_of(reinterpret_cast<Class*>(object));
      };
      entry.has_long_state = std::is_base_of_v<Bridge<std::int64_t>, Base>;
    }
    static constexpr Overloads kOverloads = overloads_of<Class, Base>();
    entry.overloads = &kOverloads;
  }
};

}  // namespace aqs::check

// clang-format off
#line 1 "aqs-class-name"
using AqsAuditedClass = ::AQS_AUDITED_CLASS<aqs::check::AuditLayer>;
#line 1 "/aqs-kit/checker/frontends/native/plugin/entry.hpp"
// clang-format on

/// Leads the loader to the class's debug information.
AqsAuditedClass* aqs_audited_object = nullptr;

extern "C" [[gnu::visibility("default")]] void aqs_describe_plugin(aqs::check::PluginEntry* entry) {
  aqs::check::PluginAccess::describe<AqsAuditedClass>(*entry);
}
