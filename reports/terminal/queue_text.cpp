#include "reports/terminal/queue_text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <span>

#include "reports/results/names.hpp"
#include "reports/terminal/ink.hpp"
#include "reports/text/columns.hpp"
#include "reports/text/printable.hpp"

namespace aqs::check {
namespace {

using Nodes = std::span<const NodePicture>;
using Box = std::vector<std::string>;

constexpr std::string_view kMargin = "    ";
constexpr std::string_view kNextArrow = "─next─▶";
constexpr std::string_view kPrevArrow = "◀─prev─";
constexpr std::string_view kNoArrow = "       ";
constexpr std::size_t kFrame = 4;  // "│ " and " │".

std::size_t width_of(const Box& box) {
  std::size_t width = 0;
  for (const std::string& line : box) width = std::max(width, display_width(line));
  return width;
}

std::string rule(std::size_t width) {
  std::string line;
  while (width-- > 0) line += "─";
  return line;
}

/// Without the nodes that have left and that nothing leads to.
QueuePicture without_leavers(const QueuePicture& queue) {
  QueuePicture kept = queue;
  std::erase_if(kept.nodes, [&](const NodePicture& node) {
    const auto leads_here = [&](const NodePicture& other) {
      return other.name != node.name && (other.prev == node.name || other.next == node.name);
    };
    return node.thread.empty() && node.name != queue.head && node.name != queue.tail &&
           std::ranges::none_of(queue.nodes, leads_here);
  });
  return kept;
}

class QueueDrawing {
 public:
  QueueDrawing(const Trace& trace, const QueuePicture& queue)
      : trace_(trace), queue_(without_leavers(queue)) {}

  [[nodiscard]] std::string caption() const {
    std::string text = queue_.object + ":";
    if (!queue_.state.empty()) text += fmt::format(" state {},", queue_.state);
    if (!queue_.owner.empty()) text += fmt::format(" owner {},", queue_.owner);
    if (queue_.nodes.empty()) return text + " no queue";
    text.pop_back();
    return text;
  }

  /// As many boxes on each row as fit.
  [[nodiscard]] std::string boxes(std::size_t width) const {
    std::string text;
    for (Nodes rest = queue_.nodes; !rest.empty();) {
      std::size_t count = 1;
      while (count < rest.size() && row_width(rest.first(count + 1)) <= width) ++count;
      text += row(rest.first(count));
      rest = rest.subspan(count);
    }
    return text;
  }

 private:
  static bool has_next_arrow(Nodes row, std::size_t at) {
    return at + 1 < row.size() && row[at].next == row[at + 1].name;
  }
  static bool has_prev_arrow(Nodes row, std::size_t at) {
    return at > 0 && at < row.size() && row[at].prev == row[at - 1].name;
  }

  [[nodiscard]] std::string occupant(const NodePicture& node) const {
    if (node.thread.empty()) return "no thread";
    const std::vector<ThreadStatus>& statuses = trace_.steps.back().statuses;
    const auto thread = static_cast<std::size_t>(std::ranges::find(trace_.threads, node.thread) -
                                                 trace_.threads.begin());
    if (thread >= statuses.size() || statuses[thread] == ThreadStatus::runnable) return node.thread;
    return fmt::format("{}, {}", node.thread, name_of(statuses[thread]));
  }

  /// A link that no arrow can show is written in the box.
  [[nodiscard]] Box box(Nodes row, std::size_t at) const {
    const NodePicture& node = row[at];
    std::string title = node.name;
    if (node.name == queue_.head) title += " (head)";
    if (node.name == queue_.tail) title += " (tail)";
    Box lines{title, "status " + node.status + (node.shared ? ", shared" : ""), occupant(node)};
    if (!node.prev.empty() && !has_prev_arrow(row, at)) lines.push_back("prev → " + node.prev);
    if (!node.next.empty() && !has_next_arrow(row, at)) lines.push_back("next → " + node.next);
    for (std::string& line : lines) line = printable_line(line);
    return lines;
  }

  [[nodiscard]] std::size_t row_width(Nodes nodes) const {
    std::size_t width = kMargin.size() + (nodes.size() - 1) * kNoArrow.size();
    for (std::size_t at = 0; at < nodes.size(); ++at) width += width_of(box(nodes, at)) + kFrame;
    return width;
  }

  [[nodiscard]] std::string row(Nodes nodes) const {
    std::size_t height = 0;
    for (std::size_t at = 0; at < nodes.size(); ++at) {
      height = std::max(height, box(nodes, at).size());
    }
    std::vector<std::string> lines(height + 2, std::string(kMargin));
    for (std::size_t at = 0; at < nodes.size(); ++at) {
      Box content = box(nodes, at);
      const std::size_t width = width_of(content);
      content.resize(height);
      lines.front() += "┌" + rule(width + 2) + "┐";
      lines.back() += "└" + rule(width + 2) + "┘";
      for (std::size_t line = 0; line < height; ++line) {
        lines[line + 1] += "│ " + padded(content[line], width) + " │";
      }
      for (std::size_t line = 0; at + 1 < nodes.size() && line < lines.size(); ++line) {
        lines[line] += line == 1 && has_next_arrow(nodes, at)       ? kNextArrow
                       : line == 3 && has_prev_arrow(nodes, at + 1) ? kPrevArrow
                                                                    : kNoArrow;
      }
    }
    std::string text;
    for (const std::string& line : lines) text += line + '\n';
    return text;
  }

  const Trace& trace_;
  QueuePicture queue_;
};

}  // namespace

std::string render_queues(const Trace& trace, const TextStyle& style) {
  if (trace.steps.empty()) return {};
  std::string text;
  for (const QueuePicture& queue : trace.steps.back().queues) {
    const QueueDrawing drawing(trace, queue);
    text += paragraph(drawing.caption(), style, 2, Ink::bold) + drawing.boxes(style.width);
  }
  return text;
}

}  // namespace aqs::check
