#include "checker/cli/completion.hpp"

#include <fmt/format.h>

#include "scenarios/catalogue/catalogue.hpp"

namespace aqs::check {
namespace {

/// What can be offered as a parameter's value.
struct Candidates {
  std::string words;
  bool files = false;
};

Candidates candidates_for(const Parameter& parameter) {
  Candidates candidates;
  const auto add = [&](std::string_view word) {
    candidates.words.append(candidates.words.empty() ? "" : " ").append(word);
  };
  for (const std::string_view choice : parameter.choices) add(choice);
  if (parameter.value == "SCENARIO") {
    for (const CatalogueEntry& entry : catalogue()) add(entry.name);
  }
  for (const char* path : {"SCENARIO", "FILE", "FOLDER", "HEADER", "TRACE", "DUMP"}) {
    candidates.files = candidates.files || parameter.value == path;
  }
  return candidates;
}

std::string bash_case(std::string_view pattern, const Candidates& candidates) {
  return fmt::format("    {}) words='{}' files={} ;;\n", pattern, candidates.words,
                     candidates.files);
}

std::string bash_cases(const Command& command) {
  std::string cases;
  Candidates options{"--help"};
  Candidates operands;
  for (const Parameter& parameter : command.parameters) {
    if (parameter.name.empty()) {
      operands = candidates_for(parameter);
      continue;
    }
    options.words += ' ' + parameter.name;
    if (parameter.value.empty()) continue;
    cases += bash_case(fmt::format("'{} {} '*", command.name, parameter.name),
                       candidates_for(parameter));
  }
  return cases + bash_case(fmt::format("'{} '*' -'*", command.name), options) +
         bash_case(fmt::format("'{} '*", command.name), operands);
}

/// For use between single quotes, as a description in an `_arguments` specification.
std::string zsh_text(std::string_view text) {
  std::string escaped;
  for (const char byte : text) {
    if (byte == '[' || byte == ']' || byte == ':') escaped += '\\';
    escaped += byte == '\'' ? R"('\'')" : std::string(1, byte);
  }
  return escaped;
}

std::string zsh_specification(const Parameter& parameter) {
  std::string text = parameter.repeats ? "*" : "";
  if (!parameter.name.empty()) {
    text += fmt::format("{}[{}]", parameter.name, zsh_text(parameter.help));
  }
  if (parameter.value.empty()) return text;
  const Candidates candidates = candidates_for(parameter);
  const std::string action =
      candidates.words.empty()
          ? std::string(candidates.files ? "_files" : " ")
          : fmt::format("{{{}compadd {}}}", candidates.files ? "_files; " : "", candidates.words);
  return fmt::format("{}:{}:{}", text, zsh_text(parameter.value), action);
}

}  // namespace

std::string render_bash_completion(std::span<const Command> commands) {
  Candidates names{"--help --version"};
  std::string cases;
  for (const Command& command : commands) {
    names.words += ' ' + command.name;
    cases += bash_cases(command);
  }
  return fmt::format(R"sh(# shellcheck shell=bash
_aqs_check() {{
  local current=${{COMP_WORDS[COMP_CWORD]}} command='' words='' files=false
  ((COMP_CWORD > 1)) && command=${{COMP_WORDS[1]}}
  case "$command ${{COMP_WORDS[COMP_CWORD - 1]}} $current" in
{}{}  esac
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
  if $files; then
    compopt -o filenames 2>/dev/null
    mapfile -t -O "${{#COMPREPLY[@]}}" COMPREPLY < <(compgen -f -- "$current")
  fi
}}
complete -F _aqs_check aqs-check
)sh",
                     bash_case("' '*", names), cases);
}

std::string render_zsh_completion(std::span<const Command> commands) {
  std::string names;
  std::string cases;
  for (const Command& command : commands) {
    names += fmt::format("\n    '{}:{}'", command.name, zsh_text(command.summary));
    cases += fmt::format("  {}) _arguments", command.name);
    for (const Parameter& parameter : command.parameters) {
      cases += fmt::format(" \\\n    '{}'", zsh_specification(parameter));
    }
    cases += " ;;\n";
  }
  return fmt::format(R"sh(#compdef aqs-check
if ((CURRENT == 2)); then
  local -a names=({})
  _describe command names
  return
fi
shift words
((CURRENT--))
case $words[1] in
{}esac
)sh",
                     names, cases);
}

}  // namespace aqs::check
