#pragma once

#include <deque>
#include <functional>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "models/runtime/fiber.hpp"
#include "models/runtime/runtime.hpp"

namespace aqs::check {

/// Runs one thread after another on shared memory, each until it ends, fails or parks.
class InTurn final : public Runtime, private Program {
 public:
  InTurn() : Runtime({}) {}

  /// Returns the text of the thread's failure, "parked", or "" if it ended.
  std::string thread(std::function<void()> body) {
    const RuntimeScope scope(*this);
    body_ = std::move(body);
    ending_.clear();
    interrupted_ = false;
    Fiber& fiber = fibers_.emplace_back();
    fiber.start([this] { run_thread(*this, 0); });
    return fiber.resume() == Fiber::Stop::crashed ? "crashed" : ending_;
  }

  Word self() override { return thread_word(static_cast<ThreadIndex>(fibers_.size() - 1)); }

  Word perform(const Op& op) override {
    if (touches_cell(op.kind)) return access(op);
    switch (op.kind) {
      case OpKind::allocate:
        return reinterpret_cast<Word>(nodes_.emplace_back(op.object->bytes).data());
      case OpKind::interrupt: interrupted_ = true; return 0;
      case OpKind::take_interrupt: return std::exchange(interrupted_, false) ? 1 : 0;
      case OpKind::timed_park: return 1;
      case OpKind::park:
      case OpKind::fail:
        ending_ = op.kind == OpKind::park ? "parked" : op.text;
        fibers_.back().suspend();
        return 0;
      default: return 0;
    }
  }

 private:
  Word access(const Op& op) {
    Word& cell = cells_.try_emplace(op.cell, bytes_at(op.cell, *op.type)).first->second;
    const Word found = cell;
    const bool reads = op.kind == OpKind::load || op.kind == OpKind::read ||
                       (op.kind == OpKind::compare_exchange && found != op.expected);
    if (is_arithmetic(op.kind)) {
      cell = apply_arithmetic(op.kind, found, op.operand, op.type->bytes);
    } else if (!reads) {
      cell = op.operand;
    }
    return found;
  }

  [[nodiscard]] const std::vector<ThreadSpec>& threads() const override { return specs_; }
  [[nodiscard]] Settings settings() const override { return {}; }
  [[nodiscard]] std::vector<NamedObject> objects() const override { return {}; }
  void reset() override {}
  void run(std::size_t /*body*/) override { body_(); }

  std::function<void()> body_;
  std::string ending_;
  bool interrupted_ = false;
  std::vector<ThreadSpec> specs_;
  std::deque<Fiber> fibers_;
  std::deque<std::vector<std::byte>> nodes_;
  std::map<Address, Word> cells_;
};

}  // namespace aqs::check
