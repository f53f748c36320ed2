// The part of the Compiler that checks what spawned threads read from their ancestors' memory.

#include <algorithm>

#include "checker/states/compiler.hpp"

namespace aqs::check::states {
namespace {

/// How many of the later values of each byte are tried.
constexpr std::size_t kValuesTried = 8;

}  // namespace

void Compiler::confirm_isolation(const std::function<void()>& poll) {
  for (Control spawn = 0; spawn < origins_.size(); ++spawn) {
    if (automaton_.instructions[spawn].verb != Verb::spawn) continue;
    for (const std::vector<Patch>& patches : later_changes(spawn)) {
      poll();
      confirm_unmoved(spawn, patches);
    }
  }
}

/// Sets of changes to the spawner's memory. Between them they give each byte the values that it
/// takes after `spawn` and before the join.
std::vector<std::vector<Patch>> Compiler::later_changes(Control spawn) {
  surrounding_.reset();
  const std::size_t body = origins_[spawn].body;
  std::unordered_map<std::byte*, std::byte> original;
  for (const std::span<std::byte> region :
       runner_.unfold({body, images_.get(origins_[spawn].image)})) {
    for (std::byte& byte : region) original[&byte] = byte;
  }

  std::map<std::byte*, std::vector<std::byte>> values;
  std::set<Control> seen = {spawn};
  for (std::vector<Control> open = {spawn}; !open.empty();) {
    const Control control = open.back();
    open.pop_back();
    const Instruction& instruction = automaton_.instructions[control];
    if (instruction.edge_count == 0) continue;
    for (const std::span<std::byte> region :
         runner_.unfold({body, images_.get(origins_[control].image)})) {
      for (std::byte& byte : region) {
        if (byte == original[&byte]) continue;
        std::vector<std::byte>& taken = values[&byte];
        if (taken.size() < kValuesTried && std::ranges::count(taken, byte) == 0) {
          taken.push_back(byte);
        }
      }
    }
    if (instruction.verb == Verb::join &&
        instruction.operand == automaton_.instructions[spawn].operand) {
      continue;
    }
    for (const Edge& edge : automaton_.edges_of(instruction)) {
      if (seen.insert(edge.target).second) open.push_back(edge.target);
    }
  }

  std::vector<std::vector<Patch>> rounds(kValuesTried);
  for (const auto& [address, taken] : values) {
    for (std::size_t round = 0; round < taken.size(); ++round) {
      rounds[round].push_back({address, taken[round]});
    }
  }
  std::erase_if(rounds, [](const std::vector<Patch>& patches) { return patches.empty(); });
  return rounds;
}

/// Takes each step of the threads that descend from `spawn` again, under `patches`.
void Compiler::confirm_unmoved(Control spawn, std::span<const Patch> patches) {
  const auto descends = [&](Control spawner) {
    while (spawner != kFinished && spawner != spawn) spawner = origins_[spawner].spawner;
    return spawner == spawn;
  };
  for (Control birth = spawn; birth < origins_.size(); ++birth) {
    const Instruction& spawning = automaton_.instructions[birth];
    if (spawning.verb != Verb::spawn || !descends(birth)) continue;
    const ThreadSpec& thread = program_.threads()[spawning.operand - kFirstThread];
    const auto expect = [&](const Pause& pause, Control known) {
      const auto found = controls_.find(identity(pause, thread.body, birth));
      if (pause.reason == Pause::Reason::finished
              ? known != kFinished
              : found == controls_.end() || found->second != known) {
        throw Refused(thread.name +
                      " reads an ordinary variable that the thread which spawned it changes, and "
                      "the states engine cannot follow that: make it a checked variable, or "
                      "capture it by value");
      }
      if (pause.reason != Pause::Reason::op) surround(thread.body, birth, patches);
    };
    surround(thread.body, birth, patches);
    expect(runner_.run(thread.body, {}, 0), spawning.detail);
    for (Control control = birth; control < origins_.size(); ++control) {
      if (origins_[control].spawner != birth) continue;
      for (const Edge& edge : automaton_.edges_of(automaton_.instructions[control])) {
        expect(resume(control, edge.label), edge.target);
      }
    }
  }
}

}  // namespace aqs::check::states
