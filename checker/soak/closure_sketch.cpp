#include "checker/soak/closure_sketch.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <mutex>
#include <stdexcept>
#include <utility>
#include <vector>

#include "models/runtime/thread_heap.hpp"

namespace aqs::check::oracle {

using checker::Atomic;
using checker::Layer;
using checker::Plain;

/// Made by `Layer::make`.
struct ListNode {
  Atomic<int, "value"> value;
  Plain<int, "payload"> payload;
  Atomic<Layer::Ptr<ListNode>, "next"> next;
};

/// Made by `new`, or on a stack.
struct Box {
  Atomic<int, "value"> value{1};
  Plain<int, "payload"> payload{1};
};

struct Shared {
  Atomic<int, "a"> a;
  Atomic<int, "b"> b;
  Plain<int, "x"> x;
  Atomic<Layer::Ptr<ListNode>, "top"> top;
  Atomic<Box*, "box"> box;
  Atomic<checker::ThreadId, "waiter"> waiter;
  checker::ReentrantLock lock;
  checker::Semaphore gate{0};
  const checker::ThreadId main = checker::current_thread();
  std::array<Plain<int, "trail">, kMaxSpawns + 1> trails;
};

struct Own {
  /// Puts a value into the final state. Only the last few count, so that a loop has few states.
  void saw(int value) {
    seen = value;
    trail = (4 * trail + value) % 256;
  }

  int seen = 0;
  int trail = 0;
  Layer::Ptr<ListNode> node;
  Layer::Ptr<ListNode> other;
  Box* made = nullptr;
  std::vector<checker::Thread> children;
};

namespace {

using checker::interrupt;
using checker::interrupted;
using checker::park;
using checker::unpark;

bool is_on_heap(const Box* box) {
  return ThreadHeap::owner_of(reinterpret_cast<Address>(box)) != nullptr;
}

bool park_times_out() {
  Layer::Deadline deadline;
  Layer::park_until(deadline);
  return deadline.expired();
}

#define AQS_PHRASE(topic, weight, text, ...)                                              \
  Phrase {                                                                                \
    Topic::topic, weight, text,                                                           \
        []([[maybe_unused]] Shared& s, [[maybe_unused]] Own& my) -> bool { __VA_ARGS__; } \
  }
#define AQS_DO(topic, weight, ...) AQS_PHRASE(topic, weight, #__VA_ARGS__, __VA_ARGS__; return true)
#define AQS_IF(topic, weight, ...) AQS_PHRASE(topic, weight, #__VA_ARGS__, return __VA_ARGS__)

// NOLINTBEGIN(readability-implicit-bool-conversion): what a thread sees is kept as a number.
constexpr std::array kStatements = {
    AQS_DO(variables, 8, s.a = 1),
    AQS_DO(variables, 4, s.a = 0),
    AQS_DO(variables, 8, s.b = 1),
    AQS_DO(variables, 3, s.b = my.seen),
    AQS_DO(variables, 8, my.saw(s.a)),
    AQS_DO(variables, 8, my.saw(s.b)),
    AQS_DO(variables, 3, my.saw(s.a.exchange(2))),
    AQS_DO(variables, 3, my.saw(s.b.fetch_xor(2))),
    AQS_DO(variables, 3, my.saw(s.a.compare_exchange_strong(my.seen, 1))),
    AQS_DO(variables, 1, my.saw(s.b.compare_exchange_weak(my.seen, 2))),
    AQS_DO(variables, 4, s.x.store(1)),
    AQS_DO(variables, 5, my.saw(s.x.load())),
    AQS_DO(variables, 1, AQS_ASSERT(s.a != 1 || s.b != 0)),

    AQS_DO(nodes, 4, my.node = Layer::make<ListNode>()),
    AQS_DO(nodes, 8, s.top = my.node),
    AQS_DO(nodes, 6, my.node = s.top),
    AQS_DO(nodes, 6, my.other = s.top),
    AQS_DO(nodes, 2, my.node = s.top.exchange({})),
    AQS_DO(nodes, 4, my.saw(s.top.compare_exchange_strong(my.other, my.node))),
    AQS_DO(nodes, 8, if (my.node) my.node->value = 1),
    AQS_DO(nodes, 3, if (my.other) my.other->value = 2),
    AQS_DO(nodes, 8, if (my.node) my.saw(my.node->value)),
    AQS_DO(nodes, 3, if (my.node) my.node->next = my.other),
    AQS_DO(nodes, 3, if (my.node) my.node = my.node->next),
    AQS_DO(nodes, 2, if (my.node) my.node->payload.store(1)),
    AQS_DO(nodes, 2, if (my.node) my.saw(my.node->payload.load())),
    AQS_DO(nodes, 3, my.saw(my.node == my.other)),
    AQS_DO(nodes, 3, if (my.node && my.other) my.saw(&*my.node == &*my.other)),
    AQS_DO(nodes, 4, if (my.node) Layer::destroy(std::exchange(my.node, {}))),

    AQS_DO(objects, 6, s.box = my.made = new Box),
    AQS_DO(objects, 4, s.box = nullptr),
    AQS_DO(objects, 6, delete std::exchange(my.made, nullptr)),
    AQS_DO(objects, 4, if (Box* box = s.box.exchange(nullptr); is_on_heap(box)) delete box),
    AQS_DO(objects, 1, Box local; s.box = &local; s.box = nullptr),
    AQS_DO(objects, 6, if (Box* box = s.box) my.saw(box->value)),
    AQS_DO(objects, 6, if (Box* box = s.box) box->value = 2),
    AQS_DO(objects, 6, if (Box* box = s.box) my.saw(box->payload.load())),
    AQS_DO(objects, 2, if (Box* box = s.box) box->payload.store(2)),

    AQS_DO(parking, 3, park()),
    AQS_DO(parking, 6, my.saw(park_times_out())),
    AQS_DO(parking, 6, my.saw(interrupted())),
    AQS_DO(parking, 6, unpark(s.main)),
    AQS_DO(parking, 4, interrupt(s.main)),
    AQS_DO(parking, 6, for (const auto& child : my.children) unpark(child.id())),
    AQS_DO(parking, 4, for (const auto& child : my.children) interrupt(child.id())),
    AQS_DO(parking, 3, my.children.clear()),
    AQS_DO(parking, 4, s.waiter = checker::current_thread()),
    AQS_DO(parking, 4, unpark(s.waiter)),
    AQS_DO(parking, 2, my.saw(s.waiter.load() == checker::current_thread())),

    AQS_DO(synchronizers, 8, const std::lock_guard guard(s.lock); my.saw(s.a); s.a = 2),
    AQS_DO(synchronizers, 4, const std::lock_guard guard(s.lock); s.x.store(1 - s.x.load())),
    AQS_DO(synchronizers, 4, my.saw(std::unique_lock(s.lock, std::try_to_lock).owns_lock())),
    AQS_DO(synchronizers, 8, s.gate.release()),
    AQS_DO(synchronizers, 3, s.gate.acquire_uninterruptibly()),
    AQS_DO(synchronizers, 4, my.saw(s.gate.try_acquire())),
};
// NOLINTEND(readability-implicit-bool-conversion)

constexpr std::array kConditions = {
    AQS_IF(variables, 6, s.a == 0),
    AQS_IF(variables, 6, s.b == 0),
    AQS_IF(variables, 3, s.a != 0),
    AQS_IF(variables, 2, s.a.exchange(1) != 0),
    AQS_IF(variables, 2, my.seen != 0),
    AQS_IF(nodes, 4, !s.top.load()),
    AQS_IF(nodes, 4, !s.top.compare_exchange_strong(my.other, my.node)),
    AQS_IF(nodes, 4, my.node&& my.node->value == 0),
    AQS_IF(objects, 4, s.box == nullptr),
    AQS_IF(parking, 4, !interrupted()),
    AQS_IF(synchronizers, 4, !s.gate.try_acquire()),
};

struct Step {
  enum class Kind : std::uint8_t { statement, branch, loop, spawn };

