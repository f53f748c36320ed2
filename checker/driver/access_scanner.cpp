#include "checker/driver/access_scanner.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <cstddef>

namespace aqs::check {
namespace {

using namespace std::string_view_literals;

constexpr std::array kAccesses = {
    "load"sv,  "load_with"sv, "peek"sv,      "borrow"sv,    "holds"sv,         "store"sv,
    "drop"sv,  "exchange"sv,  "fetch_add"sv, "fetch_sub"sv, "fetch_and"sv,     "fetch_or"sv,
    "state"sv, "set_state"sv, "owner"sv,     "set_owner"sv, "set_held_state"sv};
constexpr std::array kKeywords = {"if"sv,    "for"sv,      "while"sv,     "switch"sv,
                                  "catch"sv, "requires"sv, "constexpr"sv, "noexcept"sv};

bool is_word(char letter) {
  return std::isalnum(static_cast<unsigned char>(letter)) != 0 || letter == '_' || letter == '~';
}

bool is_among(std::string_view word, const auto& words) {
  return std::ranges::count(words, word) != 0;
}

/// `source` with blanks in place of its comments and strings.
std::string code_only(std::string_view source) {
  std::string code(source);
  for (std::size_t at = 0; at < code.size(); ++at) {
    const bool is_comment = code.compare(at, 2, "//") == 0;
    if (!is_comment && code[at] != '"') continue;
    const std::size_t end = std::min(code.find(is_comment ? '\n' : '"', at + 1), code.size());
    code.replace(at, end - at, end - at, ' ');
    at = end;
  }
  return code;
}

class Scanner {
 public:
  explicit Scanner(std::string_view source) : code_(code_only(source)) {}

  std::vector<SourceAccess> scan() {
    int depth = 0;  // Of braces, counted from the body of the function that is being read.
    for (std::size_t at = 0; at < code_.size(); ++at) {
      if (code_[at] == '(' && depth > 0) visit_call(at);
      if (code_[at] == '(' && depth == 0) at = visit_declarator(at);
      if (code_[at] == ';' && depth == 0) function_.clear();
      if (code_[at] == '{' && !function_.empty()) ++depth;
      if (code_[at] != '}' || depth == 0) continue;
      if (--depth == 0) function_.clear();
    }
    std::ranges::sort(accesses_, {}, &SourceAccess::first);
    return accesses_;
  }

 private:
  [[nodiscard]] std::string_view text(std::size_t from, std::size_t to) const {
    return std::string_view(code_).substr(from, to - from);
  }

  [[nodiscard]] TextPosition position(std::size_t at) const {
    const std::string_view before = text(0, at);
    return {static_cast<int>(std::ranges::count(before, '\n')) + 1,
            static_cast<int>(at - (before.rfind('\n') + 1)) + 1};
  }

  [[nodiscard]] std::size_t closing(std::size_t open) const {
    int depth = 0;
    std::size_t at = open;
    for (; at + 1 < code_.size(); ++at) {
      depth += code_[at] == '(' ? 1 : code_[at] == ')' ? -1 : 0;
      if (depth == 0) break;
    }
    return at;
  }

  /// The name before the bracket at `open`, without its template arguments.
  [[nodiscard]] std::string_view name_before(std::size_t open) const {
    std::size_t end = open;
    while (end > 0 && code_[end - 1] == ' ') --end;
    if (end > 0 && code_[end - 1] == '>') end = std::min(end, code_.rfind('<', end));
    std::size_t start = end;
    while (start > 0 && is_word(code_[start - 1])) --start;
    return text(start, end);
  }

  /// Where `a->b[i].c` starts, given where `c` does.
  [[nodiscard]] std::size_t receiver_start(std::size_t at) const {
    while (at >= 2) {
      const std::string_view pair = text(at - 2, at);
      if (pair == "->" || pair == "::" || pair == "()") {
        at -= 2;
      } else if (is_word(pair[1]) || pair[1] == '.') {
        --at;
      } else if (pair[1] == ']') {
        at = code_.rfind('[', at - 1);
      } else {
        break;
      }
    }
    return at;
  }

  std::size_t visit_declarator(std::size_t open) {
    const std::string_view name = name_before(open);
    const bool is_macro = name.starts_with("AQS_");
    if (function_.empty() && !is_among(name, kKeywords) && !is_macro) {
      function_ = name.empty() ? "operator" : name;
    }
    return closing(open);
  }

  void visit_call(std::size_t open) {
    const std::string_view name = name_before(open);
    const auto name_start = static_cast<std::size_t>(name.data() - code_.data());
    const std::size_t start = receiver_start(name_start);
    const std::string_view receiver = text(start, name_start);
    const bool swaps = name.starts_with("compare_and_set") || name.starts_with("compare_exchange");
    const bool is_member = receiver.ends_with('.') || receiver.ends_with("->");
    const bool is_access = swaps || (is_member && is_among(name, kAccesses));
    const std::size_t close = closing(open);
    if (!is_access || text(open, close).ends_with("site")) return;
    accesses_.push_back({.function = function_,
                         .callee = std::string(receiver) + std::string(name),
                         .is_compare_and_set = swaps,
                         .first = position(start),
                         .last = position(close)});
  }

  std::string code_;
  std::string function_;
  std::vector<SourceAccess> accesses_;
};

}  // namespace

std::vector<SourceAccess> scan_accesses(std::string_view source) { return Scanner(source).scan(); }

}  // namespace aqs::check
