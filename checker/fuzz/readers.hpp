#pragma once

// Each feeds arbitrary bytes to one reader, as the program would. It returns whether the reader
// took them, and throws if the reader breaks a promise, as by failing with the wrong exception.

#include <stdexcept>
#include <string_view>

namespace aqs::check::fuzz {

/// What is printed must be safe for a terminal, and what is written must be a scenario.
bool dump(std::string_view bytes);
/// A refusal must be safe for a terminal.
bool scenario(std::string_view bytes);
/// A trace that is read must come back the same after it is written.
bool trace(std::string_view bytes);
/// A refusal must be safe for a terminal, and decoded code must point nowhere outside itself.
bool class_file(std::string_view bytes);
/// A refusal must be safe for a terminal, and each class that is listed must be there.
bool jar(std::string_view bytes);

inline void require(bool kept, const char* promise) {
  if (!kept) throw std::logic_error(promise);
}

inline void require_safe_to_print(std::string_view text) {
  for (const char byte : text) {
    const bool control = (byte >= 0 && byte < ' ') || byte == '\x7f';
    require(!control || byte == '\n' || byte == '\t', "no control character is printed");
  }
}

}  // namespace aqs::check::fuzz
