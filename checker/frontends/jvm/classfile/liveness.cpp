#include "checker/frontends/jvm/classfile/flow.hpp"
#include "checker/frontends/jvm/classfile/instructions.hpp"

namespace aqs::check::jvm {
namespace {

constexpr std::size_t kMaxLivenessBits = std::size_t{1} << 26;
constexpr std::size_t kMaxLivenessSteps = std::size_t{1} << 26;

bool is_store(Opcode opcode) { return opcode == Opcode::istore || opcode == Opcode::lstore; }

bool overwrites(const Instruction& instruction, int local) {
  return is_store(instruction.opcode) && local >= instruction.operand &&
         local < instruction.operand + locals_used(instruction.opcode);
}

/// A constructor's end publishes its receiver, and a synchronized method's end unlocks it.
bool needs_receiver_throughout(const MethodInfo& method) {
  return !method.access.has(Access::kStatic) &&
         (method.name == "<init>" || method.access.has(Access::kSynchronized));
}

}  // namespace

std::vector<bool> live_locals(const MethodPlace& place, const Code& code, const Flow& flow) {
  constexpr std::string_view kTooLarge = "it has too many locals for its length";
  const std::size_t count = code.instructions.size();
  if (count * code.max_locals > kMaxLivenessBits) place.refuse(kTooLarge);
  std::vector<bool> live(count * code.max_locals);

  std::vector<Pc> pending;
  const auto reach = [&](Pc pc, int local) {
    auto bit = live[std::size_t{pc} * code.max_locals + local];
    if (!bit) pending.push_back(pc);
    bit = true;
  };
  // From each read, walk back as far as the stores that it may see.
  std::size_t steps = 0;
  const auto spread = [&](Pc read, int local) {
    reach(read, local);
    while (!pending.empty()) {
      const std::span<const Flow::Edge> edges = flow.before(pending.back());
      pending.pop_back();
      steps += edges.size();
      if (steps > kMaxLivenessSteps) place.refuse(kTooLarge);
      for (const Flow::Edge& edge : edges) {
        if (edge.by_exception || !overwrites(code.instructions[edge.other], local))
          reach(edge.other, local);
      }
    }
  };

  for (Pc pc = 0; pc < count; ++pc) {
    const Instruction& instruction = code.instructions[pc];
    if (is_store(instruction.opcode)) continue;
    for (int slot = 0; slot < locals_used(instruction.opcode); ++slot)
      spread(pc, instruction.operand + slot);
  }
  if (needs_receiver_throughout(place.method)) {
    for (std::size_t pc = 0; pc < count; ++pc) live[pc * code.max_locals] = true;
  }
  return live;
}

}  // namespace aqs::check::jvm
