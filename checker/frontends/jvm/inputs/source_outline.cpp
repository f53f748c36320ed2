#include "checker/frontends/jvm/inputs/source_outline.hpp"

#include <algorithm>

namespace aqs::check::jvm {
namespace {

bool is_identifier_byte(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') || c == '_' ||
         c == '$' || static_cast<signed char>(c) < 0;
}

/// The length of the comment, literal, word or other character that `text` starts with.
std::size_t java_token_length(std::string_view text) {
  if (text.starts_with("//")) return std::min(text.find_first_of("\r\n"), text.size());
  if (text.starts_with("/*")) return std::min(text.find("*/", 2), text.size() - 2) + 2;
  for (const std::string_view quote : {R"(""")", "\"", "'"}) {
    if (!text.starts_with(quote)) continue;
    std::size_t at = quote.size();
    while (at < text.size() && !text.substr(at).starts_with(quote)) at += text[at] == '\\' ? 2 : 1;
    return std::min(at + quote.size(), text.size());
  }
  return std::max<std::size_t>(1,
                               std::ranges::find_if_not(text, is_identifier_byte) - text.begin());
}

/// The words outside all brackets, in groups that each end at a ';' or a '}'.
std::vector<std::vector<std::string_view>> top_level_declarations(std::string_view source) {
  std::vector<std::vector<std::string_view>> declarations(1);
  int depth = 0;
  while (!source.empty()) {
    const std::string_view token = source.substr(0, java_token_length(source));
    source.remove_prefix(token.size());
    if (token == "{" || token == "(") ++depth;
    if (token == "}" || token == ")") --depth;
    if (depth != 0) continue;
    if (is_identifier_byte(token.front())) declarations.back().push_back(token);
    if ((token == ";" || token == "}") && !declarations.back().empty()) declarations.emplace_back();
  }
  declarations.pop_back();
  return declarations;
}

bool starts_type(std::string_view word) {
  return word == "class" || word == "interface" || word == "enum" || word == "record";
}

}  // namespace

SourceOutline SourceOutline::of(std::string_view source) {
  SourceOutline outline;
  for (const std::vector<std::string_view>& words : top_level_declarations(source)) {
    if (words.front() == "import") continue;
    if (auto word = std::ranges::find(words, "package"); word != words.end()) {
      while (++word != words.end()) outline.package.append(*word) += '/';
      continue;
    }
    const auto keyword = std::ranges::find_if(words, starts_type);
    if (words.end() - keyword < 2) {
      outline.is_compact = true;
      continue;
    }
    outline.types.emplace_back(keyword[1]);
    if (outline.public_type.empty() && std::find(words.begin(), keyword, "public") != keyword) {
      outline.public_type = keyword[1];
    }
  }
  return outline;
}

}  // namespace aqs::check::jvm
