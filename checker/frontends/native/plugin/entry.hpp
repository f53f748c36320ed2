// A plug-in's translation unit. Before it come prelude.hpp and the user's headers, and the command
// line defines AQS_AUDITED_CLASS.

#include <new>
#include <utility>

#include "checker/frontends/native/plugin/prelude.hpp"

namespace aqs::check {

struct PluginAccess {
  /// The class whose hooks are called: `Class` itself, or a synchronizer that it extends.
  template <class Hooks>
  static Hooks* hooks_in(Synchronizer<Hooks, AuditLayer>* object);
  template <class Class>
  static auto find_base() {
    if constexpr (std::is_base_of_v<Synchronizer<Class, AuditLayer>, Class>) {
      return std::type_identity<Class>();
    } else {
      static_assert(
          requires(Class* object) { hooks_in(object); },
          "aqs-check: must derive from aqs::Synchronizer<Itself<Layer>, Layer>");
      return std::remove_pointer<decltype(hooks_in(std::declval<Class*>()))>();
    }
  }
  template <class Class>
  using Base = Synchronizer<typename decltype(find_base<Class>())::type, AuditLayer>;

  template <class Class>
  static Class& object_of(Bridge& bridge) {
    return static_cast<Class&>(Base<Class>::derived_of(bridge));
  }

  template <class Class, std::size_t... kIndex>
  static constexpr PluginEntry::Constructor constructor(
      std::index_sequence<kIndex...> /*indexes*/) {
    if constexpr (std::is_constructible_v<Class, decltype(int{kIndex})...>) {
      return [](std::byte* place, [[maybe_unused]] const int* arguments) {
        return Base<Class>::bridge_of(::new (place) Class(int{arguments[kIndex]}...));
      };
    }
    return nullptr;
  }

  template <class Call>
  static int result_of(Call call) {
    if constexpr (std::is_void_v<decltype(call())>) {
      return call(), 1;
    } else {
      return static_cast<int>(call());
    }
  }

#define AQS_OWN(name)                                                                         \
  template <class Class>                                                                      \
  static constexpr UserFunction own_##name() {                                                \
    constexpr bool kInherited =                                                               \
        requires { requires std::same_as<decltype(&Class::name), decltype(&Bridge::name)>; }; \
    if constexpr (!kInherited && requires(Class& object) { object.name(1); }) {               \
      return [](Bridge& bridge, int amount) {                                                 \
        return result_of([&] { return object_of<Class>(bridge).name(amount); });              \
      };                                                                                      \
    }                                                                                         \
    return nullptr;                                                                           \
  }
  AQS_OWN(acquire)
  AQS_OWN(release)
  AQS_OWN(acquire_shared)
  AQS_OWN(release_shared)

  static Calibration::Pair same(Calibration::Pair pair) { return pair; }
  static void calibrate(Calibration& memory) {
    memory.returned = same(memory.passed);
    memory.incremented = memory.incremented + 1;
  }

  template <class Class, std::size_t... kCount>
  static PluginEntry entry(std::index_sequence<kCount...> /*counts*/) {
    return {.size = sizeof(Class),
            .alignment = alignof(Class),
            .constructors = {constructor<Class>(std::make_index_sequence<kCount>())...},
            .destroy = [](Bridge& bridge,
                          int /*unused*/) { return object_of<Class>(bridge).~Class(), 0; },
            .hooks = &Base<Class>::hook_table(),
            .acquire = own_acquire<Class>(),
            .release = own_release<Class>(),
            .acquire_shared = own_acquire_shared<Class>(),
            .release_shared = own_release_shared<Class>(),
            .calibrate = calibrate};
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
  constexpr std::size_t kCounts = aqs::check::PluginEntry::kMaxArguments + 1;
  *entry = aqs::check::PluginAccess::entry<AqsAuditedClass>(std::make_index_sequence<kCounts>());
}
