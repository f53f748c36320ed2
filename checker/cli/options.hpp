#pragma once

// What each command is asked to do, as plain values. Only arguments.cpp knows their spelling.

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "checker/engines/common/search.hpp"
#include "checker/frontends/jvm/inputs/java_options.hpp"
#include "models/faults/fault.hpp"
#include "scenarios/clients/generated/client_choices.hpp"

namespace aqs::check {

/// Each path is empty if that output is not wanted, and "-" for standard output.
struct OutputOptions {
  std::string json;
  std::string junit;
  std::string sarif;
  std::string html;
  std::string save_trace;  ///< A file, or a folder for one file per violation.
  bool verbose = false;    ///< Show the details of every result, not only of the unexpected ones.
};

/// For compiling a user's header, or finding their Java classes.
struct CompilerOptions {
  std::vector<std::string> include_folders;  ///< -I
  std::vector<std::string> definitions;      ///< -D
  JavaOptions java;
};

/// The `index`-th of `count` parts of a list, from 1. Parts take entries in turn.
struct Shard {
  std::size_t index = 1;
  std::size_t count = 1;

  [[nodiscard]] bool holds(std::size_t position) const { return position % count == index - 1; }
};

struct RunOptions {
  std::vector<std::string> inputs;  ///< Files, folders and catalogue names.
  std::optional<Fault> fault;       ///< Replaces a scenario's own.
  std::vector<std::string> with;    ///< Headers that supply `custom` classes.
  CompilerOptions compiler;
  std::optional<Engine> engine;  ///< Absent unless the user chose one; `search.engine` follows it.
  SearchOptions search;
  Shard shard;
  OutputOptions output;
};

struct ListOptions {
  std::vector<std::string> words;  ///< An entry is listed if it holds all of them.
  bool names_only = false;
};

struct ReplayCommandOptions {
  std::string trace;
  std::vector<std::string> with;
  CompilerOptions compiler;
  std::optional<std::size_t> stop_at;  ///< A step of the trace, from 1.
  bool on_jvm = false;
  OutputOptions output;
};

struct AuditOptions {
  std::string header;
  std::string class_name;
  AuditTerms terms;
  ClientChoices clients;
  unsigned depth = kDefaultDepth;
  std::string out = ".";  ///< The folder for the scenarios of findings.
  CompilerOptions compiler;
  std::optional<Engine> engine;  ///< Absent means both.
  SearchOptions search;
  Shard shard;
  OutputOptions output;
};

struct DiagnoseOptions {
  std::vector<std::string> dumps;  ///< Of one process, oldest first; "-" is standard input.
  std::string out = ".";           ///< The folder for the scenarios.
  std::string json;
};

}  // namespace aqs::check
