#include "checker/frontends/jvm/machine/interpreter.hpp"

#include <fmt/format.h>

#include <utility>

namespace aqs::check::jvm {
namespace {

/// A thread that runs this many instructions with no op takes a step that does nothing, so that a
/// search can see it repeat a state.
constexpr std::size_t kSlice = 200'000;
constexpr std::size_t kSlicesAlone = 1'000;
/// An initialiser may run inside a thread, which must not seem to spin.
constexpr std::size_t kSlicesOfInitialiser = 25;

}  // namespace

void Interpreter::begin(Method& method, std::span<const Datum> arguments) {
  top_ = thread.frames.empty() ? 0 : frame().top;
  call_aside(method, arguments, Frame::Exit::to_driver);
}

Request Interpreter::run(std::optional<Word> answer) {
  try {
    go_on_publishing(answer);
  } catch (const Suspended&) {
    return *request_;
  } catch (const Unfollowable& error) {
    return refusal(error.what());
  }
  if (answer) thread.answers.push_back(*answer);
  const std::size_t most =
      solo != nullptr && solo->initialising != nullptr ? kSlicesOfInitialiser : kSlicesAlone;
  for (std::size_t slices = 1;; ++slices) {
    const Request request = run_until_request();
    if (solo == nullptr || request.kind != Request::Kind::bare_op || slices == most) return request;
    std::vector<Word> words;
    thread.pack(words);
    thread.unpack(words);
  }
}

Request Interpreter::run_until_request() {
  request_.reset();
  for (std::size_t count = 0; count < kSlice && !request_; ++count) {
    try {
      const Frame& current = frame();
      top_ = current.top;
      next_ = current.pc + 1;
      answered_ = 0;
      older_objects_ = thread.objects.size();
      if (thread.roots[ThreadState::in_flight].is_zero()) {
        if (vm.observer != nullptr) show_instruction();
        if (const auto& blocks = current.method->blocks; !blocks.empty() && blocks[current.pc]) {
          vm.reached.insert(*blocks[current.pc]);
        }
        execute(current.method->code().instructions[current.pc]);
      } else {
        unwind();
      }
      thread.answers.clear();
      if (!thread.frames.empty()) {
        frame().top = static_cast<std::uint32_t>(top_);
        frame().is_shown &= frame().pc == next_;
        frame().pc = next_;
      }
    } catch (const Suspended&) {  // NOLINT(bugprone-empty-catch): it has left its request.
    } catch (const Raised& raised) {
      thread.answers.clear();
      top_ = frame().top;
      call_aside(*raised.thrower, raised.arguments, Frame::Exit::to_caller);
    } catch (const Unfollowable& error) {
      return refusal(error.what());
    } catch (const BadClassFile& error) {
      return refusal(error.what());
    }
  }
  return request_ ? *request_
                  : Request{Request::Kind::bare_op, {.kind = OpKind::loop, .site = site()}};
}

Request Interpreter::refusal(std::string_view cause) {
  const CodeSite inner = site();
  const CodeSite outer = users_site();
  std::string text(cause);
  if (inner.file != outer.file && *inner.function != '\0')
    text += fmt::format(" (in {})", inner.function);
  if (*outer.file != '\0') text = fmt::format("{}:{}: {}", outer.file, outer.line, text);
  return {Request::Kind::op, {.kind = OpKind::refuse, .text = vm.keep(std::move(text))}};
}

void Interpreter::suspend(Request::Kind kind, const Op& op) {
  request_ = {kind, op};
  if (kind == Request::Kind::op || kind == Request::Kind::bare_op) {
    if (*op.site.file == '\0') request_->op.site = site();
    if (narrates) narrate(request_->op);
  }
  if (narrates && kind == Request::Kind::queue_call) narrate(op);
  throw Suspended();
}

Word Interpreter::ask(Op op) { return ask(Request::Kind::op, op); }

Word Interpreter::ask(Request::Kind kind, const Op& op) {
  if (answered_ < thread.answers.size()) return thread.answers[answered_++];
  // Outside a search there are no nodes, and threads have their own words.
  if (solo != nullptr && kind == Request::Kind::same_referent)
    return op.operand == op.expected ? 1 : 0;
  if (solo != nullptr && kind == Request::Kind::is_thread) return 1;
  suspend(kind, op);
}

void Interpreter::commit(std::size_t mark, Datum object) {
  // One that this instruction has loaded will be loaded again, knowing nothing.
  if (object.names_object() && static_cast<std::size_t>(object.bits) >= older_objects_) return;
  const auto begin = thread.answers.begin();
  thread.answers.erase(begin + static_cast<std::ptrdiff_t>(mark),
                       begin + static_cast<std::ptrdiff_t>(std::exchange(answered_, mark)));
}

void Interpreter::go_round(Lap lap) {
  ask({.kind = OpKind::loop, .operand = static_cast<Word>(lap)});
}

bool Interpreter::choose(Chance chance, std::int64_t nanos) {
  go_round(Lap::chance);
  return ask({.kind = OpKind::choose,
              .operand = static_cast<Word>(chance),
              .expected = static_cast<Word>(nanos)}) != 0;
}

void Interpreter::raise(std::string_view fault, std::vector<Datum> arguments) {
  throw Raised{&vm.classes.method("aqs/standin/Faults", fault), std::move(arguments)};
}

bool Interpreter::is_alone() const {
  return solo != nullptr && (!in_prelude() || vm.threads.size() == 1);
}

std::int64_t Interpreter::number(Datum datum, std::string_view use) {
  if (datum.is_number()) return datum.bits;
  throw Unfollowable(fmt::format("{} is {}, which the checker cannot follow", use,
                                 datum.is_id()          ? "a thread's id"
                                 : datum.is_reference() ? "a reference"
                                                        : "a time or a random number"));
}

}  // namespace aqs::check::jvm
