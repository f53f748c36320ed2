#include "scenarios/syntax/code_builder.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <utility>

namespace aqs::check {
namespace {

constexpr std::size_t kMaxNesting = 100;
constexpr std::size_t kMaxInstructions = 50'000;

/// How many more slots are in use after an instruction than before it.
int growth_of(Opcode opcode, Value operand) {
  switch (opcode) {
    case Opcode::push:
    case Opcode::load_local:
    case Opcode::park:
    case Opcode::timed_park:
    case Opcode::take_interrupt: return 1;
    case Opcode::drop: return static_cast<int>(-operand);
    case Opcode::store_local:
    case Opcode::jump_if_false:
    case Opcode::jump_if_true:
    case Opcode::leave_loop:
    case Opcode::check: return -1;
    default: return is_binary(opcode) ? -1 : 0;
  }
}

}  // namespace

CodeBuilder::Nested::Nested(CodeBuilder& builder) : builder_(builder), outer_(builder.context_) {
  if (++builder.context_.nesting <= kMaxNesting) return;
  builder.cursor_.fail(builder.cursor_.peek(),
                       fmt::format("nested too deeply: the limit is {} levels", kMaxNesting));
}

std::size_t CodeBuilder::emit(Opcode opcode, Value operand, Span span) {
  return append({.opcode = opcode, .operand = operand, .span = span}, growth_of(opcode, operand));
}

void CodeBuilder::emit_call(std::size_t object, const MethodInfo& method, Span span) {
  append({.opcode = Opcode::call,
          .operand = static_cast<int>(object),
          .method = &method,
          .span = span},
         (method.returns == Returns::nothing ? 0 : 1) - argument_count(method.takes));
}

void CodeBuilder::emit_custom_call(std::size_t object, std::string_view method,
                                   std::size_t arguments, Span span) {
  append({.opcode = Opcode::call_custom,
          .operand = static_cast<int>(object),
          .method_name = std::string(method),
          .argument_count = arguments,
          .span = span},
         1 - static_cast<int>(arguments));
}

void CodeBuilder::emit_access(std::size_t variable, const MethodInfo& method, Span span) {
  emit_call(variable, method, span);
  code_.instructions.back().is_implicit = true;
}

std::size_t CodeBuilder::append(const Instruction& instruction, int growth) {
  if (code_.instructions.size() == kMaxInstructions) {
    cursor_.fail(cursor_.peek(), fmt::format("this block is too long: the limit is {} operations",
                                             kMaxInstructions));
  }
  code_.instructions.push_back(instruction);
  code_.instructions.back().iteration = context_.iteration;
  handler_of_.push_back(context_.handler);
  slots_.resize(static_cast<std::size_t>(std::ssize(slots_) + growth));
  if (slots_.size() > kMaxSlots) {
    cursor_.fail(cursor_.peek(),
                 fmt::format("too many locals at once: the limit is {}", kMaxSlots));
  }
  code_.slots = std::max(code_.slots, slots_.size());
  return code_.instructions.size() - 1;
}

std::size_t CodeBuilder::add_handler() {
  handlers_.push_back({.depth = static_cast<std::uint32_t>(depth())});
  return handlers_.size() - 1;
}

void CodeBuilder::land_handler(std::size_t handler) {
  handlers_[handler].target = static_cast<std::uint32_t>(here());
}

std::optional<std::size_t> CodeBuilder::find_local(std::string_view name) const {
  for (std::size_t slot = slots_.size(); slot-- > 0;) {
    if (slots_[slot] == name) return slot;
  }
  return std::nullopt;
}

std::vector<std::string_view> CodeBuilder::locals() const {
  std::vector<std::string_view> names = slots_;
  std::erase(names, "");
  return names;
}

Code CodeBuilder::finish() {
  for (std::size_t position = 0; position < handler_of_.size(); ++position) {
    if (const auto handler = handler_of_[position]) {
      code_.instructions[position].handler = handlers_[*handler];
    }
  }
  return std::move(code_);
}

}  // namespace aqs::check
