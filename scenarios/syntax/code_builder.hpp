#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "scenarios/syntax/code.hpp"
#include "scenarios/syntax/cursor.hpp"

namespace aqs::check {

/// Appends instructions to a Code, and knows what each slot holds at that point.
class CodeBuilder {
 public:
  /// What the enclosing statements mean for an instruction.
  struct Context {
    std::optional<std::size_t> handler;  ///< From add_handler().
    std::optional<std::uint32_t> iteration;
    std::uint64_t repetitions = 1;
    std::size_t nesting = 0;
    std::size_t first_local = 0;  ///< The first slot of the innermost block.
  };

  /// One more level of nesting. Changes to the context last until it ends.
  class Nested {
   public:
    explicit Nested(CodeBuilder& builder);
    Nested(const Nested&) = delete;
    Nested& operator=(const Nested&) = delete;
    ~Nested() { builder_.context_ = outer_; }

   private:
    CodeBuilder& builder_;
    Context outer_;
  };

  explicit CodeBuilder(const Cursor& cursor) : cursor_(cursor) {}

  /// Returns the instruction's position.
  std::size_t emit(Opcode opcode, Value operand = 0, Span span = {});
  void emit_call(std::size_t object, const MethodInfo& method, Span span);
  void emit_custom_call(std::size_t object, std::string_view method, std::size_t arguments,
                        Span span);
  /// The same for a variable's load or store that is not written as a call.
  void emit_access(std::size_t variable, const MethodInfo& method, Span span);
  /// Of the last instruction.
  void set_order(std::memory_order order) { code_.instructions.back().order = order; }
  void mark_as_statement() { code_.instructions.back().is_statement = true; }
  [[nodiscard]] int here() const { return static_cast<int>(code_.instructions.size()); }
  /// Makes the jump at `position` go to the next instruction.
  void land(std::size_t position) { code_.instructions[position].operand = here(); }

  /// A `catch` that starts with the slots now in use, at the place given to land_handler().
  std::size_t add_handler();
  void land_handler(std::size_t handler);

  [[nodiscard]] std::size_t depth() const { return slots_.size(); }
  /// For code that is only reached by a jump, where fewer slots are in use.
  void forget_top() { slots_.pop_back(); }
  void name_top(std::string_view name) { slots_.back() = name; }
  [[nodiscard]] std::optional<std::size_t> find_local(std::string_view name) const;
  [[nodiscard]] std::vector<std::string_view> locals() const;

  [[nodiscard]] Context& context() { return context_; }
  Code finish();

 private:
  std::size_t append(const Instruction& instruction, int growth);

  const Cursor& cursor_;
  Code code_;
  Context context_;
  std::vector<std::string_view> slots_;  // A local's name, or empty.
  std::vector<Handler> handlers_;
  std::vector<std::optional<std::size_t>> handler_of_;  // For each instruction.
};

}  // namespace aqs::check
