#pragma once

#include <map>
#include <string>

#include "checker/frontends/jvm/java_code.hpp"

namespace aqs::check::jvm {

/// The checker needs no logging framework, but a JVM does. These are Java sources, by file name,
/// for the missing logging classes that the classes loaded by `vm` use. Their methods do nothing.
std::map<std::string, std::string> logger_stubs(const JavaCode& code, const Vm& vm);

}  // namespace aqs::check::jvm
