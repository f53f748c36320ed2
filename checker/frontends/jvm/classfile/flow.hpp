#pragma once

#include <span>
#include <vector>

#include "checker/frontends/jvm/classfile/code.hpp"
#include "checker/frontends/jvm/classfile/method_place.hpp"

namespace aqs::check::jvm {

/// Which instruction can follow which. A `ret` may go to the instruction after any `jsr`.
class Flow {
 public:
  struct Edge {
    Pc other = 0;
    bool by_exception = false;
  };

  /// Throws BadClassFile if there are too many edges.
  Flow(const MethodPlace& place, const Code& code);

  [[nodiscard]] std::span<const Edge> after(Pc pc) const { return after_[pc]; }
  [[nodiscard]] std::span<const Edge> before(Pc pc) const { return before_[pc]; }

 private:
  std::vector<std::vector<Edge>> after_;
  std::vector<std::vector<Edge>> before_;
};

/// Throws BadClassFile unless the stack and the returns are as Code promises.
void check_stack(const MethodPlace& place, const Code& code, const Flow& flow);
/// The table for Code::live. Throws BadClassFile if it is too large.
std::vector<bool> live_locals(const MethodPlace& place, const Code& code, const Flow& flow);
/// Throws BadClassFile if there are too many loops.
void mark_endless_loops(const MethodPlace& place, Code& code, const Flow& flow);

}  // namespace aqs::check::jvm
