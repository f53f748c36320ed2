#include "checker/frontends/jvm/classfile/code.hpp"

#include <algorithm>
#include <limits>

#include "checker/frontends/jvm/classfile/constant_pool.hpp"
#include "checker/frontends/jvm/classfile/descriptors.hpp"
#include "checker/frontends/jvm/classfile/flow.hpp"
#include "checker/frontends/jvm/classfile/instructions.hpp"

namespace aqs::check::jvm {
namespace {

/// The instruction that starts at `offset`, which then begins a block.
Pc block_at(const MethodPlace& place, Code& code, std::uint32_t offset) {
  const auto found = std::ranges::lower_bound(code.instructions, offset, {}, &Instruction::offset);
  if (found == code.instructions.end() || found->offset != offset) {
    place.refuse("a jump or handler names offset " +
                 std::to_string(static_cast<std::int32_t>(offset)) +
                 ", where no instruction starts");
  }
  found->begins_block = true;
  return static_cast<Pc>(found - code.instructions.begin());
}

void resolve_jumps(const MethodPlace& place, Code& code) {
  bool block_ended = true;
  for (Instruction& instruction : code.instructions) {
    if (block_ended) instruction.begins_block = true;
    if (has_target(instruction.opcode))
      instruction.target = block_at(place, code, instruction.target);
    block_ended = has_target(instruction.opcode) || !falls_through(instruction.opcode);
  }
  for (auto& cases : code.switches) {
    for (auto& [key, target] : cases) target = block_at(place, code, target);
  }
}

void resolve_handlers(const MethodPlace& place, Code& code) {
  const RawCode& raw = *place.method.code;
  for (const RawCode::Handler& handler : raw.handlers) {
    if (handler.start >= handler.end) place.refuse("a handler covers no code");
    if (handler.type != 0 && tag_at(place.file, handler.type) != Constant::Tag::type) {
      place.refuse("a handler's type is not a class");
    }
    const Pc end = handler.end == raw.bytes.size() ? static_cast<Pc>(code.instructions.size())
                                                   : block_at(place, code, handler.end);
    code.handlers.push_back({block_at(place, code, handler.start), end,
                             block_at(place, code, handler.target), handler.type});
  }
}

void assign_lines(std::vector<RawCode::Line> lines, Code& code) {
  std::ranges::sort(lines, {},
                    [](RawCode::Line line) { return std::pair{line.start, line.number}; });
  auto next = lines.begin();
  std::uint16_t number = 0;
  for (Instruction& instruction : code.instructions) {
    for (; next != lines.end() && next->start <= instruction.offset; ++next) number = next->number;
    instruction.line = number;
  }
}

}  // namespace

Code decode(const ClassFile& file, const MethodInfo& method) {
  const MethodPlace place{file, method};
  if (!method.code || method.code->bytes.empty()) place.refuse("it has no code");
  const RawCode& raw = *method.code;
  if (raw.bytes.size() > std::numeric_limits<std::uint16_t>::max())
    place.refuse("its code is too long");
  const std::size_t receivers = method.access.has(Access::kStatic) ? 0 : 1;
  if (receivers + call_slots(method.descriptor).parameters > raw.max_locals) {
    place.refuse("its parameters do not fit in its locals");
  }

  Code code;
  code.max_stack = raw.max_stack;
  code.max_locals = raw.max_locals;
  read_instructions(place, code);
  resolve_jumps(place, code);
  resolve_handlers(place, code);
  assign_lines(raw.lines, code);

  const Flow flow(place, code);
  check_stack(place, code, flow);
  code.live = live_locals(place, code, flow);
  mark_endless_loops(place, code, flow);
  return code;
}

}  // namespace aqs::check::jvm
