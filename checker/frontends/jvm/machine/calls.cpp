// The part of the Interpreter that calls, returns and throws.

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "checker/frontends/jvm/machine/call_sites.hpp"
#include "checker/frontends/jvm/machine/interpreter.hpp"
#include "checker/frontends/jvm/machine/natives.hpp"

namespace aqs::check::jvm {
namespace {

constexpr std::size_t kDeepestStack = 500;

[[noreturn]] void refuse_method(std::string_view owner, std::string_view name,
                                std::string_view why) {
  throw Unfollowable(
      fmt::format("the checker cannot follow {}.{}, which {}", java_name_of(owner), name, why));
}

}  // namespace

void Interpreter::invoke(const Instruction& it) {
  const auto index = static_cast<PoolIndex>(it.operand);
  Unit& unit = *frame().method->unit;
  const Constant& entry = unit.file.pool[index];
  Link& link = unit.links[index];
  const bool has_receiver = it.opcode != Opcode::invokestatic && it.opcode != Opcode::invokedynamic;
  if (link.method == nullptr) {
    if (it.opcode == Opcode::invokedynamic) {
      link.method = &link_call_site(vm.classes, *frame().method, index);
    } else if (is_inert_class(entry.owner)) {
      return skip_call(entry, has_receiver);
    } else if (has_receiver && is_var_handle_access(entry)) {
      const Signature signature = Signature::of(entry.descriptor);
      const std::size_t slots = signature.parameter_slots() + 1;
      return finish_call(slots, signature.result,
                         use_var_handle(*this, entry.name, signature,
                                        std::span(thread.slots).subspan(top_ - slots, slots)));
    } else {
      Method* found = type_at(index).find_method(entry.name, entry.descriptor);
      if (found == nullptr || found->is(Access::kStatic) == has_receiver) {
        refuse_method(entry.owner, entry.name,
                      type_at(index).is_users ? "does not exist" : "it has no model of");
      }
      link.method = found;
    }
  }
  Method* method = link.method;
  if (!has_receiver) {
    // The JDK's classes are initialised only once a field is used, and most never need be.
    if (!method->owner->is_users || initialise(*method->owner)) call(*method);
    return;
  }
  const Datum receiver = peek(method->argument_slots - 1);
  if (receiver.is_zero()) raise("nullPointer");
  if (is_inert(receiver)) return skip_call(entry, true);
  if (it.opcode != Opcode::invokespecial && !method->is(Access::kFinal | Access::kPrivate) &&
      !method->owner->access.has(Access::kFinal)) {
    Class& type = class_of(receiver);
    method = type.select(*method);
    if (method == nullptr) refuse_method(type.name, entry.name, "is abstract");
  }
  call(*method);
}

void Interpreter::skip_call(const Constant& callee, bool has_receiver) {
  if (frame().method->owner->is_users) vm.assumptions.insert("logging and printing do nothing");
  const Signature signature = Signature::of(callee.descriptor);
  Datum result;
  if (signature.result.size() > 1) {
    result =
        Datum::of(signature.result == "Ljava/lang/String;" ? vm.heap.intern(u"") : vm.heap.inert());
  }
  finish_call(signature.parameter_slots() + (has_receiver ? 1 : 0), signature.result, result);
}

void Interpreter::finish_call(std::size_t argument_slots, std::string_view result_type,
                              Datum result) {
  top_ -= argument_slots;
  push(result, slots_of(result_type));
}

void Interpreter::call(Method& method) {
  const std::span arguments =
      std::span(thread.slots).subspan(top_ - method.argument_slots, method.argument_slots);
  if (method.native != nullptr || method.is_raw_access) {
    tail_call_ = nullptr;
    const Datum result = method.is_raw_access ? use_unsafe(*this, method, arguments)
                                              : method.native(*this, arguments);
    if (tail_call_ == nullptr)
      return finish_call(arguments.size(), method.signature.result, result);
    top_ -= arguments.size();
    return push_frame(*tail_call_, Frame::Exit::to_caller);
  }
  if (!method.info->code) refuse_method(method.owner->name, method.name, "is native");
  if (thread.frames.size() >= kDeepestStack)
    throw Unfollowable(fmt::format("calls nest more than {} deep", kDeepestStack));
  (void)method.code();
  if (method.is(Access::kSynchronized))
    enter_monitor(method.is(Access::kStatic) ? Datum::of(vm.heap.mirror_of(*method.owner))
                                             : arguments[0]);
  push_frame(method, Frame::Exit::to_caller);
}

/// Its arguments are on the stack. The caller stays at its instruction until the call returns.
void Interpreter::push_frame(Method& method, Frame::Exit exit) {
  const Code& code = method.code();
  const auto base = static_cast<std::uint32_t>(top_ - method.argument_slots);
  if (!thread.frames.empty()) frame().top = base;
  thread.frames.push_back({&method, 0, base, base + code.max_locals, exit});
  std::vector<Datum>& slots = thread.slots;
  slots.resize(std::max<std::size_t>(slots.size(), frame().top + code.max_stack));
  std::fill(slots.begin() + static_cast<std::ptrdiff_t>(top_), slots.begin() + frame().top,
            Datum());
  top_ = frame().top;
  next_ = 0;
}

void Interpreter::call_aside(Method& method, std::span<const Datum> arguments, Frame::Exit exit) {
  thread.slots.resize(std::max(thread.slots.size(), top_ + arguments.size()));
  for (const Datum argument : arguments) push(argument);
  push_frame(method, exit);
}

void Interpreter::leave(std::size_t result_slots) {
  const Datum result = result_slots != 0 ? take(result_slots) : Datum();
  if (frame().method->is(Access::kSynchronized))
    exit_monitor(thread.holds.at(thread.holds.size() - 1).monitor);
  const Frame left = frame();
  if (narrates) narrate_return(left, result, false);
  thread.frames.pop_back();
  top_ = left.base;
  if (!thread.frames.empty()) next_ = frame().pc + (left.exit == Frame::Exit::to_caller ? 1 : 0);
  if (left.exit != Frame::Exit::to_driver) return push(result, result_slots);
  result_ = result;
  // What is no number, such as a time or a thread's id, cannot be compared between runs.
  request_ = {Request::Kind::returned,
              {.operand = result.is_number() ? static_cast<Word>(result.bits) : 1}};
}

void Interpreter::fail_with(Datum exception) {
  const bool is_assertion = class_of(exception).extends("java/lang/AssertionError");
  const CodeSite origin = origin_of(exception);
  ask({.kind = OpKind::fail,
       .failure = is_assertion ? Failure::assertion : Failure::exception,
       .site = origin,
       .text = vm.keep(describe_exception(exception))});
}

/// Goes to a handler in the innermost frame, or leaves that.
void Interpreter::unwind() {
  Datum& in_flight = thread.roots[ThreadState::in_flight];
  const Frame current = frame();
  const Code& code = current.method->code();
  for (const Code::Handler& handler : code.handlers) {
    if (current.pc < handler.start || current.pc >= handler.end) continue;
    if (handler.type != 0) {
      // Nothing can be an instance of a class that is missing.
      const Class* caught = vm.classes.find(current.method->unit->file.pool[handler.type].owner);
      if (caught == nullptr || !is_instance(in_flight, *caught)) continue;
    }
    // A Future would keep it from all but a caller of `get`.
    if (handler.type != 0 && current.method->author == Author::jdk &&
        (solo == nullptr || in_prelude()) &&
        is_instance(in_flight, vm.classes.load("java/lang/AssertionError"))) {
      fail_with(in_flight);
    }
    top_ = current.base + code.max_locals;
    next_ = handler.target;
    return push(std::exchange(in_flight, {}));
  }
  std::optional<Request> ending;
  if (current.exit == Frame::Exit::to_driver) {
    ending = {Request::Kind::threw,
              {.expected = reinterpret_cast<Word>(&class_of(in_flight)),
               .site = origin_of(in_flight),
               .text = vm.keep(describe_exception(in_flight))}};
  }
  if (current.method->is(Access::kSynchronized))
    exit_monitor(thread.holds.at(thread.holds.size() - 1).monitor);
  if (narrates) narrate_return(current, in_flight, true);
  thread.frames.pop_back();
  top_ = current.base;
  if (!thread.frames.empty()) next_ = frame().pc;
  if (ending) in_flight = {};
  request_ = ending;
}

}  // namespace aqs::check::jvm
