#include <optional>

#include "checker/frontends/jvm/classfile/descriptors.hpp"
#include "checker/frontends/jvm/classfile/flow.hpp"
#include "checker/frontends/jvm/classfile/instructions.hpp"
#include "checker/frontends/jvm/classfile/stack_effects.hpp"

namespace aqs::check::jvm {

void check_stack(const MethodPlace& place, const Code& code, const Flow& flow) {
  const std::size_t result_slots = call_slots(place.method.descriptor).result;
  std::vector<std::optional<std::size_t>> depths(code.instructions.size());
  std::vector<Pc> pending;
  const auto arrive = [&](Pc pc, std::size_t depth) {
    const std::uint16_t offset = code.instructions[pc].offset;
    if (depth > code.max_stack) place.refuse_at(offset, "the stack overflows");
    if (!depths[pc]) {
      depths[pc] = depth;
      pending.push_back(pc);
    } else if (depths[pc] != depth) {
      place.refuse_at(offset, "the stack's depth depends on the way here");
    }
  };

  arrive(0, 0);
  while (!pending.empty()) {
    const Pc pc = pending.back();
    pending.pop_back();
    const Instruction& instruction = code.instructions[pc];
    const auto [pops, pushes] = stack_effect(place.file, instruction);
    if (pops > *depths[pc]) place.refuse_at(instruction.offset, "the stack underflows");
    if (is_return(instruction.opcode) && pops != result_slots) {
      place.refuse_at(instruction.offset, "the return does not fit the descriptor");
    }
    if (falls_through(instruction.opcode) && pc + 1 == code.instructions.size()) {
      place.refuse_at(instruction.offset, "the code runs off its end");
    }
    for (const Flow::Edge& edge : flow.after(pc)) {
      arrive(edge.other, edge.by_exception ? 1 : *depths[pc] - pops + pushes);
    }
  }
}

}  // namespace aqs::check::jvm
