#include "checker/frontends/native/loaded_class.hpp"

#include <cxxabi.h>
#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <new>
#include <stdexcept>

#include "checker/frontends/native/compile/plugin_build.hpp"
#include "checker/frontends/native/constants.hpp"
#include "checker/frontends/native/plugin/bridge.hpp"
#include "checker/frontends/native/user_call.hpp"

namespace aqs::check {

struct BridgeAccess {
  template <class State>
  static Value invoke(Bridge<State>& bridge, CustomMethod method, Value any) {
    using enum CustomMethod;
    const auto amount = static_cast<State>(any);
    switch (method) {
      case acquire: return bridge.acquire(amount), 0;
      case acquire_shared: return bridge.acquire_shared(amount), 0;
      case release: return bridge.release(amount);
      case release_shared: return bridge.release_shared(amount);
      case acquire_interruptibly: return bridge.acquire_interruptibly(amount), 0;
      case acquire_shared_interruptibly: return bridge.acquire_shared_interruptibly(amount), 0;
      case try_acquire: return bridge.try_acquire(amount);
      case try_acquire_shared: return bridge.try_acquire_shared(amount);
      case try_acquire_for: return bridge.acquire_in_time(amount);
      case try_acquire_shared_for: return bridge.acquire_shared_in_time(amount);
      case is_held_exclusively: return bridge.is_held_exclusively();
      case state: return bridge.state();
      case has_queued_threads: return bridge.has_queued_threads();
      case has_queued_predecessors: return bridge.has_queued_predecessors();
      case has_contended: return bridge.has_contended();
      default: return bridge.queue_length();
    }
  }
};

namespace {

using Condition = BasicCondition<CheckingLayer>;

int invoke_on(Condition& condition, CustomMethod method) {
  switch (method) {
    case CustomMethod::wait: return condition.wait(), 0;
    case CustomMethod::wait_uninterruptibly: return condition.wait_uninterruptibly(), 0;
    // Time is not modelled, so any duration will do.
    case CustomMethod::wait_for: return static_cast<int>(condition.wait_for(std::chrono::hours(1)));
    case CustomMethod::notify_one: return condition.notify_one(), 0;
    case CustomMethod::notify_all: return condition.notify_all(), 0;
    case CustomMethod::has_waiters: return static_cast<int>(condition.has_waiters());
    default: return condition.wait_queue_length();
  }
}

std::vector<UserParameter> parameters_of(const Overload& overload) {
  std::vector<UserParameter> parameters(overload.values);
  for (std::size_t at = 0; at < overload.values; ++at) {
    if (overload.types[at] == Overload::Type::truth)
      parameters[at].type = UserParameter::Type::truth;
    for (unsigned bits = overload.enumerators[at]; bits != 0; bits &= bits - 1) {
      parameters[at].type = UserParameter::Type::enumeration;
      parameters[at].enumerators.push_back(std::countr_zero(bits));
    }
  }
  return parameters;
}

template <class Methods>
auto find_method(Methods&& methods, std::string_view name, std::size_t parameters) {
  return std::ranges::find_if(methods, [&](const UserMethod& method) {
    return method.name == name && method.parameters.size() == parameters;
  });
}

/// The user's code may read only its own stack.
Value call_overload(const Overload& overload, std::byte* object, std::span<const Value> arguments) {
  std::array<Value, Overload::kMaxValues> copy{};
  std::ranges::copy(arguments, copy.begin());
  return overload.call(object, copy.data());
}

}  // namespace

template <class Use>
auto LoadedClass::with_bridge(std::byte* object, Use use) const {
  AnyBridge& bridge = *bridge_of(object);
  return plugin_.entry().has_long_state ? use(static_cast<Bridge<std::int64_t>&>(bridge))
                                        : use(static_cast<Bridge<int>&>(bridge));
}

template <class Call>
Value LoadedClass::follow(std::byte* object, Call call) const {
  const ObjectMemory memory(object, plugin_.layout(), plugin_.entry().size);
  UserCall following(plugin_, memory);
  // The `what` and the destructor of the class's own exception are the user's code too, so they
  // must run here.
  try {
    return call();
  } catch (const std::exception& error) {
    throw Thrown(error.what(), abi::__cxa_current_exception_type()->name());
  } catch (...) {
    throw Thrown("an exception that is no std::exception",
                 abi::__cxa_current_exception_type()->name());
  }
}

class LoadedClass::Conditions final : public CustomClass {
 public:
  explicit Conditions(const LoadedClass& locks) : locks_(locks) {}

