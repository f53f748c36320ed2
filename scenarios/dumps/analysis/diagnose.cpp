// Examines each dump, and weighs the findings of the earlier ones against the later ones.

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <unordered_map>

#include "reports/text/phrases.hpp"
#include "scenarios/dumps/analysis/analysis.hpp"
#include "scenarios/dumps/diagnosis.hpp"
#include "scenarios/dumps/words.hpp"

namespace aqs::check::dumps {
namespace {

void add_warnings(const Analysis& analysis, bool is_last, std::vector<std::string>& warnings) {
  const Dump& dump = analysis.dump;
  if (dump.extent == Extent::cut_short) {
    warnings.push_back(fmt::format(
        "{} is cut short: it {} after {}, so threads and owners may be missing.", shown(dump.file),
        dump.form == Form::dump_to_json ? "stops being valid JSON" : "breaks off",
        counted(dump.threads.size(), "threads")));
  }
  if (!is_last) return;
  if (dump.extent == Extent::unmarked && dump.form == Form::hotspot) {
    warnings.emplace_back(
        "The dump lacks its first lines, so it may be an excerpt with threads missing.");
  }
  const bool has_states = std::ranges::any_of(
      dump.threads, [](const DumpedThread& thread) { return thread.state != State::unknown; });
  const bool lacks_owner = std::ranges::any_of(
      analysis.graph.resources(),
      [](const Resource& lock) { return has_owner(lock.target) && !lock.owner; });
  if (!has_states) {
    warnings.emplace_back(
        "This form shows no states and no monitors, so a thread that is blocked in `synchronized` "
        "looks as if it were running. `jstack -l` shows both.");
  } else if (lacks_owner && !dump.shows_lock_owners) {
    warnings.emplace_back(
        "The dump does not list the owners of java.util.concurrent locks. `jstack -l` does.");
  }
}

/// What later dumps say about the threads of an earlier one.
class Hindsight {
 public:
  void add(const Dump& dump) {
    for (const DumpedThread& thread : dump.threads) {
      Later& later = threads_[thread_key(thread)];
      if (later.os_id.empty()) later.os_id = thread.os_id;
      later.in_full_dump |= !dump.may_lack_threads();
      later.with_owners |= !dump.may_lack_threads() && dump.shows_lock_owners;
    }
  }

  /// Whether a later dump of the same process shows as much as `dump`, and so has the last word.
  [[nodiscard]] bool supersedes(const Dump& dump) const {
    return std::ranges::any_of(dump.threads, [&](const DumpedThread& thread) {
      const auto found = threads_.find(thread_key(thread));
      if (found == threads_.end()) return false;
      const Later& later = found->second;
      const bool same = later.os_id.empty() || thread.os_id.empty() || later.os_id == thread.os_id;
      return same && (dump.shows_lock_owners ? later.with_owners : later.in_full_dump);
    });
  }

 private:
  struct Later {
    std::string os_id;
    bool in_full_dump = false;
    bool with_owners = false;
  };

  std::unordered_map<std::string, Later> threads_;
};

/// Keeps the first finding of each hang that several dumps show.
std::vector<Finding> without_repeats(std::vector<Finding> findings, std::span<const Dump> dumps) {
  std::unordered_map<std::string, std::size_t> reported_in;
  std::vector<Finding> kept;
  for (Finding& finding : findings) {
    const auto key = [&](const Party& party) {
      return thread_key(dumps[finding.dump].threads[party.thread]);
    };
    const bool repeats = std::ranges::any_of(finding.parties, [&](const Party& party) {
      const auto found = reported_in.find(key(party));
      return found != reported_in.end() && found->second != finding.dump;
    });
    if (repeats) continue;
    for (const Party& party : finding.parties) reported_in.try_emplace(key(party), finding.dump);
    kept.push_back(std::move(finding));
  }
  return kept;
}

/// A thousand requests that each wait for their own latch, at one line, are one finding.
std::vector<Finding> merge_alike(std::vector<Finding> findings) {
  std::unordered_map<std::string, std::size_t> positions;
  std::vector<Finding> merged;
  for (Finding& finding : findings) {
    std::string key = finding.summary;
    for (const auto* lines : {&finding.parties[0].frames, &finding.remarks}) {
      for (const std::string& line : *lines) key += line;
    }
    const bool mergeable = finding.kind != Hang::lock_cycle && !finding.parties[0].frames.empty();
    const auto [position, is_new] = positions.try_emplace(std::move(key), merged.size());
    if (is_new || !mergeable) {
      merged.push_back(std::move(finding));
    } else {
      std::ranges::move(finding.parties, std::back_inserter(merged[position->second].parties));
      std::ranges::move(finding.blocked, std::back_inserter(merged[position->second].blocked));
    }
  }
  return merged;
}

}  // namespace

Diagnosis diagnose(std::span<const Dump> dumps) {
  Diagnosis diagnosis;
  History history;
  std::vector<std::vector<Finding>> found;
  for (const Dump& dump : dumps) {
    Analysis analysis(dump, history);
    find_cycles(analysis);
    find_locks_without_owner(analysis);
    find_inactive_owners(analysis);
    find_unreleased(analysis);
    add_warnings(analysis, &dump == &dumps.back(), diagnosis.warnings);
    diagnosis.dumps.push_back(
        {dump.file, dump.form, dump.threads.size(), dump.extent == Extent::cut_short});
    diagnosis.notes = std::move(analysis.notes);
    found.push_back(std::move(analysis.findings));
  }

  Hindsight hindsight;
  std::vector<Finding> findings;
  std::vector<Finding> hypotheses;
  for (std::size_t at = dumps.size(); at-- > 0;) {
    const bool superseded = hindsight.supersedes(dumps[at]);
    for (Finding& finding : found[at]) {
      finding.dump = at;
      if (finding.certain || !superseded)
        (finding.certain ? findings : hypotheses).push_back(std::move(finding));
    }
    if (at > 0) hindsight.add(dumps[at]);
  }
  std::ranges::move(hypotheses, std::back_inserter(findings));
  diagnosis.findings = merge_alike(without_repeats(std::move(findings), dumps));
  for (Finding& finding : diagnosis.findings) {
    if (finding.dump + 1 == dumps.size()) continue;
    finding.remarks.push_back(fmt::format("This is from dump {} of {}; the last does not show it.",
                                          finding.dump + 1, dumps.size()));
  }
  return diagnosis;
}

}  // namespace aqs::check::dumps
