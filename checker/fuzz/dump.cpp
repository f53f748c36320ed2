#include <vector>

#include "checker/fuzz/readers.hpp"
#include "scenarios/dumps/output.hpp"
#include "scenarios/input/text.hpp"
#include "scenarios/syntax/scenario.hpp"

namespace aqs::check::fuzz {

bool dump(std::string_view bytes) {
  std::vector<dumps::Dump> all;
  try {
    all = dumps::read_dumps(decode_text(bytes, "dump"), "dump");
  } catch (const InputError& refusal) {
    require_safe_to_print(refusal.what());
    return false;
  }
  const dumps::Diagnosis diagnosis = dumps::diagnose(all);
  for (const dumps::Finding& finding : diagnosis.findings) {
    const Scenario written = parse_scenario(dumps::write_scenario(finding), "written.aqs");
    require(written.groups.size() == finding.reproducer.threads.size() && !written.expect,
            "a scenario has the threads of its finding, and no `expect`");
    require(finding.certain == finding.to_settle.empty(), "a hypothesis says what would settle it");
  }
  const std::vector<dumps::SavedScenario> saved(diagnosis.findings.size());
  require_safe_to_print(dumps::render_text(diagnosis, saved));
  require(!dumps::render_json(diagnosis, saved).empty(), "there is a JSON report");
  return true;
}

}  // namespace aqs::check::fuzz
