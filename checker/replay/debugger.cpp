#include "checker/replay/debugger.hpp"

#include <fmt/format.h>

#include <fstream>
#include <stdexcept>
#include <string>

#include "checker/replay/replayer.hpp"

namespace aqs::check {
namespace {

bool is_debugged() {
  std::ifstream status("/proc/self/status");
  for (std::string field; status >> field;) {
    if (field == "TracerPid:") return status >> field && field != "0";
  }
  return false;
}

}  // namespace

void stop_in_debugger(Program& program, std::span<const Move> moves, const TraceBuilder& builder,
                      std::size_t step) {
  if (step == 0 || step > builder.trace.steps.size()) {
    throw std::invalid_argument(fmt::format("cannot stop at step {}: the trace has steps 1 to {}",
                                            step, builder.trace.steps.size()));
  }
  if (!is_debugged()) {
    throw std::invalid_argument(fmt::format(
        "cannot stop at step {}: no debugger is attached; put `gdb -ex run --args` before the "
        "command",
        step));
  }
  const Event& event = builder.event_of(step - 1);
  Replayer replayer(program);
  for (const Move move : moves.first(event.moves_before)) replayer.make(move);
  replayer.break_in(event.thread);
}

}  // namespace aqs::check
