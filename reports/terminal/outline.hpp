#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "reports/results/trace.hpp"

namespace aqs::check {

/// One line of a schedule, before it is laid out. Its strings are printable.
struct OutlineRow {
  enum class RowKind : std::uint8_t { turn, call, step, remark, result, fold, cycle };

  RowKind kind = RowKind::step;
  std::size_t thread = 0;
  std::size_t step = 0;  ///< The step that the row belongs to; only a `step` row shows its number.
  std::string text;
  std::string function;  ///< Empty while it stays the same.
  std::string place;     ///< Such as "queue.hpp:120".
};

/// The steps grouped under their calls, with a row for each switch of thread, and spins folded.
std::vector<OutlineRow> outline_of(const Trace& trace);

}  // namespace aqs::check
