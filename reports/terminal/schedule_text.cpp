// Only one thread acts in a row, so its words may run on over the columns to its right. That is
// what lets five columns of whole sentences fit a terminal. Threads to its left show as rails.

#include "reports/terminal/schedule_text.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "reports/terminal/ink.hpp"
#include "reports/terminal/outline.hpp"
#include "reports/text/columns.hpp"
#include "reports/text/printable.hpp"

namespace aqs::check {
namespace {

using RowKind = OutlineRow::RowKind;

constexpr std::size_t kGap = 2;
constexpr std::size_t kNarrowestPitch = 2;
constexpr std::size_t kComfortablePitch = 12;
constexpr std::size_t kNarrowestText = 24;
constexpr std::size_t kComfortableText = 34;
constexpr std::size_t kWidestMarginPart = 28;

std::size_t less(std::size_t amount, std::size_t taken) { return amount - std::min(amount, taken); }

struct LaneLayout {
  std::vector<std::size_t> threads;  // Those that take a step; each has a column.
  std::size_t number = 0;            // The width of the step numbers.
  std::size_t pitch = 0;             // From one thread's column to the next.
  std::size_t lanes = 0;             // All the threads' columns together.
  std::size_t place = 0;             // The width of "file:line".
  std::size_t function = 0;          // The width of the functions' names; 0 if there is no room.
};

LaneLayout layout_for(const std::vector<OutlineRow>& rows, const Trace& trace, std::size_t width) {
  LaneLayout layout{.number = std::to_string(trace.steps.size()).size() + 1};
  for (std::size_t thread = 0; thread < trace.threads.size(); ++thread) {
    if (std::ranges::count(rows, thread, &OutlineRow::thread) > 0) layout.threads.push_back(thread);
  }
  std::size_t text = kNarrowestText;
  for (const OutlineRow& row : rows) {
    if (row.kind == RowKind::step) text = std::max(text, display_width(row.text) + kGap);
    layout.place = std::max(layout.place, display_width(row.place));
    layout.function = std::max(layout.function, display_width(row.function));
  }
  layout.place = std::min(layout.place, kWidestMarginPart);
  layout.function = std::min(layout.function, kWidestMarginPart);

  const std::size_t gaps = layout.threads.size() - 1;
  std::size_t room = less(width, layout.number + kGap + kGap + layout.place);
  if (room < gaps * kComfortablePitch + std::min(text, kComfortableText) + kGap + layout.function) {
    layout.function = 0;
  }
  if (layout.function > 0) room -= kGap + layout.function;
  // Columns are as far apart as the longest step allows, but a rare long one may wrap.
  const std::size_t shares = std::max<std::size_t>(gaps, 1);
  const std::size_t pitch =
      std::max(less(room, text) / shares,
               std::min(less(room, kComfortableText) / shares, kComfortablePitch));
  layout.pitch = std::clamp(pitch, kNarrowestPitch, text + kGap);
  layout.lanes = std::clamp(room, gaps * layout.pitch + kNarrowestText,
                            gaps * layout.pitch + std::max(text, 2 * kComfortableText));
  return layout;
}

Ink ink_of(RowKind kind) {
  switch (kind) {
    case RowKind::turn: return Ink::cyan;
    case RowKind::call: return Ink::bold;
    case RowKind::step: return Ink::plain;
    case RowKind::result: return Ink::dim;
    case RowKind::remark:
    case RowKind::fold:
    case RowKind::cycle: return Ink::yellow;
  }
  return Ink::plain;
}

std::string_view rail_of(ThreadStatus status) {
  switch (status) {
    case ThreadStatus::runnable: return "│";
    case ThreadStatus::parked:
    case ThreadStatus::joining: return "┆";
    case ThreadStatus::not_started:
    case ThreadStatus::finished: break;
  }
  return {};
}

/// A line that is written from left to right, and never ends in spaces.
class Line {
 public:
  explicit Line(const TextStyle& style) : style_(style) {}

