#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "scenarios/objects/object.hpp"
#include "scenarios/objects/refereed_call.hpp"
#include "scenarios/syntax/code.hpp"

namespace aqs::check {

/// An instruction, with all that can be looked up before the threads start.
struct BoundInstruction : Instruction {
  CallContract contract;  ///< Only its `call` is set, unless this is a watched call.
  Object* object = nullptr;
  /// Where the thread keeps count of its holds on the object, or on a condition's lock.
  std::optional<std::size_t> holds;
  /// Set if the call has to wait its turn.
  std::optional<QueueInspector> fair_queue;
  Address destroyed_flag = 0;  ///< For `destroy`.
  // For `call_custom`.
  const UserMethod* user_method = nullptr;
  const PassedData* data = nullptr;  ///< Set if the program's referee judges the call.
  CallId call_id = 0;
  bool is_result_ignored = false;
};

/// Code that is bound to a program's objects.
struct Routine {
  std::vector<BoundInstruction> instructions;
  const Objects* objects = nullptr;
  std::size_t slots = 0;
  std::size_t locks = 0;  ///< How many counts of holds its thread needs.
  bool alone = false;     ///< Whether every other thread has ended.
  bool silent = false;    ///< Whether it runs inside a call, and so leaves no notes of its own.
};

/// Runs `routine` on the calling checked thread. All that it changes is on that thread's stack.
void interpret(const Routine& routine);

}  // namespace aqs::check
