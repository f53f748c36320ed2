#include "scenarios/syntax/expressions.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <vector>

#include "reports/text/suggest.hpp"
#include "scenarios/syntax/names.hpp"
#include "scenarios/syntax/orders.hpp"

namespace aqs::check {
namespace {

struct Operator {
  std::string_view symbol;
  Opcode opcode;
  int precedence;
};

constexpr int kUnaryPrecedence = 3;
constexpr std::array<Operator, 8> kOperators = {{{"==", Opcode::equal, 0},
                                                 {"!=", Opcode::not_equal, 0},
                                                 {"<", Opcode::less, 1},
                                                 {"<=", Opcode::less_equal, 1},
                                                 {">", Opcode::greater, 1},
                                                 {">=", Opcode::greater_equal, 1},
                                                 {"+", Opcode::add, 2},
                                                 {"-", Opcode::subtract, 2}}};

constexpr std::array<std::string_view, 4> kFunctions = {"park", "park_for", "interrupted", "fence"};
constexpr std::array kFunctionOpcodes = {Opcode::park, Opcode::timed_park, Opcode::take_interrupt,
                                         Opcode::fence};

std::string_view arguments_in_words(const MethodInfo& method) {
  const bool timed = method.kind == CallKind::timed;
  switch (method.takes) {
    case Takes::nothing:
      return timed ? "no duration: the timeout may fire at any moment" : "no arguments";
    case Takes::optional_count:
      return timed ? "at most a count, and no duration" : "at most a count";
    case Takes::two_numbers: return "two arguments";
    default: return "one argument";
  }
}

}  // namespace

void ExpressionCompiler::expression() {
  const CodeBuilder::Nested nested(code_);
  logical(true);
}

void ExpressionCompiler::logical(bool is_or) {
  const std::string_view symbol = is_or ? "||" : "&&";
  const auto operand = [&] { is_or ? logical(false) : binary(0); };
  operand();
  if (!cursor_.at(symbol)) return;

  const Opcode decides = is_or ? Opcode::jump_if_true : Opcode::jump_if_false;
  std::vector<std::size_t> shortcuts = {code_.emit(decides)};
  while (cursor_.accept(symbol)) {
    cursor_.skip_line_ends();
    operand();
    shortcuts.push_back(code_.emit(decides));
  }
  code_.emit(Opcode::push, is_or ? 0 : 1);
  const std::size_t over = code_.emit(Opcode::jump);
  code_.forget_top();
  for (const std::size_t shortcut : shortcuts) code_.land(shortcut);
  code_.emit(Opcode::push, is_or ? 1 : 0);
  code_.land(over);
}

void ExpressionCompiler::binary(int precedence) {
  if (precedence == kUnaryPrecedence) return unary();
  binary(precedence + 1);
  for (;;) {
    const auto* found = std::ranges::find(kOperators, cursor_.peek().text, &Operator::symbol);
    if (found == kOperators.end() || found->precedence != precedence) return;
    cursor_.take();
    cursor_.skip_line_ends();
    binary(precedence + 1);
    code_.emit(found->opcode);
  }
}

void ExpressionCompiler::unary() {
  const bool negative_number = cursor_.at("-") && cursor_.peek(1).kind == TokenKind::number;
  if (negative_number || !(cursor_.at("!") || cursor_.at("-"))) return primary();
  const CodeBuilder::Nested nested(code_);
  const Opcode opcode = cursor_.take().text == "!" ? Opcode::logical_not : Opcode::negate;
  unary();
  code_.emit(opcode);
}

void ExpressionCompiler::primary() {
  const Token& first = cursor_.peek();
  if (first.kind == TokenKind::number || cursor_.at("-")) {
    const bool may_be_long = std::ranges::any_of(
        scenario_.objects,
        [](const ObjectDeclaration& object) { return !object.class_name.empty(); });
    code_.emit(Opcode::push, may_be_long ? cursor_.expect_value("an integer")
                                         : cursor_.expect_integer("an integer"));
  } else if (cursor_.accept("true") || cursor_.accept("false")) {
    code_.emit(Opcode::push, first.text == "true" ? 1 : 0);
  } else if (cursor_.accept("(")) {
    expression();
    cursor_.expect(")");
  } else if (at_call()) {
    const std::size_t depth = code_.depth();
    call();
    if (code_.depth() != depth) return;
    cursor_.fail(
        first, quote(on_one_line(cursor_.text_of(cursor_.span_from(first)))) + " returns no value");
  } else if (const auto slot = code_.find_local(cursor_.expect_name("an expression").text)) {
    code_.emit(Opcode::load_local, static_cast<int>(*slot));
  } else {
    const std::size_t variable = shared_variable(first);
    code_.emit_access(variable, *scenario_.objects[variable].kind->find_method("load"), first.span);
  }
}

std::size_t ExpressionCompiler::shared_variable(const Token& name) {
  std::vector<std::string_view> others = code_.locals();
  others.insert(others.end(), {"true", "false"});
  if (!find_object(scenario_, name.text) && std::ranges::count(kFunctions, name.text) != 0) {
    cursor_.fail(name, fmt::format("'{0}' is a function: write '{0}()'", name.text));
  }
  const std::size_t index = resolve_object(cursor_, scenario_, name, others);
  const ObjectDeclaration& object = scenario_.objects[index];
  if (!object.kind->is_variable) cursor_.fail(name, describe(object) + " is not a variable");
  return index;
}

void ExpressionCompiler::assignment() {
  const Token& name = cursor_.expect_name("a variable");
  const std::optional<std::size_t> slot = code_.find_local(name.text);
  const std::size_t variable = slot ? 0 : shared_variable(name);
  cursor_.expect("=");
  cursor_.skip_line_ends();
  expression();
  if (slot) {
    code_.emit(Opcode::store_local, static_cast<int>(*slot));
  } else {
    code_.emit_access(variable, *scenario_.objects[variable].kind->find_method("store"),
                      cursor_.span_from(name));
  }
}

bool ExpressionCompiler::at_call() const {
  const std::string_view next = cursor_.peek(1).text;
  return cursor_.peek().kind == TokenKind::word && (next == "." || next == "(");
}

void ExpressionCompiler::call() { cursor_.peek(1).text == "(" ? function_call() : method_call(); }

void ExpressionCompiler::require_thread(const Token& token) const {
  if (body_ != BodyKind::barrier_action) return;
  cursor_.fail(token, "a barrier's action may only use variables and assertions");
}

void ExpressionCompiler::function_call() {
  const Token& name = cursor_.take();
  const auto* found = std::ranges::find(kFunctions, name.text);
  if (found == kFunctions.end()) {
    cursor_.fail(name,
                 "there is no function " + quote(name.text) + did_you_mean(name.text, kFunctions));
  }
  const Opcode opcode = kFunctionOpcodes[static_cast<std::size_t>(found - kFunctions.begin())];
  const bool is_fence = opcode == Opcode::fence;
  if (!is_fence) require_thread(name);
  cursor_.expect("(");
  const std::memory_order order =
      is_fence ? read_order(cursor_, scenario_, Ordered::as_update) : std::memory_order_seq_cst;
  if (!is_fence && !cursor_.at(")")) {
    cursor_.fail(cursor_.peek(), quote(name.text) + " takes no arguments");
  }
  cursor_.expect(")");
  code_.emit(opcode, 0, cursor_.span_from(name));
  code_.set_order(order);
}

void ExpressionCompiler::method_call() {
  const Token& name = cursor_.expect_name("an object");
  if (code_.find_local(name.text))
    cursor_.fail(name, quote(name.text) + " is a local: it has no methods");
  const std::size_t index = resolve_object(cursor_, scenario_, name);
  const ObjectDeclaration& object = scenario_.objects[index];
  if (!object.kind->is_variable) require_thread(name);
  cursor_.expect(".");
  if (cursor_.peek().kind != TokenKind::word) cursor_.fail_expected("a method's name");
  if (object.kind->methods.empty()) return custom_call(name, index);
  const MethodInfo& method = resolve_method(cursor_, object, cursor_.take());
  const std::memory_order order = arguments(index, method);
  code_.emit_call(index, method, cursor_.span_from(name));
  code_.set_order(order);
}

/// Which methods there are is known only once the class has been loaded.
void ExpressionCompiler::custom_call(const Token& first, std::size_t object) {
  const std::string_view method = cursor_.take().text;
  scenario_.objects[object].methods_called.emplace(method);
  const bool is_audited = scenario_.audit && scenario_.audit->object == object;
  cursor_.expect("(");
  std::size_t count = 0;
  for (; count == 0 ? !cursor_.at(")") : cursor_.accept(","); ++count) {
    if (count == kMaxMethodArguments) {
      cursor_.fail(cursor_.peek(), fmt::format("too many arguments: the limit is {}", count));
    }
    if (is_audited) {
      code_.emit(Opcode::push, cursor_.expect_constant("a number, since the object is audited"));
    } else {
      expression();
    }
  }
  cursor_.expect(")");
  code_.emit_custom_call(object, method, count, cursor_.span_from(first));
}

std::memory_order ExpressionCompiler::arguments(std::size_t object, const MethodInfo& method) {
  const auto fail_count = [&] {
    cursor_.fail(cursor_.peek(),
                 fmt::format("'{}' takes {}{}", method.name, arguments_in_words(method),
                             method.ordered == Ordered::no ? "" : ", besides an optional order"));
  };
  cursor_.expect("(");
  const int wanted = argument_count(method.takes);
  for (int given = 0; given < wanted; ++given) {
    if (cursor_.at(")")) {
      if (method.takes != Takes::optional_count) fail_count();
      code_.emit(Opcode::push, 1);
    } else if (method.takes == Takes::thread) {
      thread_argument();
    } else if (method.takes == Takes::condition) {
      condition_argument(object);
    } else {
      if (given > 0) cursor_.expect(",");
      expression();
    }
  }
  const bool unclosed = cursor_.at(";") || cursor_.at("}");
  std::memory_order order = std::memory_order_seq_cst;
  const bool has_more = wanted == 0 ? !cursor_.at(")") && !unclosed : cursor_.at(",");
  if (has_more) {
    const bool is_word = cursor_.peek(wanted == 0 ? 0 : 1).kind == TokenKind::word;
    if (method.ordered == Ordered::no || !is_word) fail_count();
    cursor_.accept(",");
    order = read_order(cursor_, scenario_, method.ordered);
  }
  if (cursor_.at(",")) fail_count();
  cursor_.expect(")");
  return order;
}

void ExpressionCompiler::thread_argument() {
  const Token& name = cursor_.peek();
  const ThreadRange threads = read_threads(cursor_, scenario_);
  if (threads.count != 1) {
    cursor_.fail(name, fmt::format("name one thread, such as '{}[0]'", name.text));
  }
  code_.emit(Opcode::push, static_cast<int>(threads.first));
}

void ExpressionCompiler::condition_argument(std::size_t lock) {
  const Token& name = cursor_.expect_name("a condition");
  const std::size_t index = resolve_object(cursor_, scenario_, name);
  const ObjectDeclaration& condition = scenario_.objects[index];
  if (!condition.is_condition() || condition.lock != lock) {
    cursor_.fail(name, fmt::format("{} is not a condition of {}", describe(condition),
                                   describe(scenario_.objects[lock])));
  }
  code_.emit(Opcode::push, static_cast<int>(index));
}

}  // namespace aqs::check
