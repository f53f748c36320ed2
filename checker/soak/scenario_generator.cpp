#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <initializer_list>
#include <string_view>
#include <utility>

#include "checker/soak/dice.hpp"
#include "checker/soak/generator.hpp"
#include "models/faults/fault.hpp"
#include "scenarios/objects/kind.hpp"
#include "scenarios/syntax/names.hpp"

namespace aqs::check::oracle {
namespace {

struct Object {
  std::string_view keyword;
  std::string name;
};

/// Most of what it writes uses a synchronizer properly, since only a scenario with no violation has
/// all its final states compared.
class ScenarioGenerator : private Dice {
 public:
  using Dice::Dice;

  Sketch scenario() {
    if (chance(25)) add_fault();
    if (chance(12)) top_.push_back({"spurious"});
    if (chance(4)) top_.push_back({"reclaim"});
    top_.push_back({"atomic a(0)"});
    top_.push_back({"int x(0)"});
    add_object("s");
    if (chance(12)) add_object("r");
    add_threads();
    if (chance(25)) {
      in_finally_ = true;
      top_.push_back(block("finally", chance(85) ? observation() : Sketch{{"assert " + test()}}));
    }
    return top_;
  }

 private:
  std::string one_of(std::initializer_list<const char*> words) { return any_of(words); }

  void add_fault() {
    const FaultInfo fault = any_of(all_faults());
    if (fault.fault != Fault::weak_handshake) top_.push_back({"fault " + std::string(fault.name)});
  }

  void add_object(const std::string& name) {
    const std::string_view keyword =
        any_of(std::array{"lock", "lock", "lock", "rwlock", "rwlock", "semaphore", "semaphore",
                          "semaphore", "latch", "barrier", "throwing_lock"});
    const bool fair = chance(35);
    const int count = below(3);
    std::string arguments = fair && (keyword == "lock" || keyword == "rwlock") ? "(fair)" : "";
    if (keyword == "semaphore") arguments = fmt::format("({}{})", count, fair ? ", fair" : "");
    if (keyword == "latch") arguments = fmt::format("({})", count);
    if (keyword == "barrier") arguments = count == 0 ? "(1)" : fair ? "(2) { a = 1 }" : "(2)";
    top_.push_back({fmt::format("{} {}{}", keyword, name, arguments)});
    objects_.push_back({keyword, name});
    if ((keyword == "lock" || keyword == "rwlock") && chance(45)) {
      top_.push_back({fmt::format("condition {0}c({0})", name)});
      conditions_.push_back(name);
    }
  }

  void add_threads() {
    groups_ = chance(25) ? 3 : chance(80) ? 2 : 1;
    for (group_ = 0; group_ < groups_; ++group_) {
      const bool twins = groups_ == 1 || (groups_ == 2 && chance(8));
      const bool staged = groups_ > 1 && chance(groups_ == 3 && group_ < 2 ? 75 : 20);
      race_due_ = staged && chance(60);
      Sketch body = statement(0);
      if (chance(30)) body = body + statement(0);
      if (chance(3)) body = {block("repeat 2", body)};
      if (chance(75)) body = {block("try", body + Sketch{{"} catch {"}, {"a = 3"}})};
      top_.push_back(
          block(fmt::format("{}thread t{}{}", staged ? "staged " : "", group_, twins ? "[2]" : ""),
                body));
    }
  }

  Sketch statement(int depth) {
    const int roll = below(100);
    if (roll < (depth == 0 ? 66 : 8)) return proper_use(any_of(objects_), depth);
    if (roll < (depth == 0 ? 74 : 20)) return any_call();
    if (roll < (depth == 0 ? 78 : 50)) return observation();
    if (roll < 90 || depth > 1) return simple_statement();
    const std::string condition = test();
    const Sketch then = statement(depth + 1);
    if (chance(25)) return {block("while " + condition, chance(50) ? Sketch{} : then)};
    return {block("if " + condition, chance(50) ? then : then + Sketch{{"} else {"}, {"a = 2"}})};
  }

  Sketch simple_statement() {
    const int other = groups_ == 1 ? 0 : (group_ + 1 + below(groups_ - 1)) % groups_;
    switch (below(10)) {
      case 0:
      case 1:
      case 2: return {{fmt::format("interrupt t{}", other)}};
      case 3: return {{fmt::format("unpark t{}", other)}};
      case 4: return {{groups_ == 1 ? "a = 1" : fmt::format("join t{}", other)}};
      case 5: return {{chance(60) ? one_of({"park()", "park_for()"}) : "assert " + test()}};
      case 6: {
        const int roll = below(100);
        return {{roll < 70   ? "x = 1"
                 : roll < 80 ? "destroy x"
                 : roll < 85 ? "destroy a"
                             : "destroy s"}};
      }
      case 7: return {{call({"atomic", "a"}, false)}};
      default: return {{one_of({"a = 1", "a = 0", "a = 1 - a"})}};
    }
  }

