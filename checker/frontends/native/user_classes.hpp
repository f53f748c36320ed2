#pragma once

#include <memory>
#include <string>
#include <vector>

#include "scenarios/clients/audited_class.hpp"

namespace aqs::check {

/// The code that a command line names.
struct UserCode {
  std::vector<std::string> headers;
  std::vector<std::string> include_folders;  ///< -I
  std::vector<std::string> definitions;      ///< -D
};

/// Compiles a class template of `code`, unless the cache has it. Throws a std::runtime_error, cause
/// first.
std::unique_ptr<AuditedClass> load_class(const UserCode& code, std::string name,
                                         const WantedMethods& wanted);

}  // namespace aqs::check
