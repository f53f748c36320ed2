#include "checker/frontends/native/compile/assembly.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>
#include <sstream>

#include "checker/frontends/common/files.hpp"
#include "checker/frontends/native/compile/kit.hpp"
#include "models/runtime/program.hpp"
#include "reports/text/phrases.hpp"

namespace aqs::check {
namespace {

using namespace std::string_view_literals;

constexpr std::array kSpinHints = {"pause"sv, "rep"sv, "nop"sv, "yield"sv, "isb"sv};
constexpr std::array kOpaquePrefixes = {"rdtsc"sv, "rdrand"sv, "rdseed"sv,
                                        "rdpid"sv, "movnt"sv,  "xbegin"sv};

/// The compiler has turned every atomic operation that it reports into a call.
bool is_unreported_atomic(std::string_view line) {
  return line.starts_with("lock\t") || line.starts_with("lock ");
}

bool is_spin_hint(std::string statement) {
  statement.resize(std::min(statement.find('#'), statement.size()));
  std::ranges::replace(statement, ';', ' ');
  std::istringstream words(statement);
  for (std::string word; words >> word;) {
    if (std::ranges::count(kSpinHints, word) == 0) return false;
  }
  return true;
}

/// Follows the `.file` and `.loc` directives.
class Position {
 public:
  /// Whether `line` was one of them.
  bool take(std::string_view line) {
    const bool names_file = line.starts_with(".file");
    if (!names_file && !line.starts_with(".loc")) return false;
    std::istringstream fields{std::string(line)};
    std::string directive;
    int number = 0;
    if (!(fields >> directive >> number)) return true;
    if (names_file) {
      const std::size_t end = line.rfind('"');
      const std::size_t start = line.rfind('"', end - 1) + 1;
      files_[number] = line.substr(start, end - start);
    } else {
      file_ = number;
      fields >> line_;
    }
    return true;
  }

  [[nodiscard]] const std::string& file() { return files_[file_]; }
  [[nodiscard]] int line() const { return line_; }

 private:
  std::map<int, std::string> files_;
  int file_ = 0;
  int line_ = 0;
};

}  // namespace

void refuse_opaque_instructions(std::string_view assembly) {
  Position position;
  bool inline_assembly = false;
  for (std::string_view line : lines_of(assembly)) {
    line = trimmed(line);
    if (line == "#APP" || line == "//APP") inline_assembly = true;
    if (line == "#NO_APP" || line == "//NO_APP") inline_assembly = false;
    if (line.empty() || line.starts_with('#') || line.starts_with("//")) continue;
    if (position.take(line) || line.starts_with(".globl") || line.ends_with(':')) continue;
    if (!inline_assembly && is_unreported_atomic(line)) {
      throw Refused(fmt::format(
          "{}:{}: the compiler does not report this atomic operation, so the checker cannot follow "
          "it: write it as a loop of compare-and-exchange",
          shown_path(position.file()), position.line()));
    }
    const bool opaque =
        inline_assembly
            ? !is_spin_hint(std::string(line))
            : std::ranges::any_of(kOpaquePrefixes, [&](auto op) { return line.starts_with(op); });
    if (!opaque || position.file().starts_with(kKitFolder)) continue;
    throw Refused(fmt::format("{}:{}: the checker cannot follow the {} '{}'",
                              shown_path(position.file()), position.line(),
                              inline_assembly ? "inline assembly" : "instruction", line));
  }
}

std::string without_initialisers(std::string_view assembly) {
  std::string result;
  for (const std::string_view line : lines_of(assembly)) {
    const bool lists_them = trimmed(line).starts_with(".section") &&
                            (line.find(".init_array") != std::string_view::npos ||
                             line.find(".fini_array") != std::string_view::npos);
    result.append(lists_them ? "\t.data" : line).push_back('\n');
  }
  return result;
}

}  // namespace aqs::check
