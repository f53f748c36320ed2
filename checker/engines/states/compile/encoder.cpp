#include "checker/engines/states/compile/encoder.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>

namespace aqs::check::states {
namespace {

Verb verb_of(const Op& op) {
  switch (op.kind) {
    case OpKind::load:
    case OpKind::read: return Verb::load;
    case OpKind::store:
    case OpKind::write: return op.returns_replaced ? Verb::exchange : Verb::store;
    case OpKind::compare_exchange: return Verb::compare_exchange;
    case OpKind::exchange: return Verb::exchange;
    case OpKind::add:
    case OpKind::bit_and:
    case OpKind::bit_or:
    case OpKind::bit_xor: return Verb::update;
    case OpKind::construct: return Verb::construct;
    case OpKind::destruct: return Verb::destruct;
    case OpKind::allocate: return Verb::allocate;
    case OpKind::deallocate: return Verb::deallocate;
    case OpKind::park: return Verb::park;
    case OpKind::timed_park: return Verb::timed_park;
    case OpKind::unpark: return Verb::unpark;
    case OpKind::interrupt: return Verb::interrupt;
    case OpKind::take_interrupt: return Verb::take_interrupt;
    case OpKind::spawn: return Verb::spawn;
    case OpKind::join: return Verb::join;
    case OpKind::fence: return Verb::skip;
    case OpKind::choose: return Verb::choose;
    case OpKind::race: return Verb::race;
    case OpKind::loop: return op.operand != 0 ? Verb::progress : Verb::skip;
    case OpKind::outcome: return Verb::outcome;
    case OpKind::fail: return Verb::fail;
    case OpKind::refuse: return Verb::refuse;
  }
  return Verb::refuse;
}

bool has_operand(Verb verb) {
  switch (verb) {
    case Verb::store:
    case Verb::exchange:
    case Verb::compare_exchange:
    case Verb::construct:
    case Verb::deallocate:
    case Verb::unpark:
    case Verb::interrupt:
    case Verb::spawn:
    case Verb::join:
    case Verb::compare: return true;
    default: return false;
  }
}

}  // namespace

Encoder::Encoder(Automaton& automaton, const ThreadRunner& runner, bool keep_sites)
    : automaton_(automaton), runner_(runner), keep_sites_(keep_sites) {}

Instruction Encoder::encode(const Pause& pause) {
  if (pause.reason == Pause::Reason::crashed) return {.verb = Verb::fail};
  const Op& op = pause.op;
  const Verb verb = pause.reason == Pause::Reason::comparison ? Verb::compare : verb_of(op);
  if (verb == Verb::fail) return {.verb = verb};
  if (verb == Verb::refuse) return {.verb = verb, .detail = detail_of({pause.text})};
  if (pause.old_tokens.size() > kMaxRegisters) {
    // It may be an impossible path, so it counts only if the search gets here.
    const std::string text = fmt::format("a thread holds more than {} references", kMaxRegisters);
    return {.verb = Verb::refuse, .detail = detail_of({text})};
  }

  // Threads that are not spawned share one stack and heap, so they would share such a cell too.
  if (uses_cell(verb) && !runner_.spawns() && runner_.in_thread_memory(op.cell)) {
    return {.verb = Verb::refuse,
            .detail = detail_of({"a thread keeps an Atomic or a Plain of the Layer's in a local or "
                                 "in thread_private storage: use an ordinary variable there"})};
  }

  const bool compares = verb == Verb::compare || verb == Verb::compare_exchange;
  const std::optional<Code> operand = has_operand(verb) ? operand_of(op.operand) : 0;
  const std::optional<Code> expected = compares ? operand_of(op.expected) : 0;
  if (!operand || !expected) {
    return {.verb = Verb::refuse,
            .detail = detail_of({"a thread does arithmetic on a node's address or a thread's id"})};
  }
  Instruction instruction{.verb = verb,
                          .plain = uses_cell(verb) && is_plain(op.kind) && op.ghost == Ghost::no,
                          .glued = op.ghost == Ghost::glued,
                          .registers = static_cast<std::uint8_t>(pause.old_tokens.size()),
                          .operand = *operand,
                          .expected = *expected};
  if (verb == Verb::outcome) instruction.detail = detail_of({pause.text});
  if (uses_cell(verb)) {
    instruction.base = is_token(op.cell) ? static_cast<Code>(token_index(op.cell) + 1) : 0;
    instruction.slot = is_token(op.cell) ? field_slot(op.cell) : static_slot(op);
  }
  if (keep_sites_ && verb <= Verb::update && op.ghost == Ghost::no) {
    instruction.detail = detail_of({op.site.file, op.site.line, op.site.column});
  }
  automaton_.layout.registers =
      std::max<std::size_t>(automaton_.layout.registers, instruction.registers);
  return instruction;
}

std::optional<Code> Encoder::operand_of(Word word) {
  if (word == kSelfToken) return kSelf;
  if (is_thread_word(word)) return thread_code(thread_of(word));
  if (!is_token(word)) return code_of_integer(word);
  if (word != token(token_index(word))) return std::nullopt;
  return static_cast<Code>(token_index(word) + 1);
}

Code Encoder::code_of_integer(Word word) {
  if (const auto known = integer_codes_.find(word); known != integer_codes_.end()) {
    return known->second;
  }
  if (kOne + integers_.size() > std::numeric_limits<Code>::max()) {
    throw CutShort(fmt::format("the variables take more than {} values", integers_.size()));
  }
  integers_.push_back(word);
  return integer_codes_[word] = static_cast<Code>(kOne + integers_.size() - 1);
}

Word Encoder::word_of(Code label) const {
  if (label == kSelf) return kSelfToken;
  if (label == kReference) return token(Edge::kResult);
  if (is_thread(label)) return thread_word(static_cast<ThreadIndex>(label - kFirstThread));
  return label == 0 ? 0 : integers_[label - kOne];
}

Code Encoder::static_slot(const Op& op) {
  const auto [entry, added] = static_slots_.emplace(op.cell, automaton_.layout.statics);
  if (added) {
    if (automaton_.layout.statics == kMaxStatics) {
      throw CutShort(fmt::format("the threads share more than {} variables", kMaxStatics));
    }
    // What lies in a thread's own memory exists only once that thread has constructed it.
    const bool unborn = runner_.in_thread_memory(op.cell);
    automaton_.first_statics.push_back(unborn ? kDead
                                              : code_of_integer(bytes_at(op.cell, *op.type)));
    ++automaton_.layout.statics;
  }
  return entry->second;
}

Code Encoder::field_slot(Address cell) {
  const Code slot = field_slots_.emplace(cell % kTokenStride, field_slots_.size()).first->second;
  if (slot >= kMaxFields) {
    throw CutShort(fmt::format("the nodes have more than {} fields", kMaxFields));
  }
  automaton_.layout.fields = field_slots_.size();
  return slot;
}

std::uint32_t Encoder::detail_of(const Remark& remark) {
  const auto [entry, added] = details_.emplace(remark, remarks_.size());
  if (added) remarks_.push_back(remark);
  return entry->second;
}

}  // namespace aqs::check::states
