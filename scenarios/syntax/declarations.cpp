// Reads a scenario in two passes, so that a name may be used above its declaration: first the
// declarations, stepping over their blocks, then the blocks.

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <utility>

#include "models/faults/fault.hpp"
#include "reports/text/suggest.hpp"
#include "scenarios/input/input_error.hpp"
#include "scenarios/syntax/cursor.hpp"
#include "scenarios/syntax/names.hpp"
#include "scenarios/syntax/scenario.hpp"
#include "scenarios/syntax/statements.hpp"

namespace aqs::check {
namespace {

constexpr std::size_t kMaxCustomArguments = 8;

constexpr std::array<std::string_view, 9> kDeclarationWords = {
    "thread", "staged", "finally", "title", "fault", "expect", "spurious", "reclaim", "audit"};
constexpr std::array<std::string_view, 9> kKinds = {"lost-wakeup", "deadlock",  "livelock",
                                                    "contract",    "invariant", "assertion",
                                                    "exception",   "data-race", "memory"};

class DeclarationParser {
 public:
  DeclarationParser(std::string_view text, std::string_view file) : cursor_(text, file) {
    scenario_.file = file;
    scenario_.text = text;
    // Blocks refer to their declarations, which therefore must not move.
    scenario_.objects.reserve(kMaxObjects);
    scenario_.groups.reserve(kMaxScenarioThreads);
  }

  Scenario run() {
    cursor_.skip_separators();
    if (at_file_end()) throw InputError({scenario_.file}, "is empty: a scenario needs a thread");
    for (; !at_file_end(); cursor_.skip_separators()) {
      declaration();
      cursor_.expect_end();
    }
    if (scenario_.groups.empty() && std::ranges::count(seen_, "finally") == 0) {
      throw InputError({scenario_.file}, "has no thread, so there is nothing to check");
    }
    for (const auto& [condition, lock] : locks_) attach(*condition, *lock);
    if (audited_ != nullptr) settle_audit();
    for (const Block& block : blocks_) {
      cursor_.seek(block.position);
      *block.code = compile_body(cursor_, scenario_, block.kind);
    }
    return std::move(scenario_);
  }

 private:
  using Type = ObjectParameter::Type;

  struct Block {
    std::size_t position;
    BodyKind kind;
    Code* code;
  };

  [[nodiscard]] bool at_file_end() const { return cursor_.peek().kind == TokenKind::file_end; }

  void declaration() {
    const std::string_view word = cursor_.peek().text;
    if (const ObjectKind* kind = find_object_kind(word)) {
      object(*kind);
    } else if (word == "thread" || word == "staged") {
      threads();
    } else if (accept_once("finally")) {
      defer_block(BodyKind::thread, scenario_.finally);
    } else if (accept_once("title")) {
      if (cursor_.peek().kind != TokenKind::string)
        cursor_.fail_expected("a title in double quotes");
      scenario_.title = unquote(cursor_.take());
    } else if (accept_once("fault")) {
      std::vector<std::string_view> names;
      for (const FaultInfo& fault : all_faults()) names.push_back(fault.name);
      scenario_.settings.fault = *find_fault(one_of(names, "fault"));
    } else if (accept_once("expect")) {
      scenario_.expect = one_of(kKinds, "kind of violation");
    } else if (accept_once("audit")) {
      audit();
    } else if (cursor_.accept("spurious")) {
      scenario_.settings.spurious = true;
    } else if (cursor_.accept("reclaim")) {
      scenario_.settings.reclaim = true;
    } else {
      std::vector<std::string_view> words;
      for (const ObjectKind* known : object_kinds()) words.push_back(known->keyword);
      words.insert(words.end(), kDeclarationWords.begin(), kDeclarationWords.end());
      const bool is_statement = cursor_.peek(1).text == "." || cursor_.peek(1).text == "=";
      cursor_.fail_expected("a declaration", is_statement ? "; statements go inside a thread"
                                                          : did_you_mean(word, words));
    }
  }

  bool accept_once(std::string_view word) {
    if (!cursor_.at(word)) return false;
    if (std::ranges::count(seen_, word) != 0) {
      cursor_.fail(cursor_.peek(), fmt::format("a scenario can have only one '{}'", word));
    }
    seen_.push_back(cursor_.take().text);
    return true;
  }

  /// Reads a name with hyphens in it, which is several tokens.
  std::string_view hyphenated(std::string_view what) {
    const Token& first = cursor_.peek();
    if (first.kind != TokenKind::word) cursor_.fail_expected(fmt::format("the name of a {}", what));
    cursor_.take();
    while (cursor_.accept("-")) {
      if (cursor_.peek().kind == TokenKind::word) cursor_.take();
    }
    return cursor_.text_of(cursor_.span_from(first));
  }

