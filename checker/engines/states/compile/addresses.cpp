// The part of the Compiler that checks that no step depends on where a node is.

#include <algorithm>
#include <array>

#include "checker/engines/states/compile/compiler.hpp"

namespace aqs::check::states {
namespace {

/// Gives the tokens other numbers, and so the nodes other addresses.
struct Shuffle {
  std::size_t factor;  // Odd.
  std::size_t shift;

  [[nodiscard]] Word operator()(Word word) const {
    if (!is_token(word)) return word;
    const std::size_t index = token_index(word);
    return word - token(index) + token((index * factor + shift) % kTokenCount);
  }
};

/// The first reverses their order.
constexpr std::array kShuffles = {Shuffle{255, 255}, Shuffle{37, 110}, Shuffle{101, 77},
                                  Shuffle{171, 200}};

/// A narrow store over an old token leaves the rest of it on the stack, where it means nothing.
bool same_but_for_litter(Word first, Word second) {
  constexpr Word kIndexBits = Word{0xFF} << (8 * kTokenIndexByte);
  return ((first ^ second) & ~kIndexBits) == 0 && (first == second || !is_token(first));
}

bool same_step(const Pause& plain, const Pause& shuffled, Shuffle shuffle) {
  const auto same_token = [&](std::uint8_t first, std::uint8_t second) {
    return shuffle(token(first)) == token(second);
  };
  return plain.reason == shuffled.reason && plain.op.kind == shuffled.op.kind &&
         plain.op.cell == shuffled.op.cell && plain.op.operand == shuffled.op.operand &&
         plain.op.expected == shuffled.op.expected &&
         std::ranges::equal(plain.old_tokens, shuffled.old_tokens, same_token) &&
         std::ranges::equal(plain.image, shuffled.image, same_but_for_litter);
}

}  // namespace

void Compiler::confirm_any_addresses(const std::function<void()>& poll) {
  if (!runner_.has_shown_address()) return;
  for (LocalStateId local_state = 0; local_state < origins_.size(); ++local_state) {
    const Origin& origin = origins_[local_state];
    const Instruction& instruction = automaton_.instructions[local_state];
    for (const Edge& edge : automaton_.edges_of(instruction)) {
      if (instruction.registers == 0 && edge.label != kReference) continue;
      poll();
      const auto step = [&](Shuffle shuffle) {
        Fiber::Image image = images_.get(origin.image);
        std::ranges::transform(image, image.begin(), shuffle);
        surround(origin.body, origin.spawner);
        Pause pause = runner_.run(origin.body, image, shuffle(result_for(origin, edge.label)));
        forget_surroundings_after(pause);
        return pause;
      };
      const Pause plain = step({1, 0});
      for (const Shuffle shuffle : kShuffles) {
        if (same_step(plain, step(shuffle), shuffle)) continue;
        throw Refused(
            "a thread orders or hashes the addresses of nodes from Layer::make, which the states "
            "engine cannot follow: only compare them for equality, or give each node a number");
      }
    }
  }
}

}  // namespace aqs::check::states
