// The part of the Interpreter that says where a thread is, and tells a trace of its calls.

#include <algorithm>
#include <ranges>
#include <utility>

#include "checker/frontends/jvm/machine/interpreter.hpp"
#include "models/runtime/runtime.hpp"

namespace aqs::check::jvm {

CodeSite site_of(const Frame& frame) {
  const Instruction& it = frame.method->code().instructions[frame.pc];
  return {frame.method->unit->source.c_str(), frame.method->label.c_str(), it.line};
}

void note_object(const InitialObject& object) {
  note({.event = Note::Event::object,
        .text = object.name,
        .address = object.address_of(0),
        .size = object.cells.size() * sizeof(Word)});
}

CodeSite Interpreter::site() const {
  for (const Frame& each : std::views::reverse(thread.frames)) {
    if (each.method->author != Author::helper) return site_of(each);
  }
  return {};
}

CodeSite Interpreter::users_site() const {
  for (const Frame& each : std::views::reverse(thread.frames)) {
    if (each.method->author == Author::user) return site_of(each);
  }
  return {};
}

std::string Interpreter::describe_exception(Datum exception) {
  std::string text = class_of(exception).java_name;
  const Datum message = get(exception, "java/lang/Throwable", "detailMessage");
  return message.is_zero() ? text : text + ": " + utf8_of(text_of(message));
}

CodeSite Interpreter::origin_of(Datum exception) {
  const auto index = static_cast<std::size_t>(get(exception, "java/lang/Throwable", "site").bits);
  return index - 1 < vm.throw_sites.size() ? vm.throw_sites[index - 1] : CodeSite();
}

void Interpreter::name_after_local(const Instruction& store) {
  const Method& method = *frame().method;
  Object* object = own(thread.slots[frame().base + static_cast<std::size_t>(store.operand)]);
  if (object == nullptr || !object->name.empty() || method.author != Author::user) return;
  const std::uint16_t next = method.code().instructions[next_].offset;
  for (const RawCode::Local& local : method.info->code->locals) {
    if (local.index == store.operand && local.start == next) object->name = local.name;
  }
}

void Interpreter::show_instruction() {
  const bool is_seen = narrates || in_prelude() || has_head_start;
  if (is_seen && !std::exchange(frame().is_shown, true))
    vm.observer->executes(thread_of(self), thread.frames);
}

/// A program's calls are those that the user's code makes to the JDK. A scenario notes its own.
void Interpreter::narrate(const Op& op) {
  if (vm.observer != nullptr) vm.observer->requests(thread_of(self), thread.frames, op);
  if (!vm.runs_program() || op.ghost != Ghost::no || op.kind == OpKind::loop) return;
  const std::vector<Frame>& frames = thread.frames;
  std::size_t depth = std::ranges::find_if(
                          frames, [](const Frame& each) { return each.method->hook.has_value(); }) -
                      frames.begin();
  const std::size_t below_hook = depth;
  while (depth > 0 && frames[depth - 1].method->author != Author::user) --depth;
  const bool waits =
      op.wait != Wait::usual || op.kind == OpKind::park || op.kind == OpKind::timed_park;
  const bool is_call =
      depth != 0 && depth < below_hook && frames[depth].exit != Frame::Exit::to_retry &&
      (waits || op.kind == OpKind::fence ||
       std::any_of(
           frames.begin() + static_cast<std::ptrdiff_t>(depth), frames.end(),
           [](const Frame& each) { return each.method->author != Author::helper; }));
  Vm::ShownCall& shown = vm.shown_calls[thread_of(self)];
  if (shown.method != nullptr && shown.depth == depth) return;
  if (is_call) {
    shown = {depth, frames[depth].method};
    note({.text = shown.method->label + "()", .site = site_of(frames[depth - 1])});
  } else if (shown.method != nullptr) {
    shown = {};
    note({.event = Note::Event::called_back});
  }
}

void Interpreter::narrate_return(const Frame& left, Datum result, bool threw) {
  const Method& method = *left.method;
  if (method.hook && !threw && method.author == Author::user) {
    const Datum amount = method.argument_slots > 1 ? thread.slots[left.base + 1] : Datum();
    note({.event = Note::Event::hook_returned,
          .text = method.name,
          .site = site_of(left),
          .hook = {*method.hook, amount.bits, static_cast<int>(result.bits)}});
  }
  Vm::ShownCall& shown = vm.shown_calls[thread_of(self)];
  if (shown.method != &method || shown.depth + 1 != thread.frames.size()) return;
  shown = {};
  const char kind = method.signature.result[0];
  std::string text;
  if (threw) {
    text = own(result) != nullptr ? own(result)->type->java_name : "an exception";
  } else if (kind == 'Z') {
    text = result.is_zero() ? "false" : "true";
  } else if ((kind == 'I' || kind == 'J') && result.is_number()) {
    text = std::to_string(result.bits);
  }
  note({.event = threw ? Note::Event::threw : Note::Event::returned, .text = text});
}

}  // namespace aqs::check::jvm