  std::string_view one_of(std::span<const std::string_view> names, std::string_view what) {
    const Token& first = cursor_.peek();
    const std::string_view name = hyphenated(what);
    if (std::ranges::count(names, name) != 0) return name;
    std::string advice = did_you_mean(name, names);
    if (advice.empty()) {
      for (const std::string_view known : names) {
        advice += fmt::format("{}{}", advice.empty() ? "; choose from " : ", ", known);
      }
    }
    cursor_.fail(first, fmt::format("{} is no {}{}", quote(name), what, advice));
  }

  void audit() {
    audited_ = &cursor_.expect_name("a custom object");
    AuditTerms& terms = scenario_.audit.emplace().terms;
    if (cursor_.accept("as")) {
      terms.fair = cursor_.accept("fair");
      terms.contract = hyphenated("contract");
    }
    if (cursor_.accept("ignoring")) {
      do {
        if (cursor_.peek().kind != TokenKind::word) cursor_.fail_expected("the name of a method");
        terms.ignored_results.emplace(cursor_.take().text);
      } while (cursor_.accept(","));
    }
    scenario_.audit->span = cursor_.span_from(*audited_);
    scenario_.settings.memory_model = MemoryModel::rc11;
  }

  void settle_audit() {
    const std::size_t index = scenario_.audit->object =
        resolve_object(cursor_, scenario_, *audited_);
    if (scenario_.objects[index].class_name.empty()) {
      cursor_.fail(*audited_, "only a custom object can be audited, not " +
                                  describe(scenario_.objects[index]));
    }
    for (const auto& [condition, lock] : locks_) {
      if (condition->lock == index) cursor_.fail(*lock, "an audited object can have no condition");
    }
    // One more is `finally`, and the audit keeps one that never makes a call.
    if (thread_count_ + 2 > kMaxRefereedThreads) {
      cursor_.fail(*audited_, fmt::format("too many threads for an audit: the limit is {}",
                                          kMaxRefereedThreads - 2));
    }
  }

  void defer_block(BodyKind kind, Code& code) {
    cursor_.skip_line_ends();
    blocks_.push_back({cursor_.position(), kind, &code});
    const Token& opening = cursor_.peek();
    cursor_.expect("{");
    for (std::size_t open = 1; open > 0; cursor_.take()) {
      if (at_file_end()) cursor_.fail(opening, "this '{' is never closed");
      if (cursor_.at("{")) ++open;
      if (cursor_.at("}")) --open;
    }
  }

  void threads() {
    ThreadGroup group{.staged = cursor_.accept("staged")};
    cursor_.expect("thread");
    const Token& name = cursor_.expect_name("a name for the thread");
    group.name = name.text;
    if (std::ranges::count(scenario_.groups, name.text, &ThreadGroup::name) != 0) {
      cursor_.fail(name, "there is already a thread " + quote(name.text));
    }
    group.indexed = cursor_.accept("[");
    const Token& counted = group.indexed ? cursor_.peek() : name;
    if (group.indexed) {
      const bool absurd = counted.kind == TokenKind::number && counted.text.size() > 9;
      const int count = absurd ? kMaxThreads : cursor_.expect_integer("the number of threads");
      if (count < 1) cursor_.fail(counted, "the number of threads must be at least 1");
      group.count = static_cast<std::size_t>(count);
    }
    thread_count_ += group.count;
    if (thread_count_ > kMaxScenarioThreads) {
      cursor_.fail(counted, fmt::format("too many threads: the limit is {}", kMaxScenarioThreads));
    }
    if (group.indexed) cursor_.expect("]");
    const BodyKind kind = group.staged ? BodyKind::staged_thread : BodyKind::thread;
    defer_block(kind, scenario_.groups.emplace_back(std::move(group)).code);
  }

  void object(const ObjectKind& kind) {
    cursor_.take();
    const Token& name = cursor_.expect_name(fmt::format("a name for the {}", kind.keyword));
    if (const auto other = find_object(scenario_, name.text)) {
      const ObjectDeclaration& first = scenario_.objects[*other];
      cursor_.fail(
          name, fmt::format("{} is already declared on line {}", describe(first), first.span.line));
    }
    if (scenario_.objects.size() == kMaxObjects) {
      cursor_.fail(name, fmt::format("too many objects: the limit is {}", kMaxObjects));
    }
    ObjectDeclaration& object = scenario_.objects.emplace_back(
        ObjectDeclaration{.kind = &kind, .name = std::string(name.text), .span = name.span});
    if (cursor_.accept("(")) {
      arguments(object);
      cursor_.expect(")");
    } else if (const std::string_view example = example_argument(kind); !example.empty()) {
      if (cursor_.at("=") || !kind.takes(Type::value)) {
        cursor_.fail_expected("'('",
                              fmt::format("; write '{} {}({})'", kind.keyword, name.text, example));
      }
      object.arguments = {0};
    }
    if (kind.takes_action && cursor_.at("{")) {
      defer_block(BodyKind::barrier_action, object.action);
    }
  }

