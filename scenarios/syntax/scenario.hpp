#pragma once

#include <cstddef>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "models/runtime/program.hpp"
#include "scenarios/objects/kind.hpp"
#include "scenarios/syntax/code.hpp"

namespace aqs::check {

inline constexpr std::size_t kMaxScenarioBytes = std::size_t{1} << 20;
inline constexpr std::size_t kMaxObjects = 128;
/// One of a program's threads is kept for the final checks.
inline constexpr std::size_t kMaxScenarioThreads = kMaxThreads - 1;

struct ObjectDeclaration {
  const ObjectKind* kind = nullptr;
  std::string name;
  std::vector<int> arguments;
  bool fair = false;
  std::size_t lock = 0;  ///< A condition's; indexes Scenario::objects.
  // A custom object's.
  std::string class_name;
  std::vector<Value> class_arguments;
  std::set<std::string> methods_called;
  Code action;  ///< A barrier's.
  Span span;

  [[nodiscard]] bool is_condition() const { return kind->takes(ObjectParameter::Type::lock); }
};

/// Identical threads.
struct ThreadGroup {
  std::string name;
  std::size_t count = 1;
  bool indexed = false;  ///< Whether it was declared with a count.
  bool staged = false;
  bool named = false;  ///< Whether any code names one of them, which tells them apart.
  Code code;
};

/// An `audit` declaration.
struct AuditDeclaration {
  std::size_t object = 0;
  AuditTerms terms;
  Span span;
};

/// A scenario file, with every name resolved.
struct Scenario {
  std::string file;
  std::string text;
  std::string title;
  Settings settings;
  std::optional<std::string> expect;  ///< The name of a kind of violation; always a valid one.

  std::vector<ObjectDeclaration> objects;
  std::optional<AuditDeclaration> audit;
  std::vector<ThreadGroup> groups;
  Code finally;
};

/// `text` is decoded, as read_input(path, kMaxScenarioBytes) gives it. Throws InputError.
Scenario parse_scenario(std::string_view text, std::string_view file);

/// Whether a scenario may give `word` as the name of an object, a thread or a local.
bool is_valid_name(std::string_view word);

}  // namespace aqs::check
