#include "reports/terminal/render.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>
#include <utility>

#include "reports/results/names.hpp"
#include "reports/results/standing.hpp"
#include "reports/terminal/ink.hpp"
#include "reports/terminal/queue_text.hpp"
#include "reports/terminal/schedule_text.hpp"
#include "reports/text/columns.hpp"
#include "reports/text/phrases.hpp"
#include "reports/text/printable.hpp"

namespace aqs::check {
namespace {

constexpr std::size_t kIndent = 2;
constexpr std::size_t kVerdictWidth = 12;  // "inconclusive"
constexpr std::size_t kCountWidth = 20;

Ink ink_of(Standing standing) {
  switch (standing) {
    case Standing::as_expected: return Ink::green;
    case Standing::unexpected: return Ink::red;
    case Standing::inconclusive: break;
  }
  return Ink::yellow;
}

std::string method_of(const Result& result) {
  return joined({fmt::format("{} engine", name_of(result.engine)),
                 result.search.empty() ? "" : result.search + " search", result.memory_model},
                ", ");
}

std::string collision_note(double chance) {
  return fmt::format("The chance that a hash collision hid a state is at most {:.1e}.", chance);
}

/// What a verdict rests on.
std::string grounds_of(const Result& result, const TextStyle& style) {
  std::string text = paragraph("Checked by: " + method_of(result), style, kIndent, Ink::dim);
  if (!result.assumptions.empty()) {
    text += paragraph("Assuming: " + joined(result.assumptions, "; "), style, kIndent, Ink::dim);
  }
  if (result.collision_chance && result.verdict == Verdict::verified) {
    text += paragraph(collision_note(*result.collision_chance), style, kIndent, Ink::dim);
  }
  if (!result.ranks.empty()) {
    std::vector<std::string> shares;
    shares.reserve(result.ranks.size());
    for (const RankShare& rank : result.ranks) shares.push_back(with_commas(rank.states));
    text += paragraph("States on each rank: " + joined(shares, "; "), style, kIndent, Ink::dim);
  }
  if (result.verdict == Verdict::passed) {
    text += paragraph("This search was not exhaustive, so it proves nothing.", style, kIndent);
  }
  return text;
}

/// Each distinct method and assumption once, with the number of results that share it.
std::string shared_grounds_of(std::span<const Result> results, const TextStyle& style) {
  std::map<std::string, std::size_t> methods;
  std::map<std::string, std::size_t> assumptions;
  double collision_chance = 0;
  for (const Result& result : results) {
    if (!result.memory_model.empty()) ++methods[method_of(result)];
    for (const std::string& assumption : result.assumptions) ++assumptions[assumption];
    collision_chance += result.collision_chance.value_or(0);
  }
  std::string text;
  const auto list = [&](std::string_view label, const std::map<std::string, std::size_t>& counts) {
    for (const auto& [ground, count] : counts) {
      const std::string share =
          count == results.size() ? "" : fmt::format(" ({} of {})", count, results.size());
      text += paragraph(fmt::format("{}: {}{}", label, ground, share), style, 0, Ink::dim);
    }
  };
  list("Checked by", methods);
  list("Assuming", assumptions);
  if (collision_chance > 0) text += paragraph(collision_note(collision_chance), style, 0, Ink::dim);
  return text;
}

std::string client_of(const Result& result) {
  if (result.client.empty()) return "";
  std::string text = result.client_file.empty() ? "  The client, as a scenario:\n\n"
                                                : "  The client, as a scenario in " +
                                                      printable_line(result.client_file) + ":\n\n";
  bool starts_line = true;
  for (const char byte : printable_lines(result.client)) {
    if (std::exchange(starts_line, byte == '\n') && byte != '\n') text.append(2 * kIndent, ' ');
    text += byte;
  }
  return text;
}

}  // namespace

std::string render_remarks(const Result& result, const TextStyle& style) {
  constexpr std::array<std::string_view, 3> kHeadings = {
      "No client reached", "No client took every branch of",
      "Reached only while no other call was running"};
  std::string text;
  for (std::size_t extent = 0; extent < kHeadings.size(); ++extent) {
    std::string lines;
    for (const auto& [source, missed] : result.unreached) {
      if (static_cast<std::size_t>(missed) != extent) continue;
      lines += printable_line(
                   fmt::format("  {}:{}: {}", source.file, source.line, trimmed(source.text))) +
               '\n';
    }
    if (!lines.empty()) text += fmt::format("{}:\n{}", kHeadings[extent], lines);
  }
  for (const std::string& note : result.notes) text += paragraph("Note: " + note, style, 0);
  return text;
}

std::string render_trace(const Trace& trace, const TextStyle& style) {
  std::string ending;
  if (const SourceLine& culprit = trace.culprit; !culprit.file.empty()) {
    // Unwrapped, so that editors and terminals can follow it.
    ending = fmt::format("  {}:{}:\n", printable_line(culprit.file), culprit.line);
    if (!culprit.text.empty()) ending += paragraph(trimmed(culprit.text), style, 2 * kIndent);
  }
  if (!trace.explanation.empty()) ending += paragraph(trace.explanation, style, kIndent, Ink::bold);
  return joined({render_schedule(trace, style), render_queues(trace, style), ending}, "\n");
}

std::string render_headline(const Result& result, const TextStyle& style, std::size_t name_width) {
  const Ink ink = ink_of(standing_of(result));
  const std::string remark = printable_line(remark_on(result));
  return fmt::format("{}  {}  {:>{}}  {:6.2f} s{}{}\n",
                     inked(padded(name_of(result.verdict), kVerdictWidth), ink, style),
                     padded(printable_line(result.scenario), name_width),
                     counted(result.explored, unit_of(result.engine)),
                     name_width == 0 ? 1 : kCountWidth, result.seconds, remark.empty() ? "" : "  ",
                     inked(remark, ink, style));
}

std::string render_details(const Result& result, const TextStyle& style) {
  std::string head;
  if (!result.title.empty())
    head += paragraph(joined({result.title, result.bounds}, ", "), style, kIndent);
  if (!result.fault.empty()) head += paragraph("Seeded fault: " + result.fault, style, kIndent);
  if (!result.memory_model.empty()) head += grounds_of(result, style);
  // A command is never wrapped, so that it can be pasted.
  const std::string reproduce =
      result.reproduce.empty() ? "" : "  Reproduce: " + printable_line(result.reproduce) + '\n';
  return joined({head, client_of(result), result.trace ? render_trace(*result.trace, style) : "",
                 printable_lines(result.engine_history), reproduce, render_remarks(result, style)},
                "\n");
}

std::string render_result(const Result& result, const TextStyle& style) {
  return render_headline(result, style) + render_details(result, style);
}

std::string render_summary(std::span<const Result> results, const TextStyle& style) {
  const Tally tally = tally_of(results);
  const auto part = [&](std::size_t count, std::string_view words, Standing standing) {
    return count == 0 ? "" : inked(fmt::format("{} {}", count, words), ink_of(standing), style);
  };
  const std::string parts =
      joined({part(tally.as_expected, "as expected", Standing::as_expected),
              part(tally.unexpected, "not as expected", Standing::unexpected),
              part(tally.inconclusive, "inconclusive", Standing::inconclusive)},
             ", ");
  return shared_grounds_of(results, style) +
         fmt::format("{} in {:.1f} s{}{}\n", counted(results.size(), "scenarios"), tally.seconds,
                     parts.empty() ? "" : ": ", parts);
}

}  // namespace aqs::check