  /// Empty if the brackets may be left out.
  static std::string_view example_argument(const ObjectKind& kind) {
    switch (kind.parameters.empty() ? Type::fairness : kind.parameters.front().type) {
      case Type::count: return "COUNT";
      case Type::value: return "VALUE";
      case Type::lock: return "LOCK";
      case Type::user_class: return "CLASS";
      case Type::fairness: break;
    }
    return "";
  }

  void arguments(ObjectDeclaration& object) {
    for (bool is_first = true; const ObjectParameter& parameter : object.kind->parameters) {
      if (parameter.type == Type::fairness && cursor_.at(")")) return;
      if (!std::exchange(is_first, false)) {
        if (parameter.type == Type::fairness && !cursor_.at(",")) return;
        cursor_.expect(",");
      }
      argument(object, parameter);
    }
  }

  void argument(ObjectDeclaration& object, const ObjectParameter& parameter) {
    const std::string_view what = parameter.description;
    switch (parameter.type) {
      case Type::count: return object.arguments.push_back(at_least(parameter.least, what));
      case Type::value: return object.arguments.push_back(constant(what));
      case Type::fairness: return fairness(object);
      case Type::lock: locks_.emplace_back(&object, &cursor_.expect_name(what)); return;
      case Type::user_class: return custom_arguments(object);
    }
  }

  void fairness(ObjectDeclaration& object) {
    if (!cursor_.accept("fair")) cursor_.fail_expected("'fair'", "; without it, it is non-fair");
    object.fair = true;
  }

  int constant(std::string_view what) {
    if (cursor_.accept("true")) return 1;
    return cursor_.accept("false") ? 0 : cursor_.expect_integer(what);
  }

  int at_least(int least, std::string_view what) {
    const Token& number = cursor_.peek();
    const int value = cursor_.expect_integer(what);
    if (value < least) cursor_.fail(number, fmt::format("{} must be at least {}", what, least));
    return value;
  }

  void custom_arguments(ObjectDeclaration& object) {
    object.span = cursor_.peek().span;
    // A Java package may be called `atomic`, or by any other word of ours.
    const auto add_part = [&] {
      const bool is_qualified = cursor_.peek(1).text == "." || !object.class_name.empty();
      object.class_name += is_qualified && cursor_.peek().kind == TokenKind::word
                               ? cursor_.take().text
                               : cursor_.expect_name("the name of a class").text;
    };
    for (add_part(); cursor_.peek().text == "::" || cursor_.peek().text == "."; add_part()) {
      object.class_name += cursor_.take().text;
    }
    while (cursor_.accept(",")) {
      if (object.class_arguments.size() == kMaxCustomArguments) {
        cursor_.fail(cursor_.peek(),
                     fmt::format("too many arguments: the limit is {}", kMaxCustomArguments));
      }
      object.class_arguments.push_back(cursor_.expect_constant("an integer"));
    }
  }

  void attach(ObjectDeclaration& condition, const Token& name) {
    condition.lock = resolve_object(cursor_, scenario_, name);
    const ObjectDeclaration& lock = scenario_.objects[condition.lock];
    if (lock.kind->condition == nullptr) {
      cursor_.fail(name, "a condition needs a lock or an rwlock, not " + describe(lock));
    }
    condition.kind = &lock.kind->condition();
  }

  Cursor cursor_;
  Scenario scenario_;
  std::vector<Block> blocks_;
  std::vector<std::pair<ObjectDeclaration*, const Token*>> locks_;
  std::vector<std::string_view> seen_;
  const Token* audited_ = nullptr;
  std::size_t thread_count_ = 0;
};

}  // namespace

Scenario parse_scenario(std::string_view text, std::string_view file) {
  if (text.size() > kMaxScenarioBytes) {
    throw InputError({std::string(file)},
                     fmt::format("is too large: the limit is {} MiB", kMaxScenarioBytes >> 20U));
  }
  return DeclarationParser(text, file).run();
}

}  // namespace aqs::check
