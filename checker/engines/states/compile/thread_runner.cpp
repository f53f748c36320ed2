#include "checker/engines/states/compile/thread_runner.hpp"

#include <sys/mman.h>

#include <algorithm>
#include <array>
#include <utility>

#include "checker/engines/states/automaton.hpp"

namespace aqs::check::states {
namespace {

constexpr std::uint8_t kUnnumbered = 0xFF;

std::span<std::byte> whole_heap(Fiber& fiber) {
  return {fiber.heap().used().data(), ThreadHeap::kCapacity};
}

bool contains(std::span<std::byte> region, Address address) {
  return address - reinterpret_cast<Address>(region.data()) < region.size();
}

}  // namespace

ThreadRunner::ThreadRunner(Program& program)
    : Runtime(program.settings()),
      program_(program),
      spawns_(program.shares_stacks() &&
              std::ranges::any_of(program.threads(), [](const ThreadSpec& thread) {
                return thread.start == Start::spawned;
              })) {
  // Threads that cannot see each other's stacks take turns on one. The same code then has the
  // same image in each of them.
  const std::size_t count =
      spawns_ ? std::ranges::max(program.threads(), {}, &ThreadSpec::body).body + 1 : 1;
  while (fibers_.size() < count) fibers_.push_back(std::make_unique<Fiber>());
  const RuntimeScope scope(*this);
  program.reset();
}

ThreadRunner::~ThreadRunner() { unprotect_all(); }

bool ThreadRunner::in_thread_memory(Address address) const {
  return std::ranges::any_of(fibers_, [&](const auto& fiber) {
    return contains(fiber->stack(), address) || contains(whole_heap(*fiber), address);
  });
}

void ThreadRunner::protect(Fiber& fiber, int protection) {
  for (const std::span<std::byte> region : {fiber.stack(), whole_heap(fiber)}) {
    mprotect(region.data(), region.size(), protection);
  }
}

void ThreadRunner::unprotect_all() {
  if (!std::exchange(protecting_, false)) return;
  for (const auto& fiber : fibers_) protect(*fiber, PROT_READ | PROT_WRITE);
  for (const Patch& original : std::exchange(unpatched_, {})) *original.address = original.value;
}

void ThreadRunner::surround(std::size_t body, std::span<const Ancestor> ancestors,
                            std::span<const Patch> patches) {
  unprotect_all();
  for (const Ancestor& ancestor : ancestors) fiber_of(ancestor.body).restore(ancestor.image);
  for (const Patch& patch : patches) {
    unpatched_.push_back({patch.address, std::exchange(*patch.address, patch.value)});
  }
  for (std::size_t other = 0; other < fibers_.size(); ++other) {
    if (other == body) continue;
    const bool visible = std::ranges::count(ancestors, other, &Ancestor::body) != 0;
    protect(*fibers_[other], visible ? PROT_READ : PROT_NONE);
  }
  protecting_ = true;
}

std::array<std::span<std::byte>, 2> ThreadRunner::unfold(const Ancestor& thread) {
  unprotect_all();
  Fiber& fiber = fiber_of(thread.body);
  fiber.restore(thread.image);
  return {fiber.live_stack(), fiber.heap().used()};
}

const Pause& ThreadRunner::run(std::size_t body, std::span<const std::uint64_t> image,
                               Word result) {
  attempt(body, image, result);
  if (pause_.reason == Pause::Reason::crashed && protecting_) {
    for (const auto& fiber : fibers_) protect(*fiber, PROT_READ | PROT_WRITE);
    attempt(body, image, result);
    if (pause_.reason != Pause::Reason::crashed) {
      pause_.reason = Pause::Reason::op;
      pause_.op = {.kind = OpKind::refuse, .site = pause_.op.site};
      pause_.text =
          "a thread uses an ordinary variable on another thread's stack or heap, which the states "
          "engine cannot follow: make it a checked variable";
    }
    pause_.old_tokens.clear();
  }
  return pause_;
}

void ThreadRunner::attempt(std::size_t body, std::span<const std::uint64_t> image, Word result) {
  Fiber& fiber = fiber_of(body);
  body_ = body;
  result_ = result;
  resumed_from_ = image;
  if (image.empty()) {
    fiber.start([this] { run_thread(program_, body_); });
  } else {
    fiber.restore(image);
  }
  const RuntimeScope scope(*this);
  const Fiber::Stop stop = fiber.resume();
  pause_.old_tokens.clear();
  if (stop == Fiber::Stop::suspended) {
    pause_.text = pause_.op.text;
    fiber.save(pause_.image);
    renumber_tokens();
  } else {
    pause_.reason =
        stop == Fiber::Stop::returned ? Pause::Reason::finished : Pause::Reason::crashed;
    pause_.op = {};
    pause_.image.clear();
  }
}

void ThreadRunner::renumber_tokens() {
  std::array<std::uint8_t, kTokenCount> numbers{};
  numbers.fill(kUnnumbered);
  const auto renumber = [&](Word& word) {
    if (!is_token(word)) return;
    const std::size_t old = token_index(word);
    if (numbers[old] == kUnnumbered) {
      numbers[old] = static_cast<std::uint8_t>(pause_.old_tokens.size());
      pause_.old_tokens.push_back(static_cast<std::uint8_t>(old));
    }
    word += token(numbers[old]) - token(old);
  };
  renumber(pause_.op.cell);
  renumber(pause_.op.operand);
  renumber(pause_.op.expected);
  for (Word& word : pause_.image) renumber(word);
}

Word ThreadRunner::perform(const Op& op) {
  pause_.reason = Pause::Reason::op;
  pause_.op = op;
  fiber_of(body_).suspend();
  if (!is_token(result_) || !shows_address(op)) return result_;
  has_shown_address_ = true;
  if (op.kind == OpKind::allocate) return result_;
  const Word node = token_already_held(result_);
  fiber_of(body_).scrub();
  return node;
}

// Two loads give two tokens, even of one node. Code that compares addresses for itself needs
// one.
[[gnu::noinline]] Word ThreadRunner::token_already_held(Word loaded) {
  // On the thread's stack, so that they are renumbered with the rest at each comparison.
  std::array<Word, kMaxRegisters> held{};
  for (std::size_t count = 0; const Word word : resumed_from_) {
    if (!is_token(word) || count == held.size()) continue;
    const Word node = token(token_index(word));
    if (std::ranges::count(held, node) == 0) held[count++] = node;
  }
  for (const Word& node : held) {
    if (node != 0 && aliases(loaded, node)) return node;
  }
  return loaded;
}

void ThreadRunner::note(const Note& /*note*/) { fiber_of(body_).scrub(); }

Word ThreadRunner::self() {
  if (!spawns_) return kSelfToken;
  const std::vector<ThreadSpec>& threads = program_.threads();
  return thread_word(static_cast<ThreadIndex>(std::ranges::find(threads, body_, &ThreadSpec::body) -
                                              threads.begin()));
}

bool ThreadRunner::aliases(Word first, Word second) {
  if (is_thread_word(first) && is_thread_word(second)) return false;
  // A thread that reads its own identity is given kSelfToken, never another token.
  if ((first == kSelfToken && is_token(second)) || (second == kSelfToken && is_token(first))) {
    return false;
  }
  pause_.reason = Pause::Reason::comparison;
  pause_.op = {.operand = first, .expected = second};
  fiber_of(body_).suspend();
  return result_ != 0;
}

bool ThreadRunner::is_thread(Word reference) {
  return !is_token(reference) || aliases(reference, kAnyThreadToken);
}

}  // namespace aqs::check::states
