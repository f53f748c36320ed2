#include "scenarios/syntax/cursor.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <utility>

#include "scenarios/input/input_error.hpp"
#include "scenarios/syntax/scenario.hpp"

namespace aqs::check {
namespace {

constexpr std::size_t kMaxNameBytes = 200;

/// The words that start declarations are not here, so `latch latch(1)` is fine.
constexpr std::array<std::string_view, 15> kKeywords = {
    "assert", "catch", "else",   "false", "finally", "if",     "interrupt", "join",
    "let",    "race",  "repeat", "true",  "try",     "unpark", "while"};

bool is_keyword(std::string_view word) { return std::ranges::count(kKeywords, word) != 0; }

std::string describe(const Token& token) {
  if (token.kind == TokenKind::line_end) return "the end of the line";
  return token.kind == TokenKind::file_end ? "the end of the file" : quote(token.text);
}

}  // namespace

bool is_valid_name(std::string_view word) {
  return word.size() <= kMaxNameBytes && is_word(word) && !is_keyword(word);
}

Cursor::Cursor(std::string_view text, std::string_view file)
    : text_(text), file_(file), tokens_(tokenize(text, file)) {}

const Token& Cursor::peek(std::size_t ahead) const {
  return tokens_[std::min(position_ + ahead, tokens_.size() - 1)];
}

const Token& Cursor::take() {
  const Token& token = peek();
  if (token.kind != TokenKind::file_end) ++position_;
  return token;
}

bool Cursor::accept(std::string_view text) {
  if (!at(text)) return false;
  take();
  return true;
}

bool Cursor::accept_past_line_ends(std::string_view text) {
  const std::size_t start = position_;
  skip_line_ends();
  if (accept(text)) return true;
  position_ = start;
  return false;
}

void Cursor::skip_line_ends() {
  while (peek().kind == TokenKind::line_end) take();
}

void Cursor::skip_separators() {
  while (peek().kind == TokenKind::line_end || at(";")) take();
}

void Cursor::expect(std::string_view text) {
  if (!accept(text)) fail_expected(quote(text));
}

const Token& Cursor::expect_name(std::string_view what) {
  const Token& name = peek();
  if (name.kind != TokenKind::word) fail_expected(what);
  if (is_keyword(name.text)) fail_expected(what, ", which is a keyword");
  if (name.text.size() > kMaxNameBytes) {
    fail(name, fmt::format("this name is too long: the limit is {} bytes", kMaxNameBytes));
  }
  return take();
}

template <class Integer>
Integer Cursor::expect_digits(std::string_view what) {
  const Token& first = peek();
  const std::string sign = accept("-") ? "-" : "";
  if (peek().kind != TokenKind::number) fail_expected(what);
  const std::string digits = sign + std::string(take().text);
  Integer value = 0;
  const char* end = digits.data() + digits.size();
  const auto [stop, error] = std::from_chars(digits.data(), end, value);
  if (stop != end) fail(first, quote(digits) + " is not a decimal integer");
  if (error != std::errc{}) {
    fail(first, quote(digits) + " is too large for a " + std::to_string(8 * sizeof value) +
                    "-bit integer");
  }
  return value;
}

int Cursor::expect_integer(std::string_view what) { return expect_digits<int>(what); }

Value Cursor::expect_value(std::string_view what) { return expect_digits<Value>(what); }

Value Cursor::expect_constant(std::string_view what) {
  if (accept("true")) return 1;
  return accept("false") ? 0 : expect_value(what);
}

void Cursor::expect_end() {
  const TokenKind next = peek().kind;
  const bool after_block = position_ > 0 && tokens_[position_ - 1].text == "}";
  if (next == TokenKind::line_end || next == TokenKind::file_end) return;
  if (at(";") || at("}") || after_block) return;
  fail_expected("';' or a new line", at("=") ? "; did you mean '=='?" : "");
}

Span Cursor::span_from(const Token& first) const {
  const Span& last = tokens_[position_ - 1].span;
  Span span = first.span;
  span.size = last.offset + last.size - span.offset;
  return span;
}

std::string_view Cursor::text_of(const Span& span) const {
  return text_.substr(span.offset, span.size);
}

void Cursor::fail(const Token& token, std::string cause) const {
  throw InputError(place_in(file_, text_, token.span.offset), std::move(cause));
}

void Cursor::fail_expected(std::string_view what, std::string_view hint) const {
  fail(peek(), fmt::format("expected {}, found {}{}", what, describe(peek()), hint));
}

}  // namespace aqs::check
