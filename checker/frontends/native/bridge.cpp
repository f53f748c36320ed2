#include "checker/frontends/native/plugin/bridge.hpp"

#include "checker/frontends/native/user_call.hpp"

namespace aqs::check {
namespace {

int run(Hook hook, UserHook function, AnyBridge& object, std::int64_t amount) {
  UserCall& call = *UserCall::current();
  if (function == nullptr) call.refuse_missing(hook);
  const UserCall::HookScope scope(call);
  const int result = function(object, amount);
  call.note_return(hook, amount, result);
  return result;
}

}  // namespace

template <class State>
Bridge<State>::Bridge(const HookTable& hooks, State state) : Base(state), hooks_(&hooks) {}

template <class State>
Bridge<State>::~Bridge() = default;

template <class State>
bool Bridge<State>::release(State amount) {
  return Base::release(amount);
}

template <class State>
bool Bridge<State>::release_shared(State amount) {
  return Base::release_shared(amount);
}

template <class State>
bool Bridge<State>::acquire_in_time(State amount) {
  return Base::try_acquire_for(amount, std::chrono::seconds(1));
}

template <class State>
bool Bridge<State>::acquire_shared_in_time(State amount) {
  return Base::try_acquire_shared_for(amount, std::chrono::seconds(1));
}

template <class State>
bool Bridge<State>::try_acquire(State amount) {
  return run(check::Hook::try_acquire, hooks_->try_acquire, *this, amount) != 0;
}

template <class State>
bool Bridge<State>::try_release(State amount) {
  return run(check::Hook::try_release, hooks_->try_release, *this, amount) != 0;
}

template <class State>
int Bridge<State>::try_acquire_shared(State amount) {
  return run(check::Hook::try_acquire_shared, hooks_->try_acquire_shared, *this, amount);
}

template <class State>
bool Bridge<State>::try_release_shared(State amount) {
  return run(check::Hook::try_release_shared, hooks_->try_release_shared, *this, amount) != 0;
}

template <class State>
bool Bridge<State>::is_held_exclusively() {
  return run(check::Hook::is_held_exclusively, hooks_->is_held_exclusively, *this, 0) != 0;
}

}  // namespace aqs::check

AQS_BRIDGES()