  [[nodiscard]] std::size_t size() const override { return sizeof(Bound); }
  [[nodiscard]] std::size_t alignment() const override { return alignof(Bound); }
  [[nodiscard]] std::span<const UserMethod> methods() const override { return condition_methods(); }

  void construct(std::byte* place, std::span<const Value> /*arguments*/,
                 std::byte* lock) const override {
    locks_.with_bridge(lock, [&](auto& bridge) { new (place) Bound{Condition(bridge), lock}; });
  }
  void destroy(std::byte* object) const override { reinterpret_cast<Bound*>(object)->~Bound(); }

  Value call(std::byte* object, std::size_t method,
             std::span<const Value> /*arguments*/) const override {
    Bound& bound = *reinterpret_cast<Bound*>(object);
    return locks_.follow(bound.lock,
                         [&] { return invoke_on(bound.condition, *methods()[method].role); });
  }

 private:
  struct Bound {
    Condition condition;
    std::byte* lock;
  };

  const LoadedClass& locks_;
};

LoadedClass::LoadedClass(const UserCode& code, std::string name, const WantedMethods& wanted)
    : name_(std::move(name)),
      plugin_(build_plugin(code, name_, wanted).path, code.headers),
      conditions_(std::make_unique<Conditions>(*this)) {
  for (const Overload& overload : overloads()) {
    if (overload.name != nullptr && overload.call != nullptr &&
        !is_hook(overload.name, overload.arity)) {
      add_own_method(overload);
    }
  }
  for (const UserMethod& inherited : inherited_methods()) {
    if (!is_synchronizer() || !supports(*inherited.role)) continue;
    const auto own = find_method(methods_, inherited.name, inherited.parameters.size());
    if (own == methods_.end()) {
      methods_.push_back(inherited);
    } else {
      own->role = inherited.role;
      own->kind = inherited.kind;
    }
  }
}

void LoadedClass::add_own_method(const Overload& overload) {
  using Type = Overload::Type;
  const auto is_taken = [&](const std::string& name) {
    return find_method(methods_, name, overload.values) != methods_.end();
  };
  std::string name = overload.name;
  const bool is_timed = overload.time != Overload::Time::none;
  if (is_timed && is_taken(name))
    name += overload.time == Overload::Time::duration ? "_for" : "_until";
  if (is_taken(name)) return;
  own_.push_back(&overload);
  methods_.push_back({.name = std::move(name),
                      .kind = is_timed                         ? CallKind::timed
                              : overload.is_const              ? CallKind::query
                              : overload.result == Type::truth ? CallKind::attempt
                                                               : CallKind::action,
                      .returns = overload.result == Type::truth     ? Returns::truth
                                 : overload.result == Type::integer ? Returns::number
                                                                    : Returns::nothing,
                      .parameters = parameters_of(overload),
                      .is_own = true,
                      .drops_result = overload.result == Type::other});
}

std::span<const Overload> LoadedClass::overloads() const {
  return {plugin_.entry().overloads->list, plugin_.entry().overloads->count};
}

std::size_t LoadedClass::size() const {
  return ObjectMemory::storage_size(plugin_.entry().size) + sizeof(Address);
}

std::size_t LoadedClass::alignment() const {
  return std::max(plugin_.entry().alignment, alignof(std::max_align_t));
}

AnyBridge*& LoadedClass::bridge_of(std::byte* object) const {
  return *reinterpret_cast<AnyBridge**>(object + size() - sizeof(Address));
}

bool LoadedClass::has(Hook hook) const {
  if (!is_synchronizer()) return false;
  const HookTable& hooks = *plugin_.entry().hooks;
  const std::array functions = {hooks.try_acquire, hooks.try_release, hooks.try_acquire_shared,
                                hooks.try_release_shared, hooks.is_held_exclusively};
  return functions[static_cast<std::size_t>(hook)] != nullptr;
}

bool LoadedClass::is_hook(std::string_view name, std::size_t arity) const {
  return std::ranges::any_of(kHooks, [&](Hook hook) {
    return has(hook) && name == name_of(hook) &&
           arity == (hook == Hook::is_held_exclusively ? 0 : 1);
  });
}

bool LoadedClass::supports(CustomMethod method) const {
  const std::optional<Hook> hook = hook_behind(method);
  return !hook || has(*hook);
}

const CustomClass* LoadedClass::condition() const {
  const bool has_hooks =
      has(Hook::try_acquire) && has(Hook::try_release) && has(Hook::is_held_exclusively);
  return has_hooks ? conditions_.get() : nullptr;
}

std::vector<std::vector<UserParameter>> LoadedClass::constructors() const {
  std::vector<std::vector<UserParameter>> all;
  for (const Overload& overload : overloads()) {
    if (overload.name == nullptr) all.push_back(parameters_of(overload));
  }
  return all;
}

std::set<std::string> LoadedClass::uncallable_methods() const {
  MethodArities left = plugin_.public_methods();
  for (const Overload& overload : overloads()) {
    if (overload.name == nullptr) continue;
    left.emplace(overload.name, overload.arity);
  }
  for (const Overload& overload : overloads()) {
    if (overload.name != nullptr && overload.call != nullptr)
      left.erase({overload.name, overload.arity});
  }
  std::set<std::string> names;
  for (const auto& [name, arity] : left) {
    if (!is_hook(name, arity)) names.insert(name);
  }
  return names;
}

std::set<Value> LoadedClass::constants() const { return constants_in(blocks(), name_); }

std::string LoadedClass::exception_name(const char* type) const {
  // As a symbol, it is that of the type's name.
  const std::string text = demangled(fmt::format("_ZTS{}", type + (*type == '*' ? 1 : 0)));
  constexpr std::string_view kPrefix = "typeinfo name for ";
  return text.starts_with(kPrefix) ? text.substr(kPrefix.size()) : type;
}

void LoadedClass::construct(std::byte* place, std::span<const Value> arguments,
                            std::byte* /*lock*/) const {
  const ObjectMemory memory(place, plugin_.layout(), plugin_.entry().size);
  const Overload& constructor = *std::ranges::find_if(overloads(), [&](const Overload& overload) {
    return overload.name == nullptr && overload.values == arguments.size();
  });
  UserCall::construct(plugin_, memory, [&] {
    try {
      call_overload(constructor, place, arguments);
      if (is_synchronizer()) bridge_of(place) = plugin_.entry().bridge_of(place);
    } catch (const Refused&) {
      throw;
    } catch (const std::exception& error) {
      throw ConstructorThrew(
          fmt::format("the constructor of '{}' throws: {}", name_, error.what()));
    } catch (...) {
      throw ConstructorThrew(fmt::format("the constructor of '{}' throws", name_));
    }
  });
}

void LoadedClass::destroy(std::byte* object) const {
  follow(object, [&] { return plugin_.entry().destroy(object), 0; });
}

Value LoadedClass::call(std::byte* object, std::size_t method,
                        std::span<const Value> arguments) const {
  return follow(object, [&] {
    if (method < own_.size()) return call_overload(*own_[method], object, arguments);
    return with_bridge(object, [&](auto& bridge) {
      return BridgeAccess::invoke(bridge, *methods_[method].role,
                                  arguments.empty() ? 0 : arguments[0]);
    });
  });
}

std::unique_ptr<AuditedClass> load_class(const UserCode& code, std::string name,
                                         const WantedMethods& wanted) {
  return std::make_unique<LoadedClass>(code, std::move(name), wanted);
}

bool LoadedClass::records_caller_as_owner(std::byte* object) const {
  return with_bridge(object,
                     [](auto& bridge) { return bridge.owner() == bridge.current_thread(); });
}

}  // namespace aqs::check
