#include "scenarios/syntax/tokens.hpp"

#include <fmt/format.h>

#include <array>

#include "reports/text/unicode.hpp"
#include "scenarios/input/input_error.hpp"

namespace aqs::check {
namespace {

/// Longer ones first, so that `<=` is not read as `<`.
constexpr std::array<std::string_view, 22> kSymbols = {
    "==", "!=", "<=", ">=", "&&", "||", "::", "{", "}", "(", ")",
    "[",  "]",  ",",  ".",  ";",  "=",  "!",  "+", "-", "<", ">"};

bool is_digit(char32_t code) { return code >= '0' && code <= '9'; }

/// Text pasted from a page or a document has the wider spaces.
bool is_space(char32_t code) {
  return code == ' ' || code == '\t' || code == '\r' || code == '\f' || code == '\v' ||
         code == 0xA0 || (code >= 0x2000 && code <= 0x200B) || code == 0x202F || code == 0x3000 ||
         code == 0xFEFF;
}

/// Any script's letters, but not the blocks of punctuation, arrows and mathematical signs.
bool is_letter(char32_t code) {
  if (code < 0x80)
    return code == '_' || code == '$' || ((code | 0x20U) >= 'a' && (code | 0x20U) <= 'z');
  const bool punctuation = code < 0xC0 || (code >= 0x2000 && code <= 0x23FF) ||
                           (code >= 0x3000 && code <= 0x3003) || (code >= 0xFF00 && code <= 0xFF0F);
  return !punctuation && !is_space(code) && code != kReplacementCharacter;
}

bool continues_word(char32_t code) { return is_letter(code) || is_digit(code); }

std::string why_unexpected(std::string_view rest) {
  const auto [code, bytes] = first_character(rest);
  if (code == kReplacementCharacter) return "this is not valid UTF-8; save the file as UTF-8";
  if (rest.starts_with("/*")) return "a comment starts with '#' or '//' and ends with its line";
  if (code == '\'' || code == U'\u201C' || code == U'\u2018') {
    return "text goes between straight double quotes";
  }
  if (code == '&' || code == '|') {
    return fmt::format("unexpected '{0}'; did you mean '{0}{0}'?", rest.front());
  }
  if (code < 0x80) return fmt::format("unexpected '{}'", rest.front());
  return fmt::format("unexpected '{}' (U+{:04X})", rest.substr(0, bytes),
                     static_cast<std::uint32_t>(code));
}

class Lexer {
 public:
  Lexer(std::string_view text, std::string_view file) : text_(text), file_(file) {}

  std::vector<Token> run() {
    std::vector<Token> tokens;
    std::size_t open_brackets = 0;
    do {
      skip_blanks();
      const Token token = next();
      if (token.text == "(") ++open_brackets;
      if (token.text == ")" && open_brackets > 0) --open_brackets;
      if (token.kind != TokenKind::line_end || open_brackets == 0) tokens.push_back(token);
    } while (tokens.empty() || tokens.back().kind != TokenKind::file_end);
    return tokens;
  }

 private:
  [[nodiscard]] std::string_view rest() const { return text_.substr(at_.offset); }
  [[nodiscard]] bool at_end() const { return at_.offset == text_.size(); }
  [[nodiscard]] char32_t peek() const { return at_end() ? 0 : first_character(rest()).code; }

  void advance() {
    const auto [code, bytes] = first_character(rest());
    at_.offset += bytes;
    at_.line += code == '\n' ? 1 : 0;
    at_.column = code == '\n' ? 1 : at_.column + 1;
  }

  template <class Test>
  void advance_while(Test test) {
    while (!at_end() && test(peek())) advance();
  }

  void skip_blanks() {
    advance_while(is_space);
    if (rest().starts_with('#') || rest().starts_with("//")) {
      advance_while([](char32_t code) { return code != '\n'; });
    }
  }

  Token next() {
    Span span = at_;
    const TokenKind kind = scan();
    span.size = at_.offset - span.offset;
    return {kind, text_.substr(span.offset, span.size), span};
  }

  TokenKind scan() {
    if (at_end()) return TokenKind::file_end;
    const char32_t first = peek();
    if (first == '\n') {
      advance();
      return TokenKind::line_end;
    }
    if (first == '"') {
      scan_string();
      return TokenKind::string;
    }
    if (continues_word(first)) {
      advance_while(continues_word);
      return is_digit(first) ? TokenKind::number : TokenKind::word;
    }
    for (const std::string_view symbol : kSymbols) {
      if (!rest().starts_with(symbol)) continue;
      for (std::size_t left = symbol.size(); left > 0; --left) advance();
      return TokenKind::symbol;
    }
    throw InputError(place_in(file_, text_, at_.offset), why_unexpected(rest()));
  }

  void scan_string() {
    const std::size_t start = at_.offset;
    for (advance(); peek() != '"'; advance()) {
      if (at_end() || peek() == '\n') {
        throw InputError(place_in(file_, text_, start),
                         "this text has no closing '\"' on its line");
      }
      if (rest().starts_with("\\\"") || rest().starts_with("\\\\")) advance();
    }
    advance();
  }

  std::string_view text_;
  std::string_view file_;
  Span at_{.line = 1, .column = 1};
};

}  // namespace

std::vector<Token> tokenize(std::string_view text, std::string_view file) {
  return Lexer(text, file).run();
}

bool is_word(std::string_view text) {
  if (text.empty() || !is_letter(first_character(text).code)) return false;
  while (!text.empty() && continues_word(first_character(text).code)) {
    text.remove_prefix(first_character(text).bytes);
  }
  return text.empty();
}

std::string on_one_line(std::string_view text) {
  std::string line;
  std::size_t end = 0;
  for (const Token& token : tokenize(text, "")) {
    if (token.kind == TokenKind::line_end || token.kind == TokenKind::file_end) continue;
    if (token.span.offset != end) line += ' ';
    line += token.text;
    end = token.span.offset + token.span.size;
  }
  return line;
}

std::string unquote(const Token& string) {
  std::string said;
  for (std::string_view rest = string.text.substr(1, string.text.size() - 2); !rest.empty();
       rest.remove_prefix(1)) {
    if (rest.starts_with("\\\"") || rest.starts_with("\\\\")) rest.remove_prefix(1);
    said += rest.front();
  }
  return said;
}

}  // namespace aqs::check
