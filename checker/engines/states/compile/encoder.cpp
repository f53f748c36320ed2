#include "checker/engines/states/compile/encoder.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>

namespace aqs::check::states {
namespace {

Opcode opcode_of(const Op& op) {
  switch (op.kind) {
    case OpKind::load:
    case OpKind::read: return Opcode::load;
    case OpKind::store:
    case OpKind::write: return op.returns_replaced ? Opcode::exchange : Opcode::store;
    case OpKind::compare_exchange: return Opcode::compare_exchange;
    case OpKind::exchange: return Opcode::exchange;
    case OpKind::add:
    case OpKind::bit_and:
    case OpKind::bit_or:
    case OpKind::bit_xor: return Opcode::update;
    case OpKind::construct: return Opcode::construct;
    case OpKind::destruct: return Opcode::destruct;
    case OpKind::allocate: return Opcode::allocate;
    case OpKind::deallocate: return Opcode::deallocate;
    case OpKind::park: return Opcode::park;
    case OpKind::timed_park: return Opcode::timed_park;
    case OpKind::unpark: return Opcode::unpark;
    case OpKind::interrupt: return Opcode::interrupt;
    case OpKind::take_interrupt: return Opcode::take_interrupt;
    case OpKind::spawn: return Opcode::spawn;
    case OpKind::join: return Opcode::join;
    case OpKind::test_interrupt: return Opcode::test_interrupt;
    case OpKind::test_ended: return Opcode::test_ended;
    case OpKind::begin_call: return Opcode::begin_call;
    case OpKind::end_call: return Opcode::end_call;
    case OpKind::fence: return Opcode::fence;
    case OpKind::choose: return Opcode::choose;
    case OpKind::end_staging: return Opcode::end_staging;
    case OpKind::loop: return op.operand != 0 ? Opcode::progress : Opcode::skip;
    case OpKind::outcome: return Opcode::outcome;
    case OpKind::fail: return Opcode::fail;
    case OpKind::refuse: return Opcode::refuse;
  }
  return Opcode::refuse;
}

Order order_of(const Op& op, std::memory_order order) {
  if (op.ghost != Ghost::no) return Order::ghost;
  if (begins_lifetime(op.kind) || ends_lifetime(op.kind)) return Order::lifetime;
  if (is_plain(op.kind)) return Order::plain;
  switch (order) {
    case std::memory_order::relaxed: return Order::relaxed;
    case std::memory_order::release: return Order::release;
    case std::memory_order::acq_rel: return Order::acq_rel;
    case std::memory_order::seq_cst: return Order::seq_cst;
    default: return Order::acquire;
  }
}

bool has_operand(Opcode opcode) {
  switch (opcode) {
    case Opcode::store:
    case Opcode::exchange:
    case Opcode::compare_exchange:
    case Opcode::construct:
    case Opcode::deallocate:
    case Opcode::unpark:
    case Opcode::interrupt:
    case Opcode::spawn:
    case Opcode::join:
    case Opcode::test_interrupt:
    case Opcode::test_ended:
    case Opcode::compare: return true;
    default: return false;
  }
}

}  // namespace

Encoder::Encoder(Automaton& automaton, const ThreadRunner& runner)
    : automaton_(automaton), runner_(runner) {}

Instruction Encoder::encode(const Pause& pause) {
  if (pause.reason == Pause::Reason::crashed) return {.opcode = Opcode::fail};
  const Op& op = pause.op;
  const Opcode opcode = pause.reason == Pause::Reason::comparison ? Opcode::compare : opcode_of(op);
  if (opcode == Opcode::fail) return {.opcode = opcode};
  if (opcode == Opcode::refuse) return {.opcode = opcode, .detail = detail_of({pause.text})};
  if (pause.old_tokens.size() > kMaxRegisters) {
    // It may be an impossible path, so it counts only if the search gets here.
    const std::string text = fmt::format("a thread holds more than {} references", kMaxRegisters);
    return {.opcode = Opcode::refuse, .detail = detail_of({text})};
  }

  // Threads that are not spawned share one stack and heap, so they would share such a cell too.
  if (uses_cell(opcode) && !runner_.spawns() && runner_.in_thread_memory(op.cell)) {
    return {.opcode = Opcode::refuse,
            .detail = detail_of({"a thread keeps an Atomic or a Plain of the Layer's in a local or "
                                 "in thread_private storage: use an ordinary variable there"})};
  }

  const bool compares = opcode == Opcode::compare || opcode == Opcode::compare_exchange;
  const std::optional<ValueId> operand = has_operand(opcode) ? operand_of(op.operand) : 0;
  const std::optional<ValueId> expected = compares ? operand_of(op.expected) : 0;
  if (!operand || !expected) {
    return {.opcode = Opcode::refuse,
            .detail = detail_of({"a thread does arithmetic on a node's address or a thread's id"})};
  }
  Instruction instruction{.opcode = opcode,
                          .order = order_of(op, op.order),
                          .failure_order = order_of(op, compares ? op.failure_order : op.order),
                          .wait = op.wait,
                          .may_rest = op.may_rest,
                          .glued = op.ghost == Ghost::glued,
                          .blind = op.returns_replaced,
                          .adds = op.kind == OpKind::add,
                          .registers = static_cast<std::uint8_t>(pause.old_tokens.size()),
                          .operand = *operand,
                          .expected = *expected};
  if (opcode == Opcode::outcome) instruction.detail = detail_of({pause.text});
  if (opcode == Opcode::progress) instruction.detail = static_cast<std::uint32_t>(op.operand);
  if (opcode == Opcode::begin_call) instruction.detail = static_cast<CallId>(op.operand);
  if (opcode == Opcode::end_call) instruction.detail = number_of(CallOutcome::of(op));
  if (uses_cell(opcode)) {
    instruction.base = is_token(op.cell) ? static_cast<ValueId>(token_index(op.cell) + 1) : 0;
    instruction.slot = is_token(op.cell) ? field_slot(op.cell) : static_slot(op);
  }
  if (instruction.is_access()) {
    instruction.detail = detail_of({op.site.file, op.site.line, op.site.column, op.type});
  }
  automaton_.layout.registers =
      std::max<std::size_t>(automaton_.layout.registers, instruction.registers);
  automaton_.usage.add(instruction);
  return instruction;
}

std::optional<ValueId> Encoder::operand_of(Word word) {
  if (word == kSelfToken) return kSelf;
  if (word == kAnyThreadToken) return kAnyThread;
  if (is_thread_word(word)) return thread_value(thread_of(word));
  if (!is_token(word)) return id_of_integer(word);
  if (word != token(token_index(word))) return std::nullopt;
  return static_cast<ValueId>(token_index(word) + 1);
}

ValueId Encoder::id_of_integer(Word word) {
  if (const auto known = integer_ids_.find(word); known != integer_ids_.end()) {
    return known->second;
  }
  if (kOne + integers_.size() > std::numeric_limits<ValueId>::max()) {
    throw CutShort(fmt::format("the variables take more than {} values", integers_.size()));
  }
  integers_.push_back(word);
  return integer_ids_[word] = static_cast<ValueId>(kOne + integers_.size() - 1);
}

Word Encoder::word_of(ValueId label) const {
  if (label == kSelf) return kSelfToken;
  if (label == kReference) return token(Edge::kResult);
  if (is_thread(label)) return thread_word(static_cast<ThreadIndex>(label - kFirstThread));
  return label == 0 ? 0 : integers_[label - kOne];
}

ValueId Encoder::static_slot(const Op& op) {
  const auto [entry, added] = static_slots_.emplace(op.cell, automaton_.layout.statics);
  if (added) {
    if (automaton_.layout.statics == kMaxStatics) {
      throw CutShort(fmt::format("the threads share more than {} variables", kMaxStatics));
    }
    // What lies in a thread's own memory exists only once that thread has constructed it.
    const bool unborn = runner_.in_thread_memory(op.cell);
    automaton_.first_statics.push_back(
        unborn ? kDead : operand_of(bytes_at(op.cell, *op.type)).value_or(0));
    static_types_.resize(automaton_.layout.statics++);
    static_types_.push_back(op.type);
  }
  return entry->second;
}

ValueId Encoder::field_slot(Address cell) {
  const ValueId slot = field_slots_.emplace(cell % kTokenStride, field_slots_.size()).first->second;
  automaton_.layout.fields = field_slots_.size();
  return slot;
}

std::uint32_t Encoder::number_of(CallOutcome outcome) {
  const auto [entry, added] = call_outcomes_.emplace(outcome, call_outcomes_.size());
  if (added) automaton_.call_outcomes.push_back(outcome);
  return entry->second;
}

std::uint32_t Encoder::detail_of(const Remark& remark) {
  const auto [entry, added] = details_.emplace(remark, remarks_.size());
  if (added) remarks_.push_back(remark);
  return entry->second;
}

}  // namespace aqs::check::states
