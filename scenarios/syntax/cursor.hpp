#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "reports/text/phrases.hpp"
#include "scenarios/syntax/tokens.hpp"

namespace aqs::check {

/// A position among a scenario's tokens. Whatever it cannot find, it reports as an InputError.
class Cursor {
 public:
  Cursor(std::string_view text, std::string_view file);

  [[nodiscard]] const Token& peek(std::size_t ahead = 0) const;
  [[nodiscard]] bool at(std::string_view text) const { return peek().text == text; }
  const Token& take();
  /// Takes the next token if it is `text`.
  bool accept(std::string_view text);
  /// The same, but the token may be on a later line.
  bool accept_past_line_ends(std::string_view text);
  void skip_line_ends();
  /// Skips line ends and semicolons.
  void skip_separators();

  void expect(std::string_view text);
  /// A word that is no keyword. `what` completes "expected ...".
  const Token& expect_name(std::string_view what);
  /// Digits, with an optional minus sign.
  int expect_integer(std::string_view what);
  /// The same, of up to 64 bits.
  Value expect_value(std::string_view what);
  /// That, or `true` or `false`.
  Value expect_constant(std::string_view what);
  /// Requires that a statement or a declaration is over, and leaves a closing brace where it is.
  void expect_end();

  [[nodiscard]] std::size_t position() const { return position_; }
  void seek(std::size_t position) { position_ = position; }
  /// From the start of `first` to the end of the last token taken.
  [[nodiscard]] Span span_from(const Token& first) const;
  [[nodiscard]] std::string_view text_of(const Span& span) const;

  [[noreturn]] void fail(const Token& token, std::string cause) const;
  /// "expected `what`, found" the next token, and then `hint`.
  [[noreturn]] void fail_expected(std::string_view what, std::string_view hint = "") const;

 private:
  template <class Integer>
  Integer expect_digits(std::string_view what);

  std::string_view text_;
  std::string_view file_;
  std::vector<Token> tokens_;
  std::size_t position_ = 0;
};

}  // namespace aqs::check
