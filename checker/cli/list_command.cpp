#include <fmt/format.h>

#include <algorithm>

#include "checker/cli/commands.hpp"
#include "checker/cli/console.hpp"
#include "models/faults/fault.hpp"
#include "reports/terminal/ink.hpp"
#include "reports/text/columns.hpp"
#include "reports/text/printable.hpp"
#include "scenarios/catalogue/catalogue.hpp"
#include "scenarios/clients/contract.hpp"
#include "scenarios/syntax/scenario.hpp"

namespace aqs::check {
namespace {

struct Row {
  std::string heading;
  std::string_view name;
  std::string description;
};

bool mentions_all(const CatalogueEntry& entry, const std::vector<std::string>& words) {
  return std::ranges::all_of(words, [&](const std::string& word) { return entry.mentions(word); });
}

std::string description_of(const CatalogueEntry& entry) {
  const Scenario scenario = parse_scenario(entry.text, entry.file);
  const char* engines = !entry.for_relacy ? "states" : entry.for_states ? "both engines" : "relacy";
  return fmt::format("{} [{}{}]", scenario.title, engines,
                     scenario.expect ? ", expects " + *scenario.expect : "");
}

std::vector<Row> rows_for(const ListOptions& options) {
  std::vector<Row> rows;
  for (const CatalogueEntry& entry : catalogue()) {
    if (!mentions_all(entry, options.words)) continue;
    rows.push_back({fmt::format("Scenarios: {}", entry.topic), entry.name, description_of(entry)});
  }
  if (options.names_only) return rows;

  const auto offer = [&](std::string heading, std::string_view name, std::string description) {
    if (!mentions_all({.name = name, .text = description}, options.words)) return;
    rows.push_back({std::move(heading), name, std::move(description)});
  };
  for (const FaultInfo& fault : all_faults()) {
    offer("Faults, for --fault", fault.name,
          fault.report.empty() ? std::string(fault.description)
                               : fmt::format("{} ({})", fault.description, fault.report));
  }
  for (const ContractInfo& contract : all_contracts()) {
    offer("Contracts, for audit --contract", contract.name, std::string(contract.description));
  }
  return rows;
}

/// Each entry stays on one line, for grep.
std::string table_of(const std::vector<Row>& rows) {
  std::size_t width = 0;
  for (const Row& row : rows) width = std::max(width, row.name.size());
  const TextStyle style = console::style();
  std::string text;
  std::string_view heading;
  for (const Row& row : rows) {
    if (row.heading != heading) {
      text += (text.empty() ? "" : "\n") + inked(row.heading, Ink::bold, style) + '\n';
      heading = row.heading;
    }
    text += fmt::format("  {}  {}\n", padded(row.name, width), row.description);
  }
  return text;
}

}  // namespace

ExitCode list_command(const ListOptions& options) {
  const std::vector<Row> rows = rows_for(options);
  if (rows.empty()) {
    std::string words;
    for (const std::string& word : options.words) words += " '" + printable_line(word) + "'";
    throw UsageError("nothing in the catalogue mentions" + words);
  }
  if (options.names_only) {
    // In one write, which a reader such as `head` cannot leave in the middle of.
    std::string names;
    for (const Row& row : rows) names.append(row.name).push_back('\n');
    console::print(names);
  } else {
    console::print(table_of(rows));
  }
  return ExitCode::ok;
}

}  // namespace aqs::check
