#include "scenarios/syntax/statements.hpp"

#include <fmt/format.h>

#include <array>
#include <vector>

#include "reports/text/suggest.hpp"
#include "scenarios/syntax/code_builder.hpp"
#include "scenarios/syntax/names.hpp"

namespace aqs::check {
namespace {

/// A thread that ran much longer than this without a shared access would be taken for a spin.
constexpr std::uint64_t kMaxRepetitions = 1'000'000;

constexpr std::array<std::string_view, 11> kStatementWords = {
    "let",  "if",        "while", "repeat", "try",    "assert",
    "race", "interrupt", "join",  "unpark", "destroy"};

class StatementCompiler {
 public:
  StatementCompiler(Cursor& cursor, Scenario& scenario, BodyKind body)
      : cursor_(cursor),
        scenario_(scenario),
        body_(body),
        code_(cursor),
        expressions_(cursor, scenario, code_, body) {}

  Code run() {
    block();
    return code_.finish();
  }

 private:
  void block() {
    const CodeBuilder::Nested nested(code_);
    const std::size_t depth = code_.context().first_local = code_.depth();
    if (!cursor_.accept_past_line_ends("{")) {
      cursor_.fail_expected("'{'", cursor_.at("=") ? "; did you mean '=='?" : "");
    }
    for (cursor_.skip_separators(); !cursor_.accept("}"); cursor_.skip_separators()) {
      statement();
      cursor_.expect_end();
    }
    drop_to(depth);
  }

  void drop_to(std::size_t depth) {
    if (code_.depth() > depth) code_.emit(Opcode::drop, static_cast<int>(code_.depth() - depth));
  }

  void statement() {
    const Token& first = cursor_.peek();
    if (cursor_.accept("let")) return let();
    if (cursor_.accept("if")) return branch();
    if (cursor_.accept("while")) return loop(first);
    if (cursor_.accept("repeat")) return repeat();
    if (cursor_.accept("try")) return try_catch();
    if (cursor_.accept("assert")) return assertion(first);
    if (cursor_.accept("race")) return race(first);
    if (cursor_.accept("interrupt")) return on_threads(Opcode::interrupt, first);
    if (cursor_.accept("join")) return on_threads(Opcode::join, first);
    if (cursor_.accept("unpark")) return on_threads(Opcode::unpark, first);
    if (cursor_.at("destroy") && cursor_.peek(1).kind == TokenKind::word) return destroy();
    if (cursor_.peek(1).text == "=") return expressions_.assignment();
    if (!expressions_.at_call()) reject(first);
    const std::size_t depth = code_.depth();
    expressions_.call();
    code_.mark_as_statement();
    drop_to(depth);
  }

  [[noreturn]] void reject(const Token& first) {
    const std::string_view word = first.text;
    if (first.kind != TokenKind::word) cursor_.fail_expected("a statement");
    if (word == "else") cursor_.fail(first, "this 'else' follows no 'if' block");
    if (word == "catch") cursor_.fail(first, "this 'catch' follows no 'try' block");
    if (find_object(scenario_, word) || code_.find_local(word)) {
      cursor_.take();
      const bool updates = cursor_.at("+") || cursor_.at("-");
      cursor_.fail_expected(
          "'=' or a method call",
          updates ? fmt::format("; write '{0} = {0} {1} 1'", word, cursor_.peek().text) : "");
    }
    if (find_object_kind(word) != nullptr || word == "thread" || word == "finally") {
      cursor_.fail(first, quote(word) + " belongs outside any block; a local is made by 'let'");
    }
    cursor_.fail_expected("a statement", word == "park" ? "; did you mean 'park()'?"
                                                        : did_you_mean(word, kStatementWords));
  }

