#include "checker/frontends/jvm/machine/core_queue.hpp"

#include <chrono>
#include <exception>

#include "checker/frontends/jvm/machine/driver.hpp"
#include "models/layer/checked.hpp"

namespace aqs::check::jvm {
namespace {

/// Time is not modelled, so any duration will do.
constexpr std::chrono::seconds kAnyTime{1};

struct HookThrew : std::exception {};

/// It has nothing but cells, so its address may be a node's, and zeroed cells are a new one.
template <class State>
class HookedQueue : public Synchronizer<HookedQueue<State>, CheckingLayer, State> {
 public:
  static HookedQueue& at(Address address) {
    static_assert(sizeof(HookedQueue) <= kSynchronizerSlots * sizeof(Word));
    return *reinterpret_cast<HookedQueue*>(address);
  }

  std::int64_t run(QueueCall call, State amount) {
    using enum QueueCall;
    switch (call) {
      case acquire: return this->acquire(amount), 1;
      case acquire_interruptibly: return this->acquire_interruptibly(amount), 1;
      case acquire_in_time: return this->try_acquire_for(amount, kAnyTime);
      case release: return this->release(amount);
      case acquire_shared: return this->acquire_shared(amount), 1;
      case acquire_shared_interruptibly: return this->acquire_shared_interruptibly(amount), 1;
      case acquire_shared_in_time: return this->try_acquire_shared_for(amount, kAnyTime);
      case release_shared: return this->release_shared(amount);
      case has_queued_threads: return this->has_queued_threads();
      case has_queued_predecessors: return this->has_queued_predecessors();
      case has_contended: return this->has_contended();
      case queue_length: return this->queue_length();
      default: return this->first_queued_is_exclusive();
    }
  }

  bool try_acquire(State amount) { return hook(Hook::try_acquire, amount) != 0; }
  bool try_release(State amount) { return hook(Hook::try_release, amount) != 0; }
  int try_acquire_shared(State amount) { return hook(Hook::try_acquire_shared, amount); }
  bool try_release_shared(State amount) { return hook(Hook::try_release_shared, amount) != 0; }
  bool is_held_exclusively() { return hook(Hook::is_held_exclusively, 0) != 0; }

 private:
  using Hook = check::Hook;

  static int hook(Hook which, State amount) {
    const std::int64_t result = call_hook(which, amount);
    if (result == static_cast<std::int64_t>(QueueFault::hook_threw)) throw HookThrew();
    return result < 0 ? -1 : result > 0 ? 1 : 0;
  }
};

}  // namespace

struct CoreCondition : BasicCondition<CheckingLayer> {
  using BasicCondition::BasicCondition;

  std::int64_t run(QueueCall call) {
    switch (call) {
      case QueueCall::wait: return wait(), 1;
      case QueueCall::wait_uninterruptibly: return wait_uninterruptibly(), 1;
      case QueueCall::wait_in_time: return wait_for(kAnyTime) ? 1 : 0;
      case QueueCall::notify_one: return notify_one(), 1;
      case QueueCall::notify_all: return notify_all(), 1;
      default: return wait_queue_length();
    }
  }
};

std::shared_ptr<CoreCondition> make_core_condition(Address synchronizer, bool has_long_state) {
  const OutsideThreads outside;
  return has_long_state
             ? std::make_shared<CoreCondition>(HookedQueue<std::int64_t>::at(synchronizer))
             : std::make_shared<CoreCondition>(HookedQueue<int>::at(synchronizer));
}

std::int64_t call_core(Address object, QueueCall call, std::int64_t amount) {
  const auto plain = static_cast<QueueCall>(static_cast<unsigned>(call) % kLongState);
  try {
    if (is_conditions(call)) return reinterpret_cast<CoreCondition*>(object)->run(plain);
    return plain != call ? HookedQueue<std::int64_t>::at(object).run(plain, amount)
                         : HookedQueue<int>::at(object).run(plain, static_cast<int>(amount));
  } catch (const HookThrew&) {
    return static_cast<std::int64_t>(QueueFault::hook_threw);
  } catch (const Interrupted&) {
    return static_cast<std::int64_t>(QueueFault::interrupted);
  } catch (const std::logic_error&) {
    return static_cast<std::int64_t>(QueueFault::not_held);
  }
}

}  // namespace aqs::check::jvm
