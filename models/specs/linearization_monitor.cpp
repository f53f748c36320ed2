#include "models/specs/linearization_monitor.hpp"

#include <string>

#include "models/layer/values.hpp"

namespace aqs::check {
namespace {

// Out of line, so that no string takes room in the frames that a runtime saves.
[[noreturn, gnu::noinline]] void wrong_step(const CallSite& call, int found, int left,
                                            const Effect& allowed) {
  const std::string change =
      "changed the state from " + std::to_string(found) + " to " + std::to_string(left);
  if (allowed.outcome != Effect::Outcome::completes) {
    breach(call, change + ", but it may not go ahead while the state is " + std::to_string(found));
  }
  breach(call, change + ", but it should have left " + std::to_string(allowed.state));
}

[[noreturn, gnu::noinline]] void wrong_result(const CallSite& call, int result, int expected) {
  breach(call, "returned " + std::to_string(result) + ", but it should have returned " +
                   std::to_string(expected));
}

}  // namespace

void breach(const CallSite& call, std::string_view deed) {
  fail(Failure::contract, std::string(call.text) + " " + std::string(deed), call.site,
       {.quotes_statement = true});
}

LinearizationMonitor::LinearizationMonitor(const CallContract& contract, Request request)
    : contract_(contract), request_(request) {
  running_thread()->watched = contract.state;
  running_thread()->watcher = this;
}

LinearizationMonitor::~LinearizationMonitor() {
  running_thread()->watched = 0;
  running_thread()->watcher = nullptr;
}

void LinearizationMonitor::accessed(Word found, Word left, bool /*wrote*/) {
  const bool changed = found != left;  // Writing back the same value is as good as a read.
  const Specification& specification = *contract_.specification;
  const Specification::Step step = steps_ == 0   ? specification.step
                                   : steps_ == 1 ? specification.second_step
                                                 : nullptr;
  if (step == nullptr || is_misuse()) {
    if (!changed) return;
    breach(contract_.call, steps_ == 0 ? "changed the state, which it may not do"
                                       : "changed the state again after it had taken effect");
  }

  const int before = from_word<int>(found);
  const int after = from_word<int>(left);
  const Effect effect = step(before, request_);
  if (effect.outcome == Effect::Outcome::completes && effect.state == after) {
    took_effect_ = true;
    result_ = effect.result;
    if (changed) ++steps_;
  } else if (changed) {
    wrong_step(contract_.call, before, after, effect);
  } else if (effect.outcome == Effect::Outcome::throws) {
    overflowed_ = true;
  } else if (effect.outcome == Effect::Outcome::waits && may_fail(contract_.kind)) {
    refused_ = true;
  }
}

void LinearizationMonitor::took_interrupt(bool was_set) {
  if (is_interruptible(contract_.kind)) tested_interrupt_ = true;
  if (was_set) owes_interrupt_ = true;
}

void LinearizationMonitor::completed(int result) const {
  check_normal_return();
  const Specification& specification = *contract_.specification;
  if (specification.step != nullptr && !took_effect_) {
    breach(contract_.call, "returned without having taken effect");
  }
  if (specification.second_step != nullptr && steps_ != 2) {
    breach(contract_.call, "returned without the lock");
  }
  if (specification.has_result && result != result_) wrong_result(contract_.call, result, result_);
  if (specification.answer != nullptr && result != specification.answer(request_.holds)) {
    wrong_result(contract_.call, result, specification.answer(request_.holds));
  }
}

void LinearizationMonitor::failed() const {
  check_normal_return();
  check_nothing_changed();
  const Specification& specification = *contract_.specification;
  if (specification.step == nullptr || specification.second_step != nullptr || refused_) return;
  const bool reenters = request_.holds.exclusive != 0 || request_.holds.shared != 0;
  if (contract_.may_defer && !reenters) return;
  breach(contract_.call, "failed, though it never saw a state in which it could not succeed");
}

void LinearizationMonitor::was_interrupted() const {
  if (!is_interruptible(contract_.kind))
    breach(contract_.call, "was interrupted, which it cannot be");
  if (!owes_interrupt_) breach(contract_.call, "threw Interrupted without taking an interrupt");
  check_nothing_changed();
}

void LinearizationMonitor::threw() const {
  if (!is_misuse() && !overflowed_ && !contract_.specification->may_throw) {
    breach(contract_.call, "threw an exception, though it was called correctly");
  }
  check_interrupt_kept();
  check_nothing_changed();
}

bool LinearizationMonitor::is_misuse() const {
  const auto test = contract_.specification->is_misuse;
  return test != nullptr && test(request_);
}

void LinearizationMonitor::check_normal_return() const {
  if (is_misuse()) breach(contract_.call, "returned, but it should have thrown an exception");
  if (is_interruptible(contract_.kind) && !tested_interrupt_) {
    breach(contract_.call, "returned without looking for an interrupt");
  }
  check_interrupt_kept();
}

void LinearizationMonitor::check_interrupt_kept() const {
  if (!owes_interrupt_) return;
  breach(contract_.call,
         "lost an interrupt: it cleared the flag, and neither threw Interrupted "
         "nor set the flag again");
}

void LinearizationMonitor::check_nothing_changed() const {
  if (steps_ != 1) return;
  breach(contract_.call, contract_.specification->second_step != nullptr
                             ? "ended without the lock"
                             : "did not succeed, but it had changed the state");
}

}  // namespace aqs::check
