#include "checker/explain/blame.hpp"

#include <optional>

namespace aqs::check {
namespace {

/// Whether the library called back into the user's code for this step.
bool is_in_hook(const Trace& trace, const Step& step) {
  return step.call && !is_library_file(step.source.file) &&
         step.source != trace.calls[*step.call].source;
}

}  // namespace

SourceLine culprit_of(const TraceBuilder& builder, ThreadIndex thread, Suspects suspects) {
  const Trace& trace = builder.trace;
  std::optional<SourceLine> own_hook;
  std::optional<SourceLine> own_write;  // In the same call as `own_hook`.
  std::optional<std::size_t> own_call;
  std::optional<SourceLine> any_write;
  std::optional<SourceLine> users_line;
  for (std::size_t index = 0; index < trace.steps.size(); ++index) {
    const Step& step = trace.steps[index];
    const bool wrote = builder.event_of(index).written.has_value();
    const bool in_hook = is_in_hook(trace, step);
    if (in_hook && wrote) any_write = step.source;
    if (step.thread != thread) continue;
    if (!is_library_file(step.source.file) && !in_hook) {
      users_line = step.source;
    } else if (step.call) {
      users_line = trace.calls[*step.call].source;
    }
    if (!in_hook) continue;
    if (step.call != own_call) own_write.reset();
    own_call = step.call;
    own_hook = step.source;
    if (wrote) own_write = step.source;
  }

  if (suspects == Suspects::any_release && any_write) return *any_write;
  if (suspects != Suspects::none && own_hook) return own_write.value_or(*own_hook);
  if (suspects != Suspects::none && any_write) return *any_write;
  if (users_line && !users_line->file.empty()) return *users_line;
  const std::optional<std::size_t> last = builder.last_step_of(thread);
  return last ? trace.steps[*last].source : SourceLine{};
}

}  // namespace aqs::check
