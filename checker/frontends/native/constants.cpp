#include "checker/frontends/native/constants.hpp"

#include <algorithm>
#include <cctype>
#include <cstdlib>
#include <map>
#include <string>
#include <vector>

#include "checker/frontends/common/files.hpp"

namespace aqs::check {
namespace {

struct SourceWords {
  std::vector<std::string> used;
  std::vector<std::string> defined;  ///< Those that are given a value.
  std::vector<Value> numbers;
};

SourceWords words_in(std::string_view line) {
  line = line.substr(0, line.find("//"));
  const auto in_word = [](unsigned char c) { return std::isalnum(c) != 0 || c == '_'; };
  const bool is_macro = line.starts_with("#define ");
  SourceWords words;
  for (std::size_t at = 0; at < line.size(); ++at) {
    const std::size_t start = at;
    while (at < line.size() && in_word(line[at])) ++at;
    if (at == start) continue;
    const std::string word(line.substr(start, at - start));
    if (std::isdigit(static_cast<unsigned char>(word.front())) != 0) {
      words.numbers.push_back(std::strtoll(word.c_str(), nullptr, 0));
      continue;
    }
    const std::string_view rest =
        line.substr(std::min(line.find_first_not_of(' ', at), line.size()));
    const bool is_given =
        rest.starts_with('{') || (rest.starts_with('=') && !rest.starts_with("=="));
    (is_given || is_macro ? words.defined : words.used).push_back(word);
  }
  return words;
}

}  // namespace

std::set<Value> constants_in(std::span<const CodeBlock> blocks, std::string_view class_name) {
  std::map<std::string, std::set<std::size_t>> code_lines;
  for (const CodeBlock& block : blocks) {
    for (const CodeSite& site : block.lines) code_lines[site.file].insert(site.line);
  }
  std::set<Value> constants;
  std::set<std::string> names = {std::string(class_name.substr(class_name.rfind(':') + 1))};
  std::vector<SourceWords> other_lines;
  for (const auto& [file, lines] : code_lines) {
    const std::string text = file_bytes(file).value_or("");
    for (std::size_t number = 0; const std::string_view line : lines_of(text)) {
      SourceWords words = words_in(line);
      if (!lines.contains(++number)) {
        other_lines.push_back(std::move(words));
        continue;
      }
      constants.insert(words.numbers.begin(), words.numbers.end());
      names.insert(words.used.begin(), words.used.end());
    }
  }
  for (const SourceWords& words : other_lines) {
    if (std::ranges::any_of(words.defined,
                            [&](const auto& name) { return names.contains(name); })) {
      constants.insert(words.numbers.begin(), words.numbers.end());
    }
  }
  return constants;
}

}  // namespace aqs::check
