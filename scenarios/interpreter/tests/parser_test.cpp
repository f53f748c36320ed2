#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <random>
#include <string>

#include "models/faults/fault.hpp"
#include "reports/results/names.hpp"
#include "scenarios/catalogue/catalogue.hpp"
#include "scenarios/input/text.hpp"
#include "scenarios/interpreter/bind.hpp"

namespace aqs::check {
namespace {

using testing::HasSubstr;

/// "line:column: cause", or "" if the scenario is good.
std::string mistake_in(std::string_view text, const BindOptions& options = {}) {
  try {
    bind_scenario(parse_scenario(text, "a.aqs"), options);
    return "";
  } catch (const InputError& error) {
    return std::to_string(error.place().line) + ":" + std::to_string(error.place().column) + ": " +
           error.cause();
  }
}

/// The same for a thread's statements, which start in column 1 of line 2.
std::string mistake_in_thread(const std::string& statements) {
  return mistake_in("lock m; lock n; condition c(n); int total(0); thread t[2] {\n" + statements +
                    "\n}");
}

std::string times(std::string_view text, int count) {
  std::string all;
  for (int done = 0; done < count; ++done) all += text;
  return all;
}

TEST(Parser, ReadsEveryDeclaration) {
  const Scenario scenario = parse_scenario(R"(
      title "a \"b\" # c:\d"  # A comment.
      fault no-backward-scan; expect lost-wakeup; spurious; reclaim  // Another.
      staged thread first { c.wait(); interrupt later[1] }
      condition c(rw); rwlock rw(fair); semaphore s(-2, fair); latch latch(3); atomic x(true)
      custom g(mine::Gate, 1, -2)
      thread later[3] { })",
                                           "a.aqs");
  EXPECT_EQ(scenario.title, R"(a "b" # c:\d)");
  EXPECT_EQ(scenario.settings.fault, Fault::no_backward_scan);
  EXPECT_EQ(scenario.expect, "lost-wakeup");
  EXPECT_TRUE(scenario.settings.spurious && scenario.settings.reclaim);
  ASSERT_EQ(scenario.objects.size(), 6U);
  EXPECT_EQ(scenario.objects[0].lock, 1U);
  EXPECT_TRUE(scenario.objects[1].fair && scenario.objects[2].fair);
  EXPECT_EQ(scenario.objects[2].arguments, std::vector{-2});
  EXPECT_EQ(scenario.objects[4].arguments, std::vector{1});
  EXPECT_EQ(scenario.objects[5].class_name, "mine::Gate");
  EXPECT_EQ(scenario.objects[5].class_arguments, (std::vector<Value>{1, -2}));
  ASSERT_EQ(scenario.groups.size(), 2U);
  EXPECT_TRUE(scenario.groups[0].staged);
  EXPECT_EQ(scenario.groups[1].count, 3U);
}

TEST(Parser, AcceptsTheLayoutsThatPeopleType) {
  for (const std::string_view text :
       {"lock m\nthread t\n{\n\tif m.try_lock()\n\t{\n\t}\n\telse\n\t{\n\t}\n}",
        "thread t { try { }\ncatch { } assert (1 ==\n1) &&\n true;; }",
        "lock 锁\u00A0; thread\u3000Größe { 锁.lock() }",
        "int x; lock m(); finally { assert x == 0 }",
        "int reader(0); thread reader { join reader2; reader = 1 } thread reader2 { }",
        "int destroy(0); thread t { destroy = 1; race }"}) {
    EXPECT_EQ(mistake_in(text), "") << text;
  }
}

TEST(Parser, ShowsTheFileThePlaceAndTheLine) {
  EXPECT_THAT([] { parse_scenario("lock m\nthread t { m.lok() }\n", "a.aqs"); },
              testing::ThrowsMessage<InputError>(
                  testing::StrEq("a.aqs:2:14: lock 'm' has no method 'lok'; did you mean 'lock'?\n"
                                 "    2 | thread t { m.lok() }\n"
                                 "      |              ^")));
}

TEST(Parser, ExplainsMistakesInDeclarations) {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"", "0:0: is empty"},
      {"# Only a comment.\n", "0:0: is empty"},
      {"lock m", "0:0: has no thread"},
      {"semaphor s(1)", "1:1: expected a declaration, found 'semaphor'; did you mean 'semaphore'?"},
      {"m.lock()", "1:1: expected a declaration, found 'm'; statements go inside a thread"},
      {"lock m\nint m(0)", "2:5: lock 'm' is already declared on line 1"},
      {"thread t { }\nthread t { }", "2:8: there is already a thread 't'"},
      {"lock while", "1:6: expected a name for the lock, found 'while', which is a keyword"},
      {"lock m lock n", "1:8: expected ';' or a new line"},
      {"lock m(unfair)", "1:8: expected 'fair'"},
      {"semaphore s\n", "write 'semaphore s(COUNT)'"},
      {"int x = 0", "1:7: expected '(', found '='; write 'int x(VALUE)'"},
      {"int x(2147483648)", "1:7: '2147483648' is too large"},
      {"latch l(-1)", "1:9: a latch's count must be at least 0"},
      {"barrier b(0)", "1:11: the number of parties must be at least 1"},
      {"latch l(1); condition c(l); thread t { }", "1:25: a condition needs a lock or an rwlock"},
      {"fault no-propogate", "1:7: 'no-propogate' is no fault; did you mean 'no-propagate'?"},
      {"expect hang", "1:8: 'hang' is no kind of violation; choose from lost-wakeup, deadlock"},
      {"finally { }\nfinally { }", "2:1: a scenario can have only one 'finally'"},
      {"title \"open\nlock m", "1:7: this text has no closing"},
      {"title \u201Cx\u201D", "1:7: text goes between straight double quotes"},
      {"lock caf\uFFFD", "1:9: this is not valid UTF-8"},
      {"thread t {\n  if true {\n}", "1:10: this '{' is never closed"},
      {"thread t[0] { }", "1:10: the number of threads must be at least 1"},
      {"custom g(Gate); thread t { }", "1:10: name the header of class 'Gate' with --with"},
      {"lock m; barrier b(1) { m.lock() }; thread t { }", "1:24: a barrier's action may only"}};
  for (const auto& [text, message] : cases) EXPECT_THAT(mistake_in(text), HasSubstr(message));
}

