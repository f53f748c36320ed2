#pragma once

// Our own runtime for the calls that -fsanitize=thread and -fsanitize-coverage put into a plug-in.

#include <map>
#include <string>

#include "checker/frontends/native/plugin/interface.hpp"
#include "models/runtime/op.hpp"

namespace aqs::check {

/// Functions of the checker, by the symbols that they stand in for.
using Replacements = std::map<std::string, Address, std::less<>>;

template <class Function>
Address address_of(Function* function) {
  return reinterpret_cast<Address>(function);
}

void add_instrumentation(Replacements& table);

/// Whether the compiler that made a plug-in reports every kind of access.
bool is_fully_instrumented(const PluginEntry& entry);

}  // namespace aqs::check
