#include "checker/replay/debugger.hpp"

#include <fstream>
#include <string>

#include "checker/replay/replayer.hpp"

namespace aqs::check {

bool is_debugged() {
  std::ifstream status("/proc/self/status");
  for (std::string field; status >> field;) {
    if (field == "TracerPid:") return status >> field && field != "0";
  }
  return false;
}

void stop_in_debugger(Program& program, std::span<const Move> moves, ThreadIndex thread) {
  Replayer replayer(program);
  for (const Move move : moves) replayer.make(move);
  replayer.break_in(thread);
}

}  // namespace aqs::check