  /// Whether text at `column` would keep a space from what is already there.
  [[nodiscard]] bool is_free(std::size_t column) const { return used_ == 0 || column > used_; }

  void put(std::size_t column, std::string_view text, Ink ink) {
    if (text.empty()) return;
    const std::size_t spaces = is_free(column) ? column - used_ : 1;
    text_.append(spaces, ' ').append(inked(text, ink, style_));
    used_ += spaces + display_width(text);
  }

  [[nodiscard]] std::string ended() const { return text_ + '\n'; }

 private:
  const TextStyle& style_;
  std::string text_;
  std::size_t used_ = 0;
};

class Painter {
 public:
  Painter(const Trace& trace, LaneLayout layout, const TextStyle& style)
      : trace_(trace), layout_(std::move(layout)), style_(style) {}

  /// Names too long for their columns take turns on several lines.
  [[nodiscard]] std::string heading() const {
    std::vector<Line> lines;
    for (const std::size_t thread : layout_.threads) {
      const std::size_t column = column_of(thread);
      const auto free =
          std::ranges::find_if(lines, [&](auto& line) { return line.is_free(column); });
      Line& line = free == lines.end() ? lines.emplace_back(style_) : *free;
      line.put(column, printable_line(trace_.threads[thread]), Ink::bold);
    }
    std::string text;
    for (const Line& line : lines) text += line.ended();
    return text;
  }

  [[nodiscard]] std::string lines_of(const OutlineRow& row) const {
    if (row.kind == RowKind::cycle) {
      return paragraph("══ " + row.text + " ══", style_, layout_.number + kGap, ink_of(row.kind));
    }
    const bool under_call = trace_.steps[row.step].call && row.kind != RowKind::turn &&
                            row.kind != RowKind::call && row.kind != RowKind::result;
    const std::size_t column = column_of(row.thread) + (under_call ? kGap : 0);
    const std::size_t margin = layout_.number + kGap + layout_.lanes + kGap;
    const std::size_t end = row.place.empty() ? std::max(style_.width, margin) : margin - kGap;
    std::string text;
    for (const std::string& part : wrapped(row.text, end - column, kGap)) {
      Line line(style_);
      if (text.empty() && row.kind == RowKind::step) {
        line.put(0, fmt::format("{:>{}}", row.step + 1, layout_.number), Ink::dim);
      }
      put_rails(line, row);
      line.put(column, part, ink_of(row.kind));
      if (text.empty()) {
        line.put(margin, row.place, Ink::dim);
        if (layout_.function > 0) line.put(margin + layout_.place + kGap, row.function, Ink::dim);
      }
      text += line.ended();
    }
    return text;
  }

 private:
  [[nodiscard]] std::size_t column_of(std::size_t thread) const {
    const auto lane = std::ranges::find(layout_.threads, thread) - layout_.threads.begin();
    return layout_.number + kGap + static_cast<std::size_t>(lane) * layout_.pitch;
  }

  void put_rails(Line& line, const OutlineRow& row) const {
    const std::vector<ThreadStatus>& statuses = trace_.steps[row.step].statuses;
    for (const std::size_t thread : layout_.threads) {
      if (thread >= std::min(row.thread, statuses.size())) break;
      line.put(column_of(thread), rail_of(statuses[thread]), Ink::dim);
    }
  }

  const Trace& trace_;
  LaneLayout layout_;
  const TextStyle& style_;
};

}  // namespace

std::string render_schedule(const Trace& trace, const TextStyle& style) {
  if (trace.steps.empty()) return {};
  const std::vector<OutlineRow> rows = outline_of(trace);
  const Painter painter(trace, layout_for(rows, trace, style.width), style);
  std::string text = painter.heading();
  for (const OutlineRow& row : rows) text += painter.lines_of(row);
  return text;
}

}  // namespace aqs::check
