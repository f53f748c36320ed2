#include "checker/frontends/native/compile/diagnostics.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <sstream>
#include <vector>

#include "checker/frontends/common/files.hpp"
#include "checker/frontends/native/compile/kit.hpp"
#include "reports/text/suggest.hpp"

namespace aqs::check {
namespace {

constexpr std::size_t kMaxLineBytes = 300;
constexpr std::size_t kExcerptLines = 2;
/// What plugin/entry.hpp calls the one line that names the class.
constexpr std::string_view kClassLine = "aqs-class-name:";
/// How its own assertions begin.
constexpr std::string_view kOwnMessage = "aqs-check: ";

bool contains(std::string_view text, std::string_view part) {
  return text.find(part) != std::string_view::npos;
}

bool is_error(std::string_view line) { return contains(line, "error: "); }

std::string shortened(std::string_view line) {
  const std::string shown = shown_path(line);
  return shown.size() <= kMaxLineBytes ? shown : shown.substr(0, kMaxLineBytes) + "...";
}

/// The names of the classes that the headers define, as far as their text shows.
std::vector<std::string> defined_classes(const UserCode& code) {
  std::vector<std::string> names;
  for (const std::string& header : code.headers) {
    std::istringstream words(file_bytes(header).value_or(""));
    for (std::string word, previous; words >> word; previous = word) {
      if (previous != "class" && previous != "struct") continue;
      const std::string name = word.substr(0, word.find_first_of(":{"));
      const auto is_letter = [](unsigned char c) { return std::isalnum(c) != 0 || c == '_'; };
      if (!name.empty() && std::ranges::all_of(name, is_letter)) names.push_back(name);
    }
  }
  return names;
}

std::string explain_wrong_name(const UserCode& code, std::string_view class_name) {
  const std::vector<std::string> defined = defined_classes(code);
  const std::string_view last_part = class_name.substr(class_name.rfind(':') + 1);
  const std::string hint =
      std::ranges::count(defined, last_part) != 0
          ? "; give its whole namespace, and declare it as 'template <class Layer> class'"
          : did_you_mean(last_part, std::vector<std::string_view>(defined.begin(), defined.end()));
  std::string headers;
  for (const std::string& header : code.headers) headers += (headers.empty() ? "" : ", ") + header;
  return fmt::format("{}: no class template '{}' that takes one Layer{}", headers, class_name,
                     hint);
}

}  // namespace

std::string first_error(std::string_view output, std::string_view folder) {
  const std::vector<std::string_view> lines = lines_of(output);
  if (lines.empty()) return "it gave no reason";
  const auto error = std::ranges::find_if(lines, is_error);
  const std::string_view line = error != lines.end() ? *error : lines.front();
  return shortened(line.substr(line.starts_with(folder) ? folder.size() : 0));
}

std::string explain_compile_error(std::string_view output, const UserCode& code,
                                  std::string_view class_name) {
  const std::vector<std::string_view> lines = lines_of(output);
  const auto error = std::ranges::find_if(lines, is_error);
  if (error == lines.end()) return "the compiler failed: " + first_error(output);
  // GCC blames the definition of the macro that holds the name.
  if (error->starts_with(kClassLine) ||
      (error->starts_with("<command-line>") && !contains(*error, "macro"))) {
    return explain_wrong_name(code, class_name);
  }
  if (const std::size_t own = error->find(kOwnMessage); own != std::string_view::npos) {
    return fmt::format("{}: class '{}' {}", code.headers.front(), class_name,
                       error->substr(own + kOwnMessage.size()));
  }

  std::string message = shortened(*error);
  for (auto line = error + 1; line != lines.end() && line <= error + kExcerptLines; ++line) {
    if (line->starts_with(' ')) message += '\n' + shortened(*line);
  }
  // An error inside a template of the library's is no use without the line that asked for it.
  const auto in_header = [&](std::string_view line) {
    return std::ranges::any_of(code.headers, [&](const std::filesystem::path& header) {
      return contains(line.substr(0, line.find(": ")), header.filename().string() + ':');
    });
  };
  const auto origin = std::ranges::find_if(lines, [&](std::string_view line) {
    return in_header(line) && (contains(line, "required from") || contains(line, "requested here"));
  });
  if (!in_header(*error) && origin != lines.end()) message += '\n' + shortened(*origin);
  return message;
}

}  // namespace aqs::check
