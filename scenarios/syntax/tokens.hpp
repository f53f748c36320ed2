#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "scenarios/syntax/code.hpp"

namespace aqs::check {

enum class TokenKind : std::uint8_t { word, number, string, symbol, line_end, file_end };

struct Token {
  TokenKind kind = TokenKind::file_end;
  std::string_view text;  ///< As written, so a string has its quotes.
  Span span;
};

/// Drops comments, and line ends inside round brackets. The last token is `file_end`.
/// Throws InputError.
std::vector<Token> tokenize(std::string_view text, std::string_view file);

/// Whether `text` would be read as one word.
bool is_word(std::string_view text);
/// A piece of a scenario without its comments, and with each gap as one space.
std::string on_one_line(std::string_view text);
/// What a string token says.
std::string unquote(const Token& string);

}  // namespace aqs::check