  void let() {
    const Token& name = cursor_.expect_name("a name for the local");
    if (const auto object = find_object(scenario_, name.text)) {
      cursor_.fail(name, "this name is taken by " + describe(scenario_.objects[*object]));
    }
    cursor_.expect("=");
    cursor_.skip_line_ends();
    expressions_.expression();
    const std::optional<std::size_t> slot = code_.find_local(name.text);
    if (slot && *slot >= code_.context().first_local) {
      code_.emit(Opcode::store_local, static_cast<int>(*slot));
    } else {
      code_.name_top(name.text);
    }
  }

  void branch() {
    std::vector<std::size_t> exits;
    bool has_else = false;
    do {
      expressions_.expression();
      const std::size_t skip = code_.emit(Opcode::jump_if_false);
      block();
      has_else = cursor_.accept_past_line_ends("else");
      if (has_else) exits.push_back(code_.emit(Opcode::jump));
      code_.land(skip);
    } while (has_else && cursor_.accept("if"));
    if (has_else) block();
    for (const std::size_t exit : exits) code_.land(exit);
  }

  void loop(const Token& first) {
    {
      const CodeBuilder::Nested nested(code_);
      code_.context().iteration = static_cast<std::uint32_t>(code_.depth());
      code_.emit(Opcode::push, 0);
      const int top = code_.here();
      expressions_.expression();
      const Span header = cursor_.span_from(first);
      const std::size_t exit = code_.emit(Opcode::jump_if_false);
      block();
      code_.emit(Opcode::loop, top, header);
      code_.land(exit);
    }
    code_.emit(Opcode::leave_loop);
  }

  void repeat() {
    const CodeBuilder::Nested nested(code_);
    const Token& number = cursor_.peek();
    const int times = cursor_.expect_integer("how many times to repeat");
    if (times < 0) cursor_.fail(number, "the number of repetitions cannot be negative");
    code_.context().repetitions *= static_cast<std::uint64_t>(times);
    if (code_.context().repetitions > kMaxRepetitions) {
      cursor_.fail(number, fmt::format("too many repetitions: the limit is {}", kMaxRepetitions));
    }
    code_.emit(Opcode::push, times);
    const std::size_t top = code_.emit(Opcode::count_down);
    block();
    code_.emit(Opcode::jump, static_cast<int>(top));
    code_.land(top);
    code_.emit(Opcode::drop, 1);
  }

  void try_catch() {
    const std::size_t handler = code_.add_handler();
    {
      const CodeBuilder::Nested nested(code_);
      code_.context().handler = handler;
      block();
    }
    if (!cursor_.accept_past_line_ends("catch")) cursor_.fail_expected("'catch'");
    const std::size_t over = code_.emit(Opcode::jump);
    code_.land_handler(handler);
    block();
    code_.land(over);
  }

  void assertion(const Token& first) {
    expressions_.expression();
    code_.emit(Opcode::check, 0, cursor_.span_from(first));
  }

  void race(const Token& first) {
    expressions_.require_thread(first);
    if (body_ == BodyKind::staged_thread) code_.emit(Opcode::race, 0, first.span);
  }

  void on_threads(Opcode opcode, const Token& first) {
    expressions_.require_thread(first);
    const ThreadRange threads = read_threads(cursor_, scenario_);
    for (std::size_t offset = 0; offset < threads.count; ++offset) {
      code_.emit(opcode, static_cast<int>(threads.first + offset), cursor_.span_from(first));
    }
  }

  void destroy() {
    const Token& first = cursor_.take();
    expressions_.require_thread(first);
    const std::size_t object = resolve_object(cursor_, scenario_, cursor_.take());
    // Under an ideal collector a destructor has nothing to wait for, so its waiting goes unchecked.
    scenario_.settings.reclaim = true;
    code_.emit(Opcode::destroy, static_cast<int>(object), cursor_.span_from(first));
  }

  Cursor& cursor_;
  Scenario& scenario_;
  BodyKind body_;
  CodeBuilder code_;
  ExpressionCompiler expressions_;
};

}  // namespace

Code compile_body(Cursor& cursor, Scenario& scenario, BodyKind body) {
  return StatementCompiler(cursor, scenario, body).run();
}

}  // namespace aqs::check
