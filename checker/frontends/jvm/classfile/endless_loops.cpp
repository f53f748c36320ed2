#include <algorithm>
#include <set>

#include "checker/frontends/jvm/classfile/flow.hpp"
#include "checker/frontends/jvm/classfile/instructions.hpp"

namespace aqs::check::jvm {
namespace {

constexpr std::size_t kMaxLoopSteps = std::size_t{1} << 26;

/// A head's loop is its strongly connected component in the code from the head on. That leaves out
/// the loops around it, so that a spin inside `while (true)` does not pass for endless.
class LoopJudge {
 public:
  LoopJudge(const MethodPlace& place, const Code& code, const Flow& flow)
      : place_(place), code_(code), flow_(flow), must_throw_(code.instructions.size()) {
    for (auto pc = static_cast<Pc>(must_throw_.size()); pc-- > 0;) {
      must_throw_[pc] = !is_return(code.instructions[pc].opcode) &&
                        std::ranges::all_of(flow.after(pc), [&](const Flow::Edge& edge) {
                          return edge.by_exception || must_throw_[edge.other];
                        });
    }
  }

  bool is_endless(Pc head) {
    const std::vector<bool> leads_back = leading_to(head);
    if (!leads_back[head]) return false;
    std::vector<bool> seen(leads_back.size());
    for (std::vector<Pc> pending = {head}; !pending.empty();) {
      const Pc pc = take(pending);
      if (is_return(code_.instructions[pc].opcode)) return false;
      for (const Flow::Edge& edge : counted(flow_.after(pc))) {
        if (!leads_back[edge.other] && !edge.by_exception && !must_throw_[edge.other]) return false;
        if (!leads_back[edge.other] || seen[edge.other]) continue;
        seen[edge.other] = true;
        pending.push_back(edge.other);
      }
    }
    return true;
  }

 private:
  std::vector<bool> leading_to(Pc head) {
    std::vector<bool> found(code_.instructions.size());
    for (std::vector<Pc> pending = {head}; !pending.empty();) {
      for (const Flow::Edge& edge : counted(flow_.before(take(pending)))) {
        if (edge.other < head || found[edge.other]) continue;
        found[edge.other] = true;
        pending.push_back(edge.other);
      }
    }
    return found;
  }

  static Pc take(std::vector<Pc>& pending) {
    const Pc pc = pending.back();
    pending.pop_back();
    return pc;
  }

  std::span<const Flow::Edge> counted(std::span<const Flow::Edge> edges) {
    steps_ += edges.size();
    if (steps_ > kMaxLoopSteps) place_.refuse("it has too many loops for its length");
    return edges;
  }

  const MethodPlace& place_;
  const Code& code_;
  const Flow& flow_;
  std::vector<bool> must_throw_;  // From there on, as after a failed `assert`.
  std::size_t steps_ = 0;
};

}  // namespace

void mark_endless_loops(const MethodPlace& place, Code& code, const Flow& flow) {
  std::set<Pc> heads;
  for (Pc pc = 0; pc < code.instructions.size(); ++pc) {
    if (!has_target(code.instructions[pc].opcode)) continue;
    for (const Flow::Edge& edge : flow.after(pc)) {
      if (!edge.by_exception && edge.other <= pc) heads.insert(edge.other);
    }
  }
  LoopJudge judge(place, code, flow);
  for (const Pc head : heads) code.instructions[head].heads_endless_loop = judge.is_endless(head);
}

}  // namespace aqs::check::jvm
