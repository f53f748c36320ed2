#include "checker/cli/command_line.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "checker/cli/option_values.hpp"
#include "reports/results/names.hpp"
#include "reports/text/printable.hpp"

namespace aqs::check {
namespace {

std::string& program_name() {
  static std::string name = "aqs-check";
  return name;
}

bool needs_no_quotes(char byte) {
  return (byte >= 'a' && byte <= 'z') || (byte >= 'A' && byte <= 'Z') ||
         (byte >= '0' && byte <= '9') ||
         std::string_view("_-+./:,@%=").find(byte) != std::string_view::npos;
}

std::string shell_word(std::string_view word) {
  if (!word.empty() && std::ranges::all_of(word, needs_no_quotes)) return std::string(word);
  // Control characters cannot be shown as they are, and only $'...' can spell them.
  const bool spelled = printable_line(word) != word;
  std::string text = spelled ? "$'" : "'";
  for (const char byte : word) {
    if (spelled && byte != ' ' && !needs_no_quotes(byte)) {
      text += fmt::format("\\{:03o}", static_cast<unsigned char>(byte));
    } else if (byte == '\'') {
      text += R"('\'')";
    } else {
      text += byte;
    }
  }
  return text + '\'';
}

}  // namespace

void set_program_name(std::string name) { program_name() = std::move(name); }

CommandLine::CommandLine(std::string_view command) : text_(shell_word(program_name())) {
  flag(command);
}

CommandLine& CommandLine::operand(std::string_view text) {
  const bool like_an_option = text.starts_with('-') && text != "-";
  return flag(like_an_option ? fmt::format("./{}", text) : std::string(text));
}

CommandLine& CommandLine::flag(std::string_view name) {
  text_ += ' ' + shell_word(name);
  return *this;
}

CommandLine& CommandLine::option(std::string_view name, std::string_view value) {
  return flag(name).flag(value);
}

CommandLine& CommandLine::code(const std::vector<std::string>& headers,
                               const CompilerOptions& compiler) {
  for (const std::string& header : headers) option("--with", header);
  for (const std::string& folder : compiler.include_folders) option("-I", folder);
  for (const std::string& definition : compiler.definitions) option("-D", definition);
  const JavaOptions& java = compiler.java;
  if (!java.class_path.empty()) option("--classpath", java.class_path);
  if (!java.java_home.empty()) option("--java-home", java.java_home);
  if (java.queue == JavaQueue::core) option("--queue", "core");
  return *this;
}

CommandLine& CommandLine::search(const SearchOptions& options) {
  const SearchOptions defaults;
  if (options.engine != defaults.engine) option("--engine", name_of(options.engine));
  if (options.engine == Engine::relacy && options.search != defaults.search) {
    option("--search", kSearchNames.at(static_cast<std::size_t>(options.search)));
    if (options.search == RelacySearch::bounded) option("--bound", std::to_string(options.bound));
    if (options.search == RelacySearch::random) {
      option("--runs", std::to_string(options.runs)).option("--seed", std::to_string(options.seed));
    }
  }
  if (options.engine == Engine::states && options.memory_model) {
    option("--memory-model", kMemoryModelNames.at(static_cast<std::size_t>(*options.memory_model)));
  }
  if (!options.reductions) flag("--no-reductions");
  return *this;
}

}  // namespace aqs::check
