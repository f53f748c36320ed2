#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "models/runtime/fiber.hpp"
#include "models/runtime/runtime.hpp"

namespace aqs::check::states {

// A thread that runs alone is given tokens in place of references: one for each register, with no
// memory behind it. No pointer and no plausible integer looks like one.
inline constexpr Word kTokenBase = 0xA5C3'9E37'5A00'0000;
inline constexpr Word kTokenStride = 0x1'0000;
/// Leaves room for an address that the compiler keeps on either side of a node's own.
inline constexpr Word kTokenOffset = 0x4000;
static_assert(is_node_address(kTokenBase) && kTokenOffset + kNodeByteLimit <= kTokenStride);
inline constexpr std::size_t kTokenCount = 256;
/// The one byte in which tokens differ.
inline constexpr std::size_t kTokenIndexByte = 2;
inline constexpr Word kSelfToken = kThreadWordBase + 0xFF;
inline constexpr Word kAnyThreadToken = kThreadWordBase + 0xFE;

constexpr Word token(std::size_t index) { return kTokenBase + index * kTokenStride + kTokenOffset; }
constexpr bool is_token(Word word) { return word - kTokenBase < kTokenCount * kTokenStride; }
constexpr std::size_t token_index(Word word) { return (word - kTokenBase) / kTokenStride; }

/// Whether the code that performs `op` can look at the address of a node that it returns.
constexpr bool shows_address(const Op& op) {
  return op.type != nullptr && !op.type->opaque && op.type->shape != CellType::Shape::thread &&
         op.ghost == Ghost::no;
}

/// Where a thread stopped, and what it wants done.
struct Pause {
  enum class Reason : std::uint8_t { op, comparison, finished, crashed };

  Reason reason = Reason::finished;
  Op op;  ///< A comparison is of `operand` with `expected`.
  std::string text;
  /// With its tokens numbered in the order in which they appear, so that two threads that differ
  /// only in which nodes they hold have one image.
  Fiber::Image image;
  std::vector<std::uint8_t> old_tokens;  ///< What each token was numbered before.
};

/// A thread whose memory a spawned thread may read, as it was at the spawn.
struct Ancestor {
  std::size_t body = 0;
  Fiber::Image image;
};

/// A byte of an ancestor's memory, to be changed for the length of a step.
struct Patch {
  std::byte* address = nullptr;
  std::byte value{};
};

/// Runs one thread at a time, from an image of its stack and heap up to its next op.
class ThreadRunner final : public Runtime {
 public:
  explicit ThreadRunner(Program& program);
  ~ThreadRunner() override;

  /// Whether the program spawns threads that can reach each other's stacks.
  [[nodiscard]] bool spawns() const { return spawns_; }
  /// Whether any thread has been given a token that it can look at.
  [[nodiscard]] bool has_shown_address() const { return has_shown_address_; }
  [[nodiscard]] bool in_thread_memory(Address address) const;

  /// Says whose memory the next steps of `body` may see. Any other use of another thread's memory
  /// makes the step a refusal.
  void surround(std::size_t body, std::span<const Ancestor> ancestors,
                std::span<const Patch> patches = {});
  /// Runs `body` from `image`, whose op returns `result`, or from its start if `image` is empty.
  const Pause& run(std::size_t body, std::span<const std::uint64_t> image, Word result);
  /// Puts `image` in place and shows the stack and heap that it fills.
  std::array<std::span<std::byte>, 2> unfold(const Ancestor& thread);

  Word perform(const Op& op) override;
  void note(const Note& note) override;
  Word self() override;
  bool aliases(Word first, Word second) override;
  bool is_thread(Word reference) override;

 private:
  Fiber& fiber_of(std::size_t body) { return *fibers_[spawns_ ? body : 0]; }
  void attempt(std::size_t body, std::span<const std::uint64_t> image, Word result);
  void renumber_tokens();
  Word token_already_held(Word loaded);
  void protect(Fiber& fiber, int protection);
  void unprotect_all();

  Program& program_;
  bool spawns_;
  std::vector<std::unique_ptr<Fiber>> fibers_;
  std::vector<Patch> unpatched_;
  bool protecting_ = false;
  std::size_t body_ = 0;
  Word result_ = 0;
  std::span<const std::uint64_t> resumed_from_;
  bool has_shown_address_ = false;
  Pause pause_;
};

}  // namespace aqs::check::states