  Kind kind = Kind::statement;
  const Phrase* phrase = nullptr;
  std::size_t thread = 0;  ///< The one that it spawns.
  std::vector<Step> body;
};

void run_thread_of(const std::vector<Step>& steps, std::size_t thread, Shared& shared);

void run(const std::vector<Step>& steps, Shared& shared, Own& own) {
  for (const Step& step : steps) {
    if (step.kind == Step::Kind::spawn) {
      own.children.emplace_back(
          [&step, &shared] { run_thread_of(step.body, step.thread, shared); });
    } else if (step.kind == Step::Kind::loop) {
      while (step.phrase->run(shared, own)) run(step.body, shared, own);
    } else if (step.phrase->run(shared, own)) {
      run(step.body, shared, own);
    }
  }
}

void run_thread_of(const std::vector<Step>& steps, std::size_t thread, Shared& shared) {
  Own own;
  run(steps, shared, own);
  shared.trails.at(thread).store(own.trail);
}

void report_final_state(const Shared& shared) {
  std::string text = fmt::format("a={} b={} x={} top={} seen:", shared.a.load(), shared.b.load(),
                                 shared.x.load(), static_cast<bool>(shared.top.load()));
  for (const auto& trail : shared.trails) text += fmt::format(" {}", trail.load());
  perform({.kind = OpKind::outcome, .text = text});
}

class SketchReader {
 public:
  std::vector<Step> steps_of(const Sketch& lines) {
    std::vector<Step> steps;
    for (const Line& line : lines) {
      if (line.text == "options.spurious") {
        options.spurious = true;
      } else if (line.text == "options.reclaim") {
        options.reclaim = true;
      } else {
        steps.push_back(step_of(line.text));
        steps.back().body = steps_of(line.block);
      }
    }
    return steps;
  }

  checker::Options options{.max_threads = kMaxSpawns + 1};

 private:
  Step step_of(const std::string& text) {
    if (text == "spawn") return {.kind = Step::Kind::spawn, .thread = ++spawns_};
    for (const Phrase& statement : kStatements) {
      if (text == statement.text) return {.phrase = &statement};
    }
    for (const Phrase& test : kConditions) {
      if (text == fmt::format("if ({})", test.text)) return {Step::Kind::branch, &test};
      if (text == fmt::format("while ({})", test.text)) return {Step::Kind::loop, &test};
    }
    throw std::invalid_argument("no statement was compiled for: " + text);
  }

  std::size_t spawns_ = 0;
};

}  // namespace

std::span<const Phrase> closure_statements() { return kStatements; }
std::span<const Phrase> closure_conditions() { return kConditions; }

SketchedTest test_of(const Sketch& sketch, bool report_outcome) {
  SketchReader reader;
  const auto closure = [steps = reader.steps_of(sketch), report_outcome] {
    Shared shared;
    run_thread_of(steps, 0, shared);
    if (report_outcome) report_final_state(shared);
  };
  return {closure, reader.options};
}

}  // namespace aqs::check::oracle
