#include "checker/frontends/native/loaded_class.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <new>
#include <stdexcept>

#include "checker/frontends/native/compile/plugin_build.hpp"
#include "checker/frontends/native/plugin/bridge.hpp"
#include "checker/frontends/native/user_call.hpp"

namespace aqs::check {

struct BridgeAccess {
  static int invoke(Bridge& bridge, const PluginEntry& entry, CustomMethod method, int amount);
};

namespace {

using Condition = BasicCondition<CheckingLayer>;

/// Time is not modelled, so any duration will do.
constexpr std::chrono::seconds kAnyTime{1};

struct NoStdException {};

int invoke_on(Condition& condition, CustomMethod method) {
  switch (method) {
    case CustomMethod::wait: return condition.wait(), 0;
    case CustomMethod::wait_uninterruptibly: return condition.wait_uninterruptibly(), 0;
    case CustomMethod::wait_for: return static_cast<int>(condition.wait_for(kAnyTime));
    case CustomMethod::notify_one: return condition.notify_one(), 0;
    case CustomMethod::notify_all: return condition.notify_all(), 0;
    case CustomMethod::has_waiters: return static_cast<int>(condition.has_waiters());
    default: return condition.wait_queue_length();
  }
}

}  // namespace

int BridgeAccess::invoke(Bridge& bridge, const PluginEntry& entry, CustomMethod method,
                         int amount) {
  using enum CustomMethod;
  switch (method) {
    case acquire:
      entry.acquire != nullptr ? void(entry.acquire(bridge, amount)) : bridge.acquire(amount);
      return 0;
    case acquire_shared:
      entry.acquire_shared != nullptr ? void(entry.acquire_shared(bridge, amount))
                                      : bridge.acquire_shared(amount);
      return 0;
    case release:
      return entry.release != nullptr ? entry.release(bridge, amount) : bridge.release(amount);
    case release_shared:
      return entry.release_shared != nullptr ? entry.release_shared(bridge, amount)
                                             : bridge.release_shared(amount);
    case acquire_interruptibly: return bridge.acquire_interruptibly(amount), 0;
    case acquire_shared_interruptibly: return bridge.acquire_shared_interruptibly(amount), 0;
    case try_acquire: return bridge.try_acquire(amount);
    case try_acquire_shared: return bridge.try_acquire_shared(amount);
    case try_acquire_for: return bridge.try_acquire_for(amount, kAnyTime);
    case try_acquire_shared_for: return bridge.try_acquire_shared_for(amount, kAnyTime);
    case is_held_exclusively: return bridge.is_held_exclusively();
    case state: return bridge.state();
    case has_queued_threads: return bridge.has_queued_threads();
    case has_queued_predecessors: return bridge.has_queued_predecessors();
    case has_contended: return bridge.has_contended();
    default: return bridge.queue_length();
  }
}

template <class Call>
int LoadedClass::follow(std::byte* object, Call call) const {
  const ObjectMemory memory(object, plugin_.layout(), plugin_.entry().size);
  UserCall following(plugin_, memory);
  // The `what` and the destructor of the class's own exception are the user's code too, so they
  // must run here.
  try {
    return call(*bridge_of(object));
  } catch (const Interrupted&) {
    throw Interrupted();
  } catch (const std::exception& error) {
    throw std::runtime_error(error.what());
  } catch (...) {
    throw NoStdException();
  }
}

class LoadedClass::Conditions final : public CustomClass {
 public:
  explicit Conditions(const LoadedClass& locks) : locks_(locks) {}

  [[nodiscard]] std::size_t size() const override { return sizeof(Bound); }
  [[nodiscard]] std::size_t alignment() const override { return alignof(Bound); }
  [[nodiscard]] bool supports(CustomMethod /*method*/) const override { return true; }

  void construct(std::byte* place, std::span<const int> /*arguments*/,
                 std::byte* lock) const override {
    new (place) Bound{Condition(*locks_.bridge_of(lock)), lock};
  }
  void destroy(std::byte* object) const override { reinterpret_cast<Bound*>(object)->~Bound(); }

  int invoke(std::byte* object, CustomMethod method, int /*argument*/) const override {
    Bound& bound = *reinterpret_cast<Bound*>(object);
    return locks_.follow(bound.lock, [&](Bridge&) { return invoke_on(bound.condition, method); });
  }

 private:
  struct Bound {
    Condition condition;
    std::byte* lock;
  };

  const LoadedClass& locks_;
};

LoadedClass::LoadedClass(const UserCode& code, std::string name)
    : name_(std::move(name)),
      plugin_(build_plugin(code, name_).path, code.headers),
      conditions_(std::make_unique<Conditions>(*this)) {}

std::size_t LoadedClass::size() const {
  return ObjectMemory::storage_size(plugin_.entry().size) + sizeof(Address);
}

std::size_t LoadedClass::alignment() const {
  return std::max(plugin_.entry().alignment, alignof(std::max_align_t));
}

Bridge*& LoadedClass::bridge_of(std::byte* object) const {
  return *reinterpret_cast<Bridge**>(object + size() - sizeof(Address));
}

bool LoadedClass::has(Hook hook) const {
  const HookTable& hooks = *plugin_.entry().hooks;
  const std::array functions = {hooks.try_acquire, hooks.try_release, hooks.try_acquire_shared,
                                hooks.try_release_shared, hooks.is_held_exclusively};
  return functions[static_cast<std::size_t>(hook)] != nullptr;
}

bool LoadedClass::supports(CustomMethod method) const {
  using enum CustomMethod;
  if (method < release) return has(Hook::try_acquire);
  if (method == release) return has(Hook::try_release);
  if (method < release_shared) return has(Hook::try_acquire_shared);
  if (method == release_shared) return has(Hook::try_release_shared);
  return method != is_held_exclusively || has(Hook::is_held_exclusively);
}

const CustomClass* LoadedClass::condition() const {
  const bool has_hooks =
      has(Hook::try_acquire) && has(Hook::try_release) && has(Hook::is_held_exclusively);
  return has_hooks ? conditions_.get() : nullptr;
}

bool LoadedClass::is_constructible(std::size_t arguments) const {
  return arguments <= PluginEntry::kMaxArguments &&
         plugin_.entry().constructors[arguments] != nullptr;
}

void LoadedClass::construct(std::byte* place, std::span<const int> arguments,
                            std::byte* /*lock*/) const {
  const ObjectMemory memory(place, plugin_.layout(), plugin_.entry().size);
  UserCall::construct(plugin_, memory, [&] {
    // The constructor may read only this stack.
    std::array<int, PluginEntry::kMaxArguments> copy{};
    std::ranges::copy(arguments, copy.begin());
    try {
      bridge_of(place) = plugin_.entry().constructors[arguments.size()](place, copy.data());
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
  follow(object, [&](Bridge& bridge) { return plugin_.entry().destroy(bridge, 0); });
}

int LoadedClass::invoke(std::byte* object, CustomMethod method, int argument) const {
  return follow(object, [&](Bridge& bridge) {
    return BridgeAccess::invoke(bridge, plugin_.entry(), method, argument);
  });
}

bool LoadedClass::records_caller_as_owner(std::byte* object) const {
  return bridge_of(object)->owner() == Bridge::current_thread();
}

}  // namespace aqs::check
