#include "scenarios/objects/refereed_call.hpp"

#include "models/layer/values.hpp"
#include "models/runtime/runtime.hpp"

namespace aqs::check {
namespace {

[[gnu::noinline]] Reply consult(const Op& op, OpKind use, const PassedData& data) {
  const Reply reply = Reply::of(perform(op));
  if (reply.uses_data) {
    perform({.kind = use,
             .cell = data.address(),
             .type = &kCellTypeOf<int, "">,
             .operand = use == OpKind::write ? 1U : 0U,
             .site = op.site});
  }
  return reply;
}

}  // namespace

CallId begin_call(CallId asked, const PassedData& data, const CodeSite& site) {
  return consult({.kind = OpKind::begin_call, .operand = asked, .site = site}, OpKind::write, data)
      .call;
}

void end_call(CallOutcome outcome, const PassedData& data, const CodeSite& site,
              std::string_view message) {
  consult({.kind = OpKind::end_call,
           .operand = static_cast<Word>(outcome.value),
           .expected = reinterpret_cast<Word>(outcome.exception),
           .site = site,
           .text = message},
          OpKind::read, data);
}

}  // namespace aqs::check
