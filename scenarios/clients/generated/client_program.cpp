#include "scenarios/clients/generated/client_program.hpp"

#include <cstring>
#include <string>

#include "models/runtime/runtime.hpp"

namespace aqs::check {
namespace {

/// An engine takes a thread's stack for its state, so one call must leave nothing there for the
/// next.
[[gnu::noinline]] void wipe_stack() {
  constexpr std::size_t kDepthOfAnOp = 2048;
  std::byte unused[kDepthOfAnOp];
  explicit_bzero(unused, sizeof unused);
}

[[gnu::noinline]] CallOutcome outcome_of(const CustomClass& type, std::byte* object,
                                         const MethodCall& call) {
  try {
    return {type.call(object, call.method, call.arguments)};
  } catch (const Thrown& error) {
    return {.exception = error.type};
  }
}

}  // namespace

ClientProgram::ClientProgram(const Repertoire& repertoire, std::vector<Value> arguments,
                             ThreadIndex threads)
    : repertoire_(repertoire), object_(repertoire.type, std::move(arguments)) {
  for (ThreadIndex thread = 0; thread < threads; ++thread) {
    threads_.push_back({.name = std::string(1, static_cast<char>('a' + thread))});
  }
}

std::vector<NamedObject> ClientProgram::objects() const {
  return {{"it", object_.address(), object_.bytes().size()}};
}

[[gnu::noinline]] void ClientProgram::make_a_call() const {
  using enum ThreadContext::OutsideInterrupt;
  const MethodCall& call = repertoire_.calls[begin_call(kAnyCall, data_, {})];
  if (call.may_be_interrupted) running_thread()->outside_interrupt = may_come;
  CallOutcome outcome = outcome_of(repertoire_.type, object_.bytes().data(), call);
  if (repertoire_.ignored_results.contains(repertoire_.type.methods()[call.method].name))
    outcome.value = 0;
  running_thread()->outside_interrupt = impossible;
  running_thread()->failed_spuriously = false;
  wipe_stack();
  end_call(outcome, data_, {});
}

void ClientProgram::run(std::size_t /*body*/) {
  for (;;) {
    wipe_stack();
    make_a_call();
  }
}

}  // namespace aqs::check
