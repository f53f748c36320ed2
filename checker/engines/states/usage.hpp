#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "checker/engines/states/instruction.hpp"

namespace aqs::check::states {

constexpr std::uint64_t static_bit(std::size_t slot) { return std::uint64_t{1} << (slot % 64); }

inline constexpr std::size_t kFieldBits = 32;
constexpr std::uint32_t field_bit(std::size_t slot) { return 1U << (slot % kFieldBits); }

/// Static cells, and fields of any node. Some share a bit, which can only make a set seem larger.
struct CellSet {
  std::uint64_t statics = 0;
  std::uint32_t fields = 0;

  static constexpr CellSet of(const Instruction& it) {
    if (it.opcode == Opcode::deallocate) return {.fields = ~std::uint32_t{0}};
    return it.base == 0 ? CellSet{.statics = static_bit(it.slot)}
                        : CellSet{.fields = field_bit(it.slot)};
  }
  [[nodiscard]] bool empty() const { return statics == 0 && fields == 0; }
  [[nodiscard]] bool meets(CellSet other) const {
    return (statics & other.statics) != 0 || (fields & other.fields) != 0;
  }
  void add(CellSet other) {
    statics |= other.statics;
    fields |= other.fields;
  }

  bool operator==(const CellSet&) const = default;
};

/// Ending a cell's life counts as a plain write.
enum class Strength : std::uint8_t { weak, seq_cst, plain };
inline constexpr std::size_t kStrengths = 3;

/// Ways of using a cell: a bit to read it and a bit to write it, for each Strength. An update that
/// cannot fail only writes.
using Intents = std::uint8_t;
constexpr Intents reading(Strength strength) { return 1U << (2 * static_cast<unsigned>(strength)); }
constexpr Intents writing(Strength strength) { return 2U << (2 * static_cast<unsigned>(strength)); }
constexpr Intents using_it(Strength strength) { return reading(strength) | writing(strength); }
inline constexpr Intents kAnyWrite =
    writing(Strength::weak) | writing(Strength::seq_cst) | writing(Strength::plain);
inline constexpr Intents kAnyUse = kAnyWrite | kAnyWrite >> 1;

Strength strength_of(const Instruction& it);
Intents intents_of(const Instruction& it);

/// What an automaton's instructions do to memory, taken all together.
struct Usage {
  std::array<CellSet, 2 * kStrengths> cells;  ///< For each bit of Intents.
  /// Cells through which one thread can influence another without happening before it.
  CellSet unsynchronised;
  CellSet read;  ///< By anything, checks included.
  bool fences = false;
  bool seq_cst_fences = false;
  bool joins = false;
  bool tests_interrupts = false;  ///< Whether any thread looks at another's flag.

  void add(const Instruction& it);
  [[nodiscard]] Intents intents_on(CellSet cell) const;
  [[nodiscard]] bool is_weak(CellSet cell) const {
    return (intents_on(cell) & using_it(Strength::weak)) != 0;
  }

  bool operator==(const Usage&) const = default;
};

}  // namespace aqs::check::states
