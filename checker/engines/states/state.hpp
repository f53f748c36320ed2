#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>
#include <span>

#include "checker/engines/states/automaton.hpp"
#include "checker/engines/states/fingerprint.hpp"

namespace aqs::check::states {

/// A thread's place in a state. Canonical states put the threads in an order of their own.
using Slot = std::uint8_t;
/// A set of slots.
using Slots = std::uint32_t;
/// A number for each slot, such as the thread that is in it.
using SlotMap = std::array<std::uint8_t, kMaxThreads>;

constexpr Slots bit(std::size_t slot) { return Slots{1} << slot; }

/// Headers, static cells, registers and nodes, where the StateLayout puts them. If any cell is
/// racy, a History follows them.
using StateView = std::span<const ValueId>;
/// A position in a state. A thread's permit and its interrupt flag take the two of its header.
using CellIndex = std::uint16_t;

inline Header header_of(const ValueId* state, std::size_t slot) {
  std::uint32_t bits = 0;
  std::memcpy(&bits, state + 2 * slot, sizeof bits);
  return std::bit_cast<Header>(bits);
}

inline void set_header(ValueId* state, std::size_t slot, Header header) {
  std::memcpy(state + 2 * slot, &header, sizeof header);
}

inline Referee::State referee_state_of(const ValueId* state, const StateLayout& layout) {
  Referee::State judged{};
  std::memcpy(&judged, state + layout.referee_at(), sizeof judged);
  return judged;
}

inline void set_referee_state(ValueId* state, const StateLayout& layout, Referee::State judged) {
  std::memcpy(state + layout.referee_at(), &judged, sizeof judged);
}

inline Fingerprint fingerprint_of(StateView state) { return fingerprint_of(std::as_bytes(state)); }

/// A state with room to grow.
struct State {
  static constexpr std::size_t kHistoryRoom = 16'384;
  static constexpr std::size_t kCapacity =
      (2 + kMaxRegisters) * kMaxThreads + kMaxStatics + kMaxNodeCells + kHistoryRoom;
  static_assert(kCapacity <= UINT16_MAX, "a state's size travels between ranks as a ValueId");

  std::size_t size = 0;
  std::array<ValueId, kCapacity> values;

  void assign(StateView other) {
    size = other.size();
    std::memcpy(values.data(), other.data(), other.size_bytes());
  }
  [[nodiscard]] StateView view() const { return {values.data(), size}; }
};

inline SlotMap identity_map() {
  SlotMap map{};
  for (std::uint8_t slot = 0; slot < kMaxThreads; ++slot) map[slot] = slot;
  return map;
}

/// What `map` becomes when each slot `i` takes the thread of slot `order[i]`.
inline SlotMap reordered(const SlotMap& map, const SlotMap& order) {
  SlotMap result{};
  for (std::size_t slot = 0; slot < kMaxThreads; ++slot) result[slot] = map[order[slot]];
  return result;
}

}  // namespace aqs::check::states
