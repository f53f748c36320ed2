#include "checker/frontends/native/compile/method_names.hpp"

#include <algorithm>
#include <cctype>
#include <utility>

#include "checker/frontends/common/files.hpp"

namespace aqs::check {
namespace {

constexpr std::string_view kKeywords =
    " alignas alignof and and_eq asm auto bitand bitor bool break case catch char char8_t char16_t"
    " char32_t class compl concept const consteval constexpr constinit const_cast continue co_await"
    " co_return co_yield decltype default delete do double dynamic_cast else enum explicit export"
    " extern false float for friend goto if inline int long mutable namespace new noexcept not"
    " not_eq nullptr operator or or_eq private protected public register reinterpret_cast requires"
    " return short signed sizeof static static_assert static_cast struct switch template this"
    " thread_local throw true try typedef typeid typename typeof union unsigned using virtual void"
    " volatile wchar_t while xor xor_eq ";

bool is_word_byte(unsigned char c) { return std::isalnum(c) != 0 || c == '_' || c >= 0x80; }

/// A declaration's name follows a type or an attribute, and comes before a bracket.
void add_declared(std::string_view code, std::set<std::string>& names) {
  std::string_view before;
  std::string_view last;
  for (std::size_t at = 0; at < code.size();) {
    const std::size_t start = at++;
    const char first = code[start];
    if (first == ' ' || first == '\t' || first == '\n') continue;
    while (is_word_byte(first) && at < code.size() && is_word_byte(code[at])) ++at;
    if (first == '"' || (first == '\'' && !is_word_byte(start > 0 ? code[start - 1] : ' '))) {
      while (at < code.size() && code[at] != first && code[at] != '\n')
        at += code[at] == '\\' ? 2 : 1;
      ++at;
    } else if (code.substr(start, 2) == "->") {
      ++at;
    }
    const bool follows_type = !before.empty() && (is_word_byte(before.front()) ||
                                                  std::string_view(">*&])").find(before.front()) !=
                                                      std::string_view::npos);
    if (first == '(' && follows_type && is_method_name(last)) names.emplace(last);
    before = std::exchange(last, code.substr(start, at - start));
  }
}

}  // namespace

bool is_method_name(std::string_view word) {
  return !word.empty() && std::ranges::all_of(word, is_word_byte) &&
         std::isdigit(static_cast<unsigned char>(word.front())) == 0 && !word.starts_with("__") &&
         kKeywords.find(' ' + std::string(word) + ' ') == std::string_view::npos;
}

std::set<std::string> declared_names(std::string_view preprocessed, std::string_view kit,
                                     std::string_view class_name) {
  const std::string library = std::string(kit) + "core/include/aqs/";
  std::string users;
  std::string librarys;
  std::string* kept = nullptr;
  for (const std::string_view line : lines_of(preprocessed)) {
    if (!line.starts_with("# ")) {
      if (kept != nullptr) kept->append(line).push_back('\n');
      continue;
    }
    const std::size_t start = line.find('"') + 1;
    const std::size_t end = line.rfind('"');
    const std::string_view file = line.substr(start, end - start);
    const bool is_public =
        file.starts_with(library) && (file.ends_with("/exclusive_lock.hpp") ||
                                      file.find('/', library.size()) == std::string_view::npos);
    // The flag 3 marks a system header, or else what one of its macros put here.
    const bool is_systems = line.find('3', end) != std::string_view::npos;
    kept = is_public ? &librarys : is_systems || file.starts_with(kit) ? nullptr : &users;
  }
  std::set<std::string> names;
  add_declared(users, names);
  if (class_name.starts_with("aqs::") || users.find("Basic") != std::string::npos) {
    add_declared(librarys, names);
  }
  return names;
}

}  // namespace aqs::check
