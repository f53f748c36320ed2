#include <nlohmann/json.hpp>

#include "scenarios/dumps/output.hpp"
#include "scenarios/dumps/words.hpp"

namespace aqs::check::dumps {
namespace {

using Json = nlohmann::ordered_json;

Json to_json(const Finding& finding, const SavedScenario& saved) {
  Json threads = Json::array();
  Json frames = Json::array();
  std::vector<std::string> explanation{finding.summary};
  for (const Party& party : finding.parties) {
    threads.push_back(party.name);
    frames.push_back(party.frames);
    explanation.push_back(party.doing);
  }
  explanation.insert(explanation.end(), finding.remarks.begin(), finding.remarks.end());
  Json json{{"kind", name_of(finding.kind)}, {"certain", finding.certain},
            {"threads", std::move(threads)}, {"scenario", saved.path},
            {"frames", std::move(frames)},   {"blocked", finding.blocked},
            {"seen_in", finding.seen_in},    {"explanation", explanation}};
  if (!finding.certain) json["to_settle"] = finding.to_settle;
  return json;
}

}  // namespace

std::string render_json(const Diagnosis& diagnosis, std::span<const SavedScenario> saved) {
  Json findings = Json::array();
  for (std::size_t at = 0; at < saved.size(); ++at)
    findings.push_back(to_json(diagnosis.findings[at], saved[at]));
  Json dumps = Json::array();
  for (const DumpSummary& dump : diagnosis.dumps) {
    dumps.push_back({{"file", dump.file},
                     {"form", name_of(dump.form)},
                     {"threads", dump.threads},
                     {"cut_short", dump.cut_short}});
  }
  const Json report{{"format", 1},
                    {"findings", std::move(findings)},
                    {"dumps", std::move(dumps)},
                    {"warnings", diagnosis.warnings},
                    {"notes", diagnosis.notes}};
  return report.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

}  // namespace aqs::check::dumps
