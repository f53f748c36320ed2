// The part of the Compiler that checks what spawned threads read from their ancestors' memory.

#include <algorithm>
#include <cstring>

#include "checker/engines/states/compile/compiler.hpp"

namespace aqs::check::states {
namespace {

/// How many of the later values of each byte are tried.
constexpr std::size_t kValuesTried = 8;

}  // namespace

void Compiler::confirm_isolation(Reached reached, const std::function<void()>& poll) {
  for (LocalStateId spawn = 0; runner_.spawns() && spawn < origins_.size(); ++spawn) {
    if (automaton_.instructions[spawn].opcode != Opcode::spawn) continue;
    for (const std::vector<Patch>& patches : other_nodes(spawn)) {
      poll();
      confirm_unmoved(spawn, patches, reached,
                      "reads a node's address from an ordinary variable of the thread which "
                      "spawned it, and the states engine cannot follow that: pass the node in an "
                      "Atomic or a Plain");
    }
    for (const std::vector<Patch>& patches : later_changes(spawn)) {
      poll();
      confirm_unmoved(spawn, patches, reached,
                      "reads an ordinary variable that the thread which spawned it changes, and "
                      "the states engine cannot follow that: make it a checked variable, or "
                      "capture it by value");
    }
  }
}

/// Each thread numbers its tokens for itself, so one that a child reads from its spawner's memory
/// would pass for one of its own. These changes make the spawner's tokens each of those in turn.
std::vector<std::vector<Patch>> Compiler::other_nodes(LocalStateId spawn) {
  if (!runner_.has_shown_address()) return {};
  surrounding_.reset();
  std::vector<std::vector<Patch>> trials(automaton_.layout.registers + 1);
  for (const std::span<std::byte> region :
       runner_.unfold({origins_[spawn].body, images_.get(origins_[spawn].image)})) {
    for (std::size_t at = 0; at < region.size(); at += sizeof(Word)) {
      Word word = 0;
      std::memcpy(&word, &region[at], sizeof word);
      for (std::size_t trial = 0; trial < trials.size() && is_token(word); ++trial) {
        const std::size_t index = trial + 1 < trials.size() ? trial : Edge::kResult;
        trials[trial].push_back({&region[at + kTokenIndexByte], static_cast<std::byte>(index)});
      }
    }
  }
  if (trials.front().empty()) trials.clear();
  return trials;
}

/// Sets of changes to the spawner's memory. Between them they give each byte the values that it
/// takes after `spawn` and before the join.
std::vector<std::vector<Patch>> Compiler::later_changes(LocalStateId spawn) {
  surrounding_.reset();
  const std::size_t body = origins_[spawn].body;
  std::unordered_map<std::byte*, std::byte> original;
  for (const std::span<std::byte> region :
       runner_.unfold({body, images_.get(origins_[spawn].image)})) {
    for (std::byte& byte : region) original[&byte] = byte;
  }

  std::map<std::byte*, std::vector<std::byte>> values;
  std::set<LocalStateId> seen = {spawn};
  for (std::vector<LocalStateId> open = {spawn}; !open.empty();) {
    const LocalStateId local_state = open.back();
    open.pop_back();
    const Instruction& instruction = automaton_.instructions[local_state];
    if (instruction.edge_count == 0) continue;
    for (const std::span<std::byte> region :
         runner_.unfold({body, images_.get(origins_[local_state].image)})) {
      for (std::byte& byte : region) {
        if (byte == original[&byte]) continue;
        std::vector<std::byte>& taken = values[&byte];
        if (taken.size() < kValuesTried && std::ranges::count(taken, byte) == 0) {
          taken.push_back(byte);
        }
      }
    }
    if (instruction.opcode == Opcode::join &&
        instruction.operand == automaton_.instructions[spawn].operand) {
      continue;
    }
    for (const Edge& edge : automaton_.edges_of(instruction)) {
      if (seen.insert(edge.target).second) open.push_back(edge.target);
    }
  }

  std::vector<std::vector<Patch>> trials(kValuesTried);
  for (const auto& [address, taken] : values) {
    for (std::size_t trial = 0; trial < taken.size(); ++trial) {
      trials[trial].push_back({address, taken[trial]});
    }
  }
  std::erase_if(trials, [](const std::vector<Patch>& patches) { return patches.empty(); });
  return trials;
}

/// Takes each step of the threads that descend from `spawn` again, under `patches`.
void Compiler::confirm_unmoved(LocalStateId spawn, std::span<const Patch> patches, Reached reached,
                               std::string_view complaint) {
  const auto descends = [&](LocalStateId spawner) {
    while (spawner != kFinished && spawner != spawn) spawner = origins_[spawner].spawner;
    return spawner == spawn;
  };
  for (LocalStateId birth = spawn; birth < origins_.size(); ++birth) {
    const Instruction& spawning = automaton_.instructions[birth];
    if (spawning.opcode != Opcode::spawn || !descends(birth)) continue;
    const ThreadSpec& thread = program_.threads()[spawning.operand - kFirstThread];
    bool is_patched = false;
    const auto outcome = [&](bool with_patches, const auto& step) {
      if (!with_patches || !is_patched)
        surround(thread.body, birth, patches.first(with_patches ? patches.size() : 0));
      const Pause& pause = step();
      is_patched = !forget_surroundings_after(pause) && with_patches;
      return identity(pause, thread.body, birth);
    };
    const auto expect = [&](const auto& step, LocalStateId known) {
      // The search has ended without getting there, so that step cannot happen.
      const Opcode opcode = automaton_.instructions[known].opcode;
      if (opcode == Opcode::refuse || (opcode == Opcode::fail && reached == Reached::no_violation))
        return;
      const Fingerprint patched = outcome(true, step);
      const auto found = local_states_.find(patched);
      if (found != local_states_.end() && found->second == known) return;
      // The recorded run may differ only by the litter that a library's first call leaves.
      if (patched == outcome(false, step)) return;
      throw Refused(thread.name + " " + std::string(complaint));
    };
    expect([&]() -> const Pause& { return runner_.run(thread.body, {}, 0); }, spawning.detail);
    for (LocalStateId local_state = birth; local_state < origins_.size(); ++local_state) {
      if (origins_[local_state].spawner != birth) continue;
      for (const Edge& edge : automaton_.edges_of(automaton_.instructions[local_state])) {
        expect([&]() -> const Pause& { return resume(local_state, edge.label); }, edge.target);
      }
    }
  }
}

}  // namespace aqs::check::states
