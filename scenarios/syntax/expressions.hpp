#pragma once

#include <cstddef>
#include <cstdint>

#include "scenarios/syntax/code_builder.hpp"
#include "scenarios/syntax/cursor.hpp"
#include "scenarios/syntax/scenario.hpp"

namespace aqs::check {

/// A barrier's action runs inside another call, so it may use only variables.
enum class BodyKind : std::uint8_t { thread, staged_thread, barrier_action };

/// Reads expressions and calls, and emits their code.
class ExpressionCompiler {
 public:
  ExpressionCompiler(Cursor& cursor, Scenario& scenario, CodeBuilder& code, BodyKind body)
      : cursor_(cursor), scenario_(scenario), code_(code), body_(body) {}

  /// Leaves the value in a new slot.
  void expression();
  /// Whether the next tokens start `object.method(...)` or `function()`.
  [[nodiscard]] bool at_call() const;
  /// Leaves the result, if there is one, in a new slot.
  void call();
  /// `name = expression`.
  void assignment();
  /// Rejects `token` in a barrier's action.
  void require_thread(const Token& token) const;

 private:
  void logical(bool is_or);
  void binary(int precedence);
  void unary();
  void primary();
  void function_call();
  void method_call();
  void custom_call(const Token& first, std::size_t object);
  /// Returns the call's order.
  std::memory_order arguments(std::size_t object, const MethodInfo& method);
  void thread_argument();
  void condition_argument(std::size_t lock);
  std::size_t shared_variable(const Token& name);

  Cursor& cursor_;
  Scenario& scenario_;
  CodeBuilder& code_;
  BodyKind body_;
};

}  // namespace aqs::check
