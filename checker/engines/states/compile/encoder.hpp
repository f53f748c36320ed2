#pragma once

#include <map>
#include <optional>
#include <string>
#include <tuple>
#include <unordered_map>
#include <vector>

#include "checker/engines/states/automaton.hpp"
#include "checker/engines/states/compile/thread_runner.hpp"

namespace aqs::check::states {

/// What an instruction's `detail` stands for: an outcome, a refusal, or the site of an access.
struct Remark {
  std::string text;
  std::uint32_t line = 0;
  std::uint32_t column = 0;
  const CellType* cell = nullptr;

  auto operator<=>(const Remark&) const = default;
};

/// Turns ops into instructions, numbering the integers, static cells and fields that they use.
class Encoder {
 public:
  /// New cells widen the layout of `automaton`, and new instructions add to its usage.
  Encoder(Automaton& automaton, const ThreadRunner& runner);

  Instruction encode(const Pause& pause);
  ValueId id_of_integer(Word word);
  /// The result to give a thread that sees `label`.
  [[nodiscard]] Word word_of(ValueId label) const;
  [[nodiscard]] const Remark& remark(std::uint32_t detail) const { return remarks_[detail]; }
  /// Null for a cell that holds a thread by name.
  [[nodiscard]] const CellType* type_of_static(std::size_t slot) const {
    return slot < static_types_.size() ? static_types_[slot] : nullptr;
  }

 private:
  std::optional<ValueId> operand_of(Word word);
  ValueId static_slot(const Op& op);
  ValueId field_slot(Address cell);
  std::uint32_t number_of(CallOutcome outcome);
  std::uint32_t detail_of(const Remark& remark);

  Automaton& automaton_;
  const ThreadRunner& runner_;
  std::vector<Word> integers_{1};
  std::unordered_map<Word, ValueId> integer_ids_{{0, 0}, {1, kOne}};
  std::unordered_map<Address, ValueId> static_slots_;
  std::unordered_map<Address, ValueId> field_slots_;
  std::vector<const CellType*> static_types_;
  std::map<CallOutcome, std::uint32_t> call_outcomes_;
  std::vector<Remark> remarks_{Remark{}};
  std::map<Remark, std::uint32_t> details_;
};

}  // namespace aqs::check::states
