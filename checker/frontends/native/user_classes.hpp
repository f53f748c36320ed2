#pragma once

#include <memory>
#include <string>
#include <vector>

#include "scenarios/clients/battery.hpp"
#include "scenarios/objects/custom_class.hpp"

namespace aqs::check {

/// The code that a command line names.
struct UserCode {
  std::vector<std::string> headers;
  std::vector<std::string> include_folders;  ///< -I
  std::vector<std::string> definitions;      ///< -D
};

/// The class templates of `code`. Each is compiled when it is first asked for, unless the cache
/// has it; `find` throws a std::runtime_error, cause first, if that fails.
std::unique_ptr<CustomProvider> load_classes(UserCode code);

/// The same, with each class held to `contract` as `check` of an audit holds it.
std::unique_ptr<CustomProvider> load_classes(UserCode code, Contract contract,
                                             const AuditCheck& check);

}  // namespace aqs::check
