#include "scenarios/clients/generated/client_text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>
#include <vector>

#include "reports/text/phrases.hpp"

namespace aqs::check {
namespace {

std::string arguments_text(const AuditedClass& type, std::span<const Value> arguments) {
  const std::vector<std::vector<UserParameter>> all = type.constructors();
  return text_of(arguments,
                 *std::ranges::find(all, arguments.size(), &std::vector<UserParameter>::size));
}

/// How many of the first calls staging can make. Each staged thread has one turn, in which it
/// wakes nobody and takes no chance.
std::size_t stageable(std::span<const MadeCall> calls) {
  ThreadSet had_turn = 0;
  bool any_sleeps = false;
  for (std::size_t at = 0; at < calls.size(); ++at) {
    const MadeCall& call = calls[at];
    const bool goes_on = at > 0 && calls[at - 1].thread == call.thread && !calls[at - 1].slept;
    if (call.is_raced || call.by_chance || (any_sleeps && !call.slept) ||
        (!goes_on && (had_turn & set_of(call.thread)) != 0)) {
      return at;
    }
    had_turn |= set_of(call.thread);
    any_sleeps |= call.slept;
  }
  return 0;
}

class ThreadWriter {
 public:
  ThreadWriter(const Repertoire& repertoire, bool is_interrupted)
      : repertoire_(repertoire), is_interrupted_(is_interrupted) {}

  void add(std::string_view statement) {
    text_ += fmt::format("{:{}}{}\n", "", 2 * (closers_.size() + 1), statement);
  }

  /// In another run a take may fail, and then nothing is owed.
  void add(const MadeCall& made, bool is_repaid) {
    const KnownCall& call = repertoire_.calls[made.call];
    const UserMethod& method = repertoire_.method_of(made.call);
    const std::string text = "it." + repertoire_.text_of(made.call);
    const bool may_throw = call.throws || (is_interrupted_ && call.sleeps);
    if (!is_repaid) return add(may_throw ? fmt::format("try {{ {} }} catch {{ }}", text) : text);
    if (may_throw) open("try {", "} catch { }");
    if (method.returns == Returns::truth && may_fail(method.kind)) {
      open(fmt::format("if {} {{", text), "}");
    } else if (method.returns == Returns::number && !call.refusals.empty()) {
      const Value refusal = call.refusals.begin()->value;
      open(fmt::format("if {} {} {{", text, refusal < 0 ? ">= 0" : fmt::format("!= {}", refusal)),
           "}");
    } else {
      add(text);
    }
  }

  std::string finish() {
    while (!closers_.empty()) {
      const std::string_view closer = closers_.back();
      closers_.pop_back();
      add(closer);
    }
    return text_;
  }

 private:
  void open(std::string_view opener, std::string_view closer) {
    add(opener);
    closers_.push_back(closer);
  }

  const Repertoire& repertoire_;
  bool is_interrupted_;
  std::string text_;
  std::vector<std::string_view> closers_;
};

}  // namespace

std::string construction_text(const AuditedClass& type, std::span<const Value> arguments) {
  return fmt::format("{}({})", type.name(), arguments_text(type, arguments));
}

std::string scenario_of_client(const Repertoire& repertoire, std::span<const Value> arguments,
                               const AuditTerms& terms, std::span<const MadeCall> calls) {
  std::string text = fmt::format(
      "custom it({})\naudit it{}\n\n",
      joined({repertoire.type.name(), arguments_text(repertoire.type, arguments)}, ", "),
      !terms.ignored_results.empty()
          ? " ignoring " +
                joined({terms.ignored_results.begin(), terms.ignored_results.end()}, ", ")
      : terms.contract.empty()
          ? ""
          : fmt::format(" as {}{}", terms.fair ? "fair " : "", terms.contract));
  const std::size_t staged = stageable(calls);
  std::vector<ThreadIndex> threads;
  std::vector<std::string> interrupts;
  for (const MadeCall& first : calls) {
    if (std::ranges::count(threads, first.thread) != 0) continue;
    const char name = static_cast<char>('a' + threads.size());
    threads.push_back(first.thread);
    const std::size_t earlier = interrupts.size();
    for (const MadeCall& made : calls) {
      if (made.thread == first.thread && made.by_chance &&
          repertoire.calls[made.call].may_be_interrupted) {
        interrupts.push_back(fmt::format("interrupt {}", name));
      }
    }
    ThreadWriter writer(repertoire, interrupts.size() > earlier);
    const bool is_staged = &first < calls.data() + staged;
    bool has_turn = is_staged;
    for (std::size_t at = 0; at < calls.size(); ++at) {
      if (calls[at].thread != first.thread) continue;
      if (at >= staged && std::exchange(has_turn, false)) writer.add("race");
      writer.add(calls[at], std::ranges::any_of(calls.subspan(at), [&](const MadeCall& later) {
                   return later.thread == first.thread &&
                          repertoire.calls[calls[at].call].give == later.call &&
                          calls[at].outcome &&
                          repertoire.succeeded(calls[at].call, *calls[at].outcome);
                 }));
    }
    text +=
        fmt::format("{}thread {} {{\n{}}}\n", is_staged ? "staged " : "", name, writer.finish());
  }
  if (!interrupts.empty())
    text += fmt::format("thread interrupter {{ {} }}\n", joined(interrupts, "; "));
  return text;
}

}  // namespace aqs::check
