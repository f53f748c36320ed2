#include "checker/frontends/jvm/machine/driver.hpp"

#include <algorithm>
#include <cstring>
#include <utility>

#include "checker/frontends/jvm/machine/core_queue.hpp"
#include "models/runtime/runtime.hpp"

namespace aqs::check::jvm {
namespace {

/// A request, and then its answer, with no padding that could hold litter.
struct Exchange {
  Request request;
  Word answer;
};

[[gnu::noinline]] void wipe_stack() {
  constexpr std::size_t kDepthOfAnOp = 4096;
  std::byte unused[kDepthOfAnOp];
  explicit_bzero(unused, sizeof unused);
}

void copy_request(const Request& from, Exchange& exchange) {
  std::memset(static_cast<void*>(&exchange), 0, sizeof exchange);
  exchange.request.kind = from.kind;
  Op& op = exchange.request.op;
  const auto copy = [&](auto... members) { ((op.*members = from.op.*members), ...); };
  copy(&Op::kind, &Op::wait, &Op::ghost, &Op::failure, &Op::order, &Op::failure_order, &Op::cell,
       &Op::type, &Op::object, &Op::operand, &Op::expected, &Op::site, &Op::text);
}

void store_state(std::span<const Word> words) {
  std::span<Word>& stored = running_thread()->interpreted;
  ThreadHeap& heap = *ThreadHeap::active();
  if (!stored.empty()) heap.deallocate(reinterpret_cast<std::byte*>(stored.data()));
  stored = {};
  if (words.empty()) return;
  std::byte* block = heap.allocate(words.size_bytes(), alignof(Word));
  if (block == nullptr)
    refuse("a thread has more than a megabyte of objects that only it can reach");
  stored = {reinterpret_cast<Word*>(block), words.size()};
  std::ranges::copy(words, stored.begin());
}

/// `prepare` may begin a call, and gives any answer.
template <class Prepare>
[[gnu::noinline]] void advance(Interpreter& machine, Exchange& exchange, Prepare prepare) {
  static std::vector<Word> packed;
  {
    const OwnHeapScope scope;
    machine.self = self_word();
    machine.narrates = notes_are_taken();
    machine.thread.unpack(running_thread()->interpreted);
    const std::optional<Word> answer = prepare();
    copy_request(machine.run(answer), exchange);
    machine.thread.pack(packed);
    running_thread()->is_daemon = !machine.thread.roots[ThreadState::daemon].is_zero();
  }
  store_state(packed);
  // A thread that is between calls looks as if it had never made one.
  running_thread()->interpreter = packed.empty() ? nullptr : &machine;
}

[[gnu::noinline]] void serve(Exchange& exchange) {
  const Op& op = exchange.request.op;
  switch (exchange.request.kind) {
    case Request::Kind::same_referent:
      exchange.answer = same_referent(op.operand, op.expected) ? 1 : 0;
      break;
    case Request::Kind::is_thread: exchange.answer = refers_to_thread(op.operand) ? 1 : 0; break;
    case Request::Kind::queue_call:
      exchange.answer = static_cast<Word>(call_core(op.cell, static_cast<QueueCall>(op.expected),
                                                    static_cast<std::int64_t>(op.operand)));
      break;
    default: exchange.answer = perform(op);
  }
}

[[gnu::noinline]] Ending finish(Interpreter& machine, Exchange& exchange) {
  while (exchange.request.kind < Request::Kind::returned) {
    wipe_stack();
    serve(exchange);
    advance(machine, exchange, [&] {
      return exchange.request.kind != Request::Kind::bare_op ? std::optional(exchange.answer)
                                                             : std::nullopt;
    });
  }
  wipe_stack();
  const Op& op = exchange.request.op;
  return {static_cast<std::int64_t>(op.operand), reinterpret_cast<const Class*>(op.expected),
          op.text, op.site};
}

template <class Prepare>
Ending drive(Interpreter& machine, Prepare prepare) {
  Exchange exchange;
  advance(machine, exchange, [&] { return prepare(), std::optional<Word>(); });
  return finish(machine, exchange);
}

}  // namespace

OwnHeapScope::OwnHeapScope() : threads_(ThreadHeap::activate(nullptr)) {}
OwnHeapScope::~OwnHeapScope() { ThreadHeap::activate(threads_); }

Ending resume(Interpreter& machine, std::span<const Word> state) {
  return drive(machine, [&] { machine.thread.unpack(state); });
}

Ending call(Interpreter& machine, Method& method, std::span<const Datum> arguments) {
  return drive(machine, [&] { machine.begin(method, arguments); });
}

std::int64_t call_hook(Hook hook, std::int64_t amount) {
  Interpreter& machine = *running_thread()->interpreter;
  return drive(machine,
               [&] {
                 // The object is the first argument of the native call that entered the core.
                 constexpr std::size_t kArgumentSlots = 4;
                 const Datum object =
                     machine.thread.slots[machine.thread.frames.back().top - kArgumentSlots];
                 machine.begin(machine.vm.classes.method("aqs/standin/CoreQueue", "hook"),
                               std::array{object, Datum::of(static_cast<int>(hook)),
                                          Datum::of(amount), Datum()});
               })
      .value;
}

}  // namespace aqs::check::jvm
