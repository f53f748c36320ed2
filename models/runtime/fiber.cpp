#include "models/runtime/fiber.hpp"

#include <cxxabi.h>
#include <sys/mman.h>

// Boost's public fibers own their stack and unwind it when dropped; ours are copied and abandoned.
#include <algorithm>
#include <boost/context/detail/fcontext.hpp>
#include <cstring>
#include <new>
#include <utility>

#include "models/runtime/crash_guard.hpp"
#include "models/runtime/runtime.hpp"

namespace aqs::check {
namespace {

namespace context = boost::context::detail;

constexpr std::size_t kStackBytes = std::size_t{512} << 10;
constexpr std::size_t kGuardBytes = std::size_t{64} << 10;
/// How far below the stack pointer old frames are wiped. Missing some costs only states.
constexpr std::size_t kScrubBytes = 3072;
/// The same between runs, where it covers what unwinding an exception leaves behind.
constexpr std::size_t kWipedBytes = std::size_t{16} << 10;
constexpr std::size_t kWordBytes = sizeof(std::uint64_t);

enum ImageField : std::uint8_t { stack_words, caught, uncaught, header_words };

std::byte* map_stack() {
  void* memory = mmap(nullptr, kGuardBytes + kStackBytes, PROT_READ | PROT_WRITE,
                      MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE | MAP_STACK, -1, 0);
  if (memory == MAP_FAILED) throw std::bad_alloc();
  mprotect(memory, kGuardBytes, PROT_NONE);
  return static_cast<std::byte*>(memory) + kGuardBytes;
}

}  // namespace

struct FiberAccess {
  static void enter(context::transfer_t from) {
    auto& fiber = *static_cast<Fiber*>(from.data);
    fiber.resumer_ = static_cast<std::byte*>(from.fctx);
    ThreadHeap::activate(&fiber.heap_);
    fiber.entry_();
    ThreadHeap::activate(nullptr);
    fiber.stop_ = Fiber::Stop::returned;
    context::jump_fcontext(fiber.resumer_, nullptr);
  }
};

void ExceptionState::swap_with_current() {
  // The Itanium C++ ABI fixes this layout.
  struct Globals {
    std::uintptr_t caught;
    unsigned uncaught;
  };
  auto* globals = reinterpret_cast<Globals*>(abi::__cxa_get_globals());
  std::swap(globals->caught, caught);
  uncaught = std::exchange(globals->uncaught, static_cast<unsigned>(uncaught));
}

Fiber::Fiber() : stack_(map_stack()), deepest_(stack_ + kStackBytes) {}

Fiber::~Fiber() { munmap(stack_ - kGuardBytes, kGuardBytes + kStackBytes); }

// A large frame, such as one that holds an array, takes a thread past the usual depth.
void Fiber::wipe_below(std::byte* top) const {
  const auto reached = static_cast<std::size_t>(top - std::min(top, deepest_)) + kScrubBytes;
  const std::size_t bytes =
      std::min(std::max(kWipedBytes, reached), static_cast<std::size_t>(top - stack_));
  std::memset(top - bytes, 0, bytes);
}

void Fiber::start(std::function<void()> entry) {
  entry_ = std::move(entry);
  heap_.restore({});
  exceptions_ = {};
  wipe_below(stack_ + kStackBytes);
  context_ = static_cast<std::byte*>(
      context::make_fcontext(stack_ + kStackBytes, kStackBytes, &FiberAccess::enter));
}

Fiber::Stop Fiber::resume() {
  exceptions_.swap_with_current();
  stop_ = Stop::suspended;
  CrashGuard guard;
  if (sigsetjmp(guard.landing, 0) == 0) {
    context_ = static_cast<std::byte*>(context::jump_fcontext(context_, this).fctx);
    deepest_ = std::min(deepest_, context_);
  } else {
    crash_site_ = leave_thread();
    crash_signal_ = guard.signal;
    stop_ = guard.signal == CrashGuard::kSpinSignal ? Stop::spun : Stop::crashed;
  }
  exceptions_.swap_with_current();
  return stop_;
}

void Fiber::suspend() {
  resumer_ = static_cast<std::byte*>(context::jump_fcontext(resumer_, nullptr).fctx);
}

[[gnu::noinline]] void Fiber::scrub() {
  std::byte unused[kScrubBytes];
  explicit_bzero(unused, sizeof unused);
}

std::span<std::byte> Fiber::stack() const { return {stack_, kStackBytes}; }

std::span<std::byte> Fiber::live_stack() const { return {context_, stack_ + kStackBytes}; }

void Fiber::save(Image& image) const {
  const std::span<const std::byte> frames = live_stack();
  const std::span<const std::byte> blocks = heap_.used();
  image.resize(header_words + (frames.size() + blocks.size()) / kWordBytes);
  image[stack_words] = frames.size() / kWordBytes;
  image[caught] = exceptions_.caught;
  image[uncaught] = exceptions_.uncaught;
  auto* body = reinterpret_cast<std::byte*>(image.data() + header_words);
  std::memcpy(body, frames.data(), frames.size());
  std::memcpy(body + frames.size(), blocks.data(), blocks.size());
}

void Fiber::restore(std::span<const std::uint64_t> image) {
  const std::span<const std::uint64_t> frames = image.subspan(header_words, image[stack_words]);
  context_ = stack_ + kStackBytes - frames.size_bytes();
  std::memcpy(context_, frames.data(), frames.size_bytes());
  wipe_below(context_);
  heap_.restore(std::as_bytes(image.subspan(header_words + frames.size())));
  exceptions_ = {.caught = image[caught], .uncaught = image[uncaught]};
}

}  // namespace aqs::check
