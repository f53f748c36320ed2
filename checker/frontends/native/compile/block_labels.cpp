#include "checker/frontends/native/compile/block_labels.hpp"

#include <algorithm>
#include <initializer_list>
#include <map>
#include <span>
#include <vector>

#include "checker/frontends/common/files.hpp"
#include "reports/text/phrases.hpp"

namespace aqs::check {
namespace {

using Lines = std::span<const std::string_view>;

bool mentions(std::string_view line, std::initializer_list<std::string_view> words) {
  return std::ranges::any_of(words, [&](auto word) { return line.find(word) != line.npos; });
}

bool announces_block(std::string_view line) {
  return mentions(line, {"__sanitizer_cov_trace_pc"}) && !trimmed(line).starts_with('.');
}

bool ends_program(std::string_view line) {
  return mentions(line, {"__assert_fail", "\tabort", "terminate", "__cxa_throw_bad_array"});
}

bool falls_through(std::string_view line) {
  const std::string_view mnemonic = trimmed(line).substr(0, trimmed(line).find_first_of(" \t"));
  for (const std::string_view last : {"jmp", "jmpq", "ret", "retq", "ud2", "b", "br"}) {
    if (mnemonic == last) return false;
  }
  return !ends_program(line) && !mentions(line, {"__cxa_throw", "__cxa_rethrow", "_Unwind_Resume"});
}

/// For each line of a function, whether jumps alone lead to it. So do the entries of a jump table.
std::vector<bool> in_normal_flow(Lines lines) {
  std::map<std::string_view, std::size_t> labels;
  for (std::size_t at = 0; at < lines.size(); ++at) {
    if (lines[at].starts_with(".L")) labels[lines[at].substr(0, lines[at].find(':'))] = at;
  }
  std::vector<bool> reached(lines.size());
  for (std::vector<std::size_t> due = {0}; !due.empty();) {
    std::size_t at = due.back();
    due.pop_back();
    for (bool goes_on = true; goes_on && at < lines.size() && !reached[at]; ++at) {
      reached[at] = true;
      const std::string_view line = trimmed(lines[at]);
      if (line.starts_with('.') && !mentions(line, {".long\t.L", ".quad\t.L"})) continue;
      if (const std::size_t start = line.find(".L"); start != std::string_view::npos) {
        const auto label =
            labels.find(line.substr(start, line.find_first_of("-(,[ \t", start) - start));
        if (label != labels.end()) due.push_back(label->second);
      }
      goes_on = falls_through(line);
    }
  }
  return reached;
}

/// Whether the block that begins at the first line goes straight on to end the program.
bool is_fatal(Lines lines) {
  for (const std::string_view line : lines.subspan(1)) {
    if (ends_program(line)) return true;
    if (announces_block(line) || !falls_through(line)) break;
  }
  return false;
}

}  // namespace

std::string with_block_labels(std::string_view assembly) {
  const std::vector<std::string_view> lines = lines_of(assembly);
  std::string result;
  std::vector<bool> is_normal;  // For the lines of the function from `start`, if it gets labels.
  std::string_view name;
  for (std::size_t at = 0, start = 0; at < lines.size(); ++at) {
    const std::string_view line = lines[at];
    result.append(line).push_back('\n');
    if (line.starts_with('_') || line.starts_with("aqs")) name = line;
    if (trimmed(line).starts_with(".cfi_startproc")) {
      const Lines rest = Lines(lines).subspan(start = at);
      const auto end = std::ranges::find(rest, ".cfi_endproc", trimmed);
      const bool never_runs =
          mentions(name, {"RealLayer", "__static_init", "__cxx_global", "_GLOBAL__"});
      is_normal = never_runs ? std::vector<bool>() : in_normal_flow({rest.begin(), end});
    }
    if (at - start >= is_normal.size() || !announces_block(line)) continue;
    const bool is_mishap = !is_normal[at - start] || is_fatal(Lines(lines).subspan(at));
    result.append(is_mishap ? kMishapLabel : kBlockLabel).append(std::to_string(at)).append(":\n");
  }
  return result;
}

}  // namespace aqs::check
