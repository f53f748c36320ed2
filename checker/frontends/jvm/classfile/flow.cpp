#include "checker/frontends/jvm/classfile/flow.hpp"

#include "checker/frontends/jvm/classfile/instructions.hpp"

namespace aqs::check::jvm {
namespace {

constexpr std::size_t kMaxFlowEdges = std::size_t{1} << 21;

}  // namespace

Flow::Flow(const MethodPlace& place, const Code& code)
    : after_(code.instructions.size()), before_(code.instructions.size()) {
  std::size_t edges = 0;
  const auto link = [&](Pc from, Pc to, bool by_exception = false) {
    if (++edges > kMaxFlowEdges) place.refuse("it has too many handlers and jumps");
    after_[from].push_back({to, by_exception});
    before_[to].push_back({from, by_exception});
  };

  const auto count = static_cast<Pc>(code.instructions.size());
  std::vector<Pc> calls;
  for (Pc pc = 0; pc < count; ++pc) {
    if (code.instructions[pc].opcode == Opcode::jsr) calls.push_back(pc);
  }
  for (Pc pc = 0; pc < count; ++pc) {
    const Instruction& instruction = code.instructions[pc];
    if (falls_through(instruction.opcode) && pc + 1 < count) link(pc, pc + 1);
    if (has_target(instruction.opcode)) link(pc, instruction.target);
    if (instruction.opcode == Opcode::lookupswitch) {
      for (const auto& [key, target] : code.switches[instruction.operand]) link(pc, target);
    }
    if (instruction.opcode != Opcode::ret) continue;
    for (const Pc call : calls) {
      if (call + 1 == count) place.refuse_at(instruction.offset, "the code runs off its end");
      link(pc, call + 1);
    }
  }
  for (const Code::Handler& handler : code.handlers) {
    for (Pc pc = handler.start; pc < handler.end; ++pc) link(pc, handler.target, true);
  }
}

}  // namespace aqs::check::jvm