TEST(Parser, ExplainsMistakesInStatements) {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"m.tryLock()", "2:3: lock 'm' has no method 'tryLock'; did you mean 'try_lock'?"},
      {"c.signalAll()", "did you mean 'notify_all'?"},
      {"m.frobnicate()", "has no method 'frobnicate'; it has lock, lock_interruptibly"},
      {"totl = 1", "2:1: 'totl' is not declared; did you mean 'total'?"},
      {"if true { let r = 1 }; assert r", "2:31: 'r' is not declared"},
      {"asert true", "2:1: expected a statement, found 'asert'; did you mean 'assert'?"},
      {"m.try_lock_for(100)", "2:16: 'try_lock_for' takes no duration"},
      {"m.lock(1)", "2:8: 'lock' takes no arguments"},
      {"total.store()", "2:13: 'store' takes one argument"},
      {"m.lock", "2:7: expected '('"},
      {"if m.lock() { }", "2:4: 'm.lock()' returns no value"},
      {"m = 1", "2:1: lock 'm' is not a variable"},
      {"let total = 1", "2:5: this name is taken by int 'total'"},
      {"total += 1", "write 'total = total + 1'"},
      {"if total = 1 { }", "2:10: expected '{', found '='; did you mean '=='?"},
      {"assert true & true", "2:13: unexpected '&'; did you mean '&&'?"},
      {"assert 1 +", "expected an expression"},
      {"assert interupted()", "did you mean 'interrupted'?"},
      {"m.lock() m.unlock()", "2:10: expected ';' or a new line"},
      {"try { }", "expected 'catch'"},
      {"else { }", "2:1: this 'else' follows no 'if' block"},
      {"int y(0)", "2:1: 'int' belongs outside any block"},
      {"join tt", "2:6: there is no thread 'tt'; did you mean 't'?"},
      {"join t[2]", "2:8: there is no such thread"},
      {"t.interrupt()", "2:1: 't' is a thread: write 'interrupt t'"},
      {"m.has_queued_thread(t)", "2:21: name one thread"},
      {"m.has_waiters(c)", "2:15: condition 'c' is not a condition of lock 'm'"},
      {"repeat -1 { }", "cannot be negative"}};
  for (const auto& [text, message] : cases)
    EXPECT_THAT(mistake_in_thread(text), HasSubstr(message));
}

