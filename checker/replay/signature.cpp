#include "checker/replay/signature.hpp"

#include <fmt/format.h>

#include <cstdint>

namespace aqs::check {
namespace {

std::string_view verb_of(OpKind kind) {
  switch (kind) {
    case OpKind::load: return "load";
    case OpKind::store: return "store";
    case OpKind::compare_exchange: return "cas";
    case OpKind::exchange: return "exchange";
    case OpKind::add: return "add";
    case OpKind::bit_and: return "and";
    case OpKind::bit_or: return "or";
    case OpKind::bit_xor: return "xor";
    case OpKind::read: return "read";
    case OpKind::write: return "write";
    case OpKind::construct: return "construct";
    case OpKind::destruct: return "destruct";
    case OpKind::allocate: return "allocate";
    case OpKind::deallocate: return "free";
    case OpKind::park: return "park";
    case OpKind::timed_park: return "timed-park";
    case OpKind::unpark: return "unpark";
    case OpKind::interrupt: return "interrupt";
    case OpKind::take_interrupt: return "take-interrupt";
    case OpKind::spawn: return "spawn";
    case OpKind::join: return "join";
    case OpKind::test_interrupt: return "test-interrupt";
    case OpKind::test_ended: return "test-ended";
    case OpKind::begin_call: return "begin";
    case OpKind::end_call: return "end";
    case OpKind::fence: return "fence";
    case OpKind::choose: return "choose";
    case OpKind::end_staging: return "race";
    case OpKind::loop: return "loop";
    case OpKind::outcome: return "outcome";
    case OpKind::fail: return "fail";
    case OpKind::refuse: break;
  }
  return "refuse";
}

}  // namespace

std::string number_in(const CellType& type, Word value) {
  if (type.shape != CellType::Shape::signed_integer) return std::to_string(value);
  const unsigned spare_bits = 64 - 8U * type.bytes;
  return std::to_string(static_cast<std::int64_t>(value << spare_bits) >> spare_bits);
}

std::string signature_of(const Event& move, std::string_view object, const Execution& execution) {
  if (move.type != Event::Type::op) return move.type == Event::Type::crash ? "crash" : "spin";
  const Op& op = move.op;
  if (op.ghost != Ghost::no && op.kind != OpKind::fail) return "check";

  const auto word = [&](Word value) -> std::string {
    if (is_thread_word(value)) return fmt::format("thread{}", thread_of(value));
    if (const auto node = execution.node_at(value)) return fmt::format("node{}", *node);
    if (execution.pointers.contains(value)) return "pointer";
    return op.type != nullptr ? number_in(*op.type, value) : "0";
  };
  std::string text(verb_of(op.kind));
  if (!touches_cell(op.kind)) {
    const bool has_target = is_thread_word(op.operand) || op.kind == OpKind::deallocate;
    return has_target ? text + " " + word(op.operand) : text;
  }

  const std::string owner = execution.node_at(op.cell) ? word(op.cell) : std::string(object);
  const std::string_view member = op.type->name;
  if (!owner.empty() || !member.empty()) {
    text += fmt::format(" {}{}{}", owner, owner.empty() || member.empty() ? "" : ".", member);
  }
  if (op.kind == OpKind::compare_exchange) text += " " + word(op.expected);
  const bool has_operand =
      op.kind != OpKind::load && op.kind != OpKind::read && op.kind != OpKind::destruct;
  return has_operand ? text + " " + word(op.operand) : text;
}

}  // namespace aqs::check