  std::string test() {
    switch (below(6)) {
      case 0: return "interrupted()";
      case 1: return one_of({"a == 0 && !interrupted()", "(a > 0) || false", "true && a <= 1"});
      case 2: return call(any_of(objects_), true) + " != 0";
      default: return one_of({"a == 0", "a != 1", "a < 2", "a >= 1"});
    }
  }

  /// Puts the answer to a query into the final state.
  Sketch observation() {
    const std::string answer = chance(85) || in_finally_ ? call(any_of(objects_), true) : test();
    return {{"let seen = " + answer}, {"a = seen + 4"}};
  }

  Sketch any_call() {
    const Object object = any_of(objects_);
    if (!has_condition(object) || chance(70)) return {{call(object, false)}};
    return {{call({"condition", object.name + "c"}, false)}};
  }

  [[nodiscard]] bool has_condition(const Object& object) const {
    return std::ranges::count(conditions_, object.name) != 0;
  }

  std::string call(const Object& object, bool query) {
    std::vector<MethodInfo> methods;
    for (const MethodInfo& method : find_object_kind(object.keyword)->methods) {
      const bool fits = method.takes != Takes::condition || has_condition(object);
      const bool answers = method.kind == CallKind::query && method.returns != Returns::nothing;
      if (fits && (!query || answers)) methods.push_back(method);
    }
    if (methods.empty()) return "interrupted()";
    const MethodInfo method = any_of(methods);
    std::string arguments;
    switch (method.takes) {
      case Takes::optional_count: arguments = one_of({"", "", "2", "0"}); break;
      case Takes::number: arguments = one_of({"1", "2"}); break;
      case Takes::two_numbers: arguments = "0, 1"; break;
      case Takes::thread: arguments = "t0[0]"; break;
      case Takes::condition: arguments = object.name + "c"; break;
      case Takes::nothing: break;
    }
    return fmt::format("{}.{}({})", object.name, method.name, arguments);
  }

  Sketch inside(int depth) {
    Sketch body = chance(25) && depth < 2 ? statement(depth + 1) : Sketch{};
    if (std::exchange(race_due_, false)) body.push_back({"race"});
    return body;
  }

  /// `take`, then `body`, then `give`; the last two only if a `take` that may fail succeeds.
  static Sketch bracket(const std::string& object, const std::string& take, Sketch body,
                        const std::string& give) {
    if (!give.empty()) body.push_back({object + "." + give});
    if (take.starts_with("try_") || take.find("_for") != std::string::npos) {
      return {block(fmt::format("if {}.{}", object, take), body)};
    }
    return Sketch{{object + "." + take}} + body;
  }

  Sketch proper_use(const Object& object, int depth) {
    const std::string& name = object.name;
    Sketch body = inside(depth);
    if (object.keyword == "semaphore") {
      if (chance(30)) return body + Sketch{{name + one_of({".release()", ".release(2)"})}};
      const std::string take = one_of({"acquire()", "acquire_uninterruptibly()", "try_acquire()",
                                       "try_acquire_for()", "try_acquire_for(2)"});
      return bracket(name, take, body, chance(75) ? "release()" : "");
    }
    if (object.keyword == "latch") {
      if (chance(50)) return body + Sketch{{name + ".count_down()"}};
      return bracket(name, one_of({"wait()", "wait_for()"}), body, "");
    }
    if (object.keyword == "barrier") {
      return body + Sketch{{name + one_of({".arrive_and_wait()", ".arrive_and_wait()",
                                           ".arrive_and_wait_for()", ".reset()"})}};
    }
    if (object.keyword == "throwing_lock") return bracket(name, "lock()", body, "unlock()");
    return locked(object, std::move(body));
  }

  Sketch locked(const Object& lock, Sketch body) {
    if (lock.keyword == "rwlock" && chance(50)) {
      if (chance(40)) body.push_back({"a = x"});
      const std::string take =
          one_of({"lock_shared()", "try_lock_shared()", "try_lock_shared_for()"});
      return bracket(lock.name, take, body, "unlock_shared()");
    }
    if (chance(50)) body.push_back({"x = x + 1"});
    if (has_condition(lock) && chance(85)) {
      const std::string use =
          one_of({"wait()", "wait_uninterruptibly()", "wait_for()", "wait_for()", "notify_one()",
                  "notify_one()", "notify_all()"});
      const Line line{fmt::format("{}c.{}", lock.name, use)};
      const bool guarded = use.starts_with("wait") && use != "wait_for()";
      body.push_back(guarded ? block("while x == 0", {line}) : line);
    }
    const std::string take =
        one_of({"lock()", "lock()", "lock_interruptibly()", "try_lock()", "try_lock_for()"});
    return bracket(lock.name, take, body, chance(96) ? "unlock()" : "");
  }

  Sketch top_;
  std::vector<Object> objects_;
  std::vector<std::string> conditions_;  // The locks that have one.
  int groups_ = 0;
  int group_ = 0;
  bool race_due_ = false;
  bool in_finally_ = false;
};

}  // namespace

Sketch random_scenario(std::uint64_t seed) { return ScenarioGenerator(seed).scenario(); }

}  // namespace aqs::check::oracle