TEST(Parser, RefusesWhatPassesALimit) {
  for (const std::string_view opening : {"(", "!", "total.store("}) {
    EXPECT_THAT(mistake_in_thread("assert " + times(opening, 80'000)),
                HasSubstr("nested too deeply"));
  }
  EXPECT_THAT(mistake_in_thread(times("if 1 {", 50'000) + times("}", 50'000)),
              HasSubstr("nested too deeply"));
  EXPECT_THAT(mistake_in("thread t[16] { }"), HasSubstr("1:10: too many threads: the limit is 15"));
  EXPECT_THAT(mistake_in("thread t[99999999999999999999] { }"), HasSubstr("too many threads"));
  EXPECT_THAT(mistake_in("thread t[15] { }; thread u { }"), HasSubstr("1:26: too many threads"));
  EXPECT_THAT(mistake_in_thread("repeat 1001 { repeat 1000 { } }"),
              HasSubstr("too many repetitions"));
  EXPECT_THAT(mistake_in("lock " + times("m", 201)), HasSubstr("too long"));
  EXPECT_THAT(mistake_in(times(" ", kMaxScenarioBytes + 1)), HasSubstr("the limit is 1 MiB"));

  EXPECT_THAT(mistake_in_thread(times("join t;", 100'000)), HasSubstr("this block is too long"));

  std::string objects;
  std::string locals;
  for (int index = 0; index < 300; ++index) {
    objects += "lock m" + std::to_string(index) + "\n";
    locals += "let r" + std::to_string(index) + " = 0\n";
  }
  EXPECT_THAT(mistake_in(objects), HasSubstr("129:6: too many objects"));
  EXPECT_THAT(mistake_in_thread(locals), HasSubstr("too many locals"));
}

TEST(Parser, KnowsEveryKindOfViolation) {
  for (int kind = 0; kind <= static_cast<int>(Kind::memory); ++kind) {
    const std::string name(name_of(static_cast<Kind>(kind)));
    EXPECT_EQ(parse_scenario("thread t { }; expect " + name, "a.aqs").expect, name);
  }
}

/// Knows one class, `Gate`, which has only the exclusive mode.
class OneGate final : public CustomProvider, private CustomClass {
 public:
  const CustomClass& find(std::string_view name, std::size_t /*arguments*/,
                          const WantedMethods& /*wanted*/) override {
    if (name != "Gate") throw std::runtime_error("no such class");
    return *this;
  }

 private:
  [[nodiscard]] std::size_t size() const override { return 1; }
  [[nodiscard]] std::size_t alignment() const override { return 256; }
  [[nodiscard]] std::span<const UserMethod> methods() const override {
    return inherited_methods().first(6);
  }
  void construct(std::byte* /*place*/, std::span<const Value> /*arguments*/,
                 std::byte* /*lock*/) const override {}
  void destroy(std::byte* /*object*/) const override {}
  Value call(std::byte* /*object*/, std::size_t /*method*/,
             std::span<const Value> /*arguments*/) const override {
    return 0;
  }
};

TEST(Bind, FitsCustomObjectsToTheirClasses) {
  OneGate classes;
  const BindOptions options{.custom = &classes};
  const auto program =
      bind_scenario(parse_scenario("custom g(Gate); thread t { g.acquire(1) }", "a.aqs"), options);
  EXPECT_EQ(program->objects()[0].address % 256, 0U);
  EXPECT_EQ(mistake_in("custom g(Gat); thread t { }", options), "1:10: no such class");
  EXPECT_THAT(mistake_in("custom g(Gate); thread t { g.acquire_shared(1) }", options),
              HasSubstr("1:28: the class of 'g' lacks the hook that 'acquire_shared' needs"));
  EXPECT_THAT(mistake_in("custom g(Gate); condition c(g); thread t { }", options),
              HasSubstr("1:27: a condition needs the hooks"));
}

TEST(Parser, TakesLongChainsForNoNesting) {
  EXPECT_EQ(mistake_in_thread("assert 1" + times(" + 1 && 1", 5000)), "");
  EXPECT_EQ(mistake_in_thread(times("if total { } else ", 5000) + "{ }"), "");
}

TEST(Parser, AcceptsOrPlacesEveryDamagedFile) {
  std::mt19937 random(7);
  int rejected = 0;
  for (int round = 0; round < 3000; ++round) {
    std::string text(catalogue()[random() % catalogue().size()].text);
    const std::string piece = text.substr(random() % text.size(), random() % 8);
    text.replace(random() % text.size(), random() % 8, piece);
    try {
      bind_scenario(parse_scenario(text, "a.aqs"));
    } catch (const InputError& error) {
      ++rejected;
      ASSERT_THAT(text, HasSubstr(error.place().source_line));
      ASSERT_LE(error.place().column, error.place().source_line.size() + 1) << text;
    }
  }
  EXPECT_GT(rejected, 1000);
}

}  // namespace
}  // namespace aqs::check
