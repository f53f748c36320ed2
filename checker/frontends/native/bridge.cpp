#include "checker/frontends/native/plugin/bridge.hpp"

#include "checker/frontends/native/user_call.hpp"

template class aqs::detail::SynchronizerBase<aqs::check::CheckingLayer>;
template class aqs::Synchronizer<aqs::check::Bridge, aqs::check::CheckingLayer>;

namespace aqs::check {
namespace {

int run(Hook hook, UserFunction function, Bridge& object, int amount) {
  UserCall& call = *UserCall::current();
  if (function == nullptr) call.refuse_missing(hook);
  const UserCall::HookScope scope(call);
  const int result = function(object, amount);
  call.note_return(hook, amount, result);
  return result;
}

}  // namespace

Bridge::Bridge(const HookTable& hooks, int state) : Synchronizer(state), hooks_(&hooks) {}

Bridge::~Bridge() = default;

bool Bridge::try_acquire(int amount) {
  return run(check::Hook::try_acquire, hooks_->try_acquire, *this, amount) != 0;
}

bool Bridge::try_release(int amount) {
  return run(check::Hook::try_release, hooks_->try_release, *this, amount) != 0;
}

int Bridge::try_acquire_shared(int amount) {
  return run(check::Hook::try_acquire_shared, hooks_->try_acquire_shared, *this, amount);
}

bool Bridge::try_release_shared(int amount) {
  return run(check::Hook::try_release_shared, hooks_->try_release_shared, *this, amount) != 0;
}

bool Bridge::is_held_exclusively() {
  return run(check::Hook::is_held_exclusively, hooks_->is_held_exclusively, *this, 0) != 0;
}

}  // namespace aqs::check
