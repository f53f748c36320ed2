#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "checker/frontends/native/debug_info/debug_file.hpp"
#include "models/runtime/op.hpp"

namespace aqs::check {

/// A place in a plug-in that the dynamic linker fills with the address of someone else's function.
struct Import {
  std::string symbol;
  Address offset = 0;
};

/// A variable of a plug-in.
struct Variable {
  std::string name;
  Address offset = 0;  ///< In the plug-in, or in its block of thread-local variables.
  std::size_t size = 0;
  bool is_thread_local = false;
};

std::vector<Import> imports_of(const DebugFile& file);
std::vector<Variable> variables_of(const DebugFile& file);
/// The offsets of the labels that begin with `prefix`.
std::vector<Address> labels_of(const DebugFile& file, std::string_view prefix);

/// `symbol` as a programmer would write it.
std::string demangled(const std::string& symbol);

}  // namespace aqs::check
