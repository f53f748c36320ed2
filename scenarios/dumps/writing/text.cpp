#include <fmt/format.h>

#include <algorithm>

#include "reports/text/phrases.hpp"
#include "reports/text/printable.hpp"
#include "scenarios/dumps/output.hpp"
#include "scenarios/dumps/words.hpp"

namespace aqs::check::dumps {
namespace {

// The JSON report has all of each.
constexpr std::size_t kMostFindings = 25;
constexpr std::size_t kMostParties = 8;
constexpr std::size_t kMostNotes = 8;

template <class Item>
std::span<const Item> first(const std::vector<Item>& items, std::size_t most) {
  return std::span(items).first(std::min(most, items.size()));
}

std::string rest(std::size_t count, std::size_t most, std::string_view indent,
                 std::string_view noun) {
  if (count <= most) return {};
  return fmt::format("{}… and {}, which --json lists\n", indent,
                     counted(count - most, "more " + std::string(noun) + "s"));
}

std::string render_finding(const Finding& finding, const SavedScenario& saved) {
  std::string text = fmt::format("\n{} ({}): {}\n", name_of(finding.kind),
                                 finding.certain ? "certain" : "hypothesis", finding.summary);
  const Party* previous = nullptr;
  for (const Party& party : first(finding.parties, kMostParties)) {
    text += fmt::format("  {}\n", party.doing);
    if (previous != nullptr && !party.frames.empty() && previous->frames == party.frames) {
      text += "      at the same place\n";
    } else {
      for (const std::string& frame : party.frames) text += fmt::format("      at {}\n", frame);
    }
    previous = &party;
  }
  text += rest(finding.parties.size(), kMostParties, "  ", "thread");
  if (!finding.blocked.empty())
    text += fmt::format("  Stuck behind: {}\n", shown_names(finding.blocked));
  for (const std::string& remark : finding.remarks) text += fmt::format("  {}\n", remark);
  if (!finding.certain) text += fmt::format("  To settle it: {}\n", finding.to_settle);
  if (!finding.reproducer.simplification.empty()) {
    text += fmt::format("  In the scenario: {}\n", finding.reproducer.simplification);
  }
  if (!saved.spared.empty()) {
    text += fmt::format("  {} exists and is different, so it was left alone.\n",
                        printable_line(saved.spared));
  }
  return text + fmt::format("  Reproduce: {}\n", printable_line(saved.command));
}

std::string conclusion(const Diagnosis& diagnosis) {
  if (diagnosis.inconclusive()) return "Inconclusive: no finding, but the dump is cut short.";
  if (diagnosis.findings.empty()) return "No finding.";
  return fmt::format("{}, {} certain.", counted(diagnosis.findings.size(), "findings"),
                     std::ranges::count(diagnosis.findings, true, &Finding::certain));
}

}  // namespace

std::string render_text(const Diagnosis& diagnosis, std::span<const SavedScenario> saved) {
  std::string text;
  for (const DumpSummary& dump : diagnosis.dumps) {
    text += fmt::format("{}: {} dump of {}\n", printable_line(dump.file), name_of(dump.form),
                        counted(dump.threads, "threads"));
  }
  for (const std::string& warning : diagnosis.warnings)
    text += fmt::format("warning: {}\n", warning);
  for (std::size_t at = 0; at < std::min(diagnosis.findings.size(), kMostFindings); ++at) {
    text += render_finding(diagnosis.findings[at], saved[at]);
  }
  text += rest(diagnosis.findings.size(), kMostFindings, "\n", "finding");
  if (!diagnosis.notes.empty()) text += "\nWaits that are not findings:\n";
  for (const std::string& note : first(diagnosis.notes, kMostNotes))
    text += fmt::format("  {}\n", note);
  text += rest(diagnosis.notes.size(), kMostNotes, "  ", "wait");
  return text + '\n' + conclusion(diagnosis) + '\n';
}

}  // namespace aqs::check::dumps
