#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <string>
#include <vector>

#include "checker/soak/closure_sketch.hpp"
#include "checker/soak/dice.hpp"
#include "checker/soak/generator.hpp"

namespace aqs::check::oracle {
namespace {

/// Each test draws on a few phrases, mostly of one topic, so that its threads meet. That is swarm
/// testing (Groce, Zhang, Eide, Chen and Regehr, ISSTA 2012).
class ClosureGenerator : private Dice {
 public:
  using Dice::Dice;

  Sketch closure() {
    using enum Topic;
    topic_ = any_of(std::array{variables, variables, nodes, nodes, nodes, objects, parking, parking,
                               synchronizers});
    statements_ = some_of(closure_statements(), 3 + below(5));
    conditions_ = some_of(closure_conditions(), 2);
    spawns_left_ = chance(50) ? 1 : chance(90) ? 2 : kMaxSpawns;
    longest_ = spawns_left_ == 1 ? 4 : 2;
    Sketch main;
    if (chance(topic_ == parking ? 25 : 5)) main.push_back({"options.spurious"});
    if (chance(3)) main.push_back({"options.reclaim"});
    if (topic_ == nodes && chance(80)) main.push_back({"my.node = Layer::make<ListNode>()"});
    if (topic_ == nodes && chance(80)) main.push_back({"s.top = my.node"});
    if (topic_ == objects && chance(70)) main.push_back({"s.box = my.made = new Box"});
    while (spawns_left_ > 0) {
      main.push_back(spawn(true));
      if (chance(20)) main.push_back(statement(0));
    }
    main = main + statements();
    if (chance(50)) return main;
    main.push_back({"my.children.clear()"});
    main = main + opening();
    return main + statements();
  }

 private:
  /// The states engine compiles a thread once for each state in which its ancestors may spawn it,
  /// so a third generation can take minutes.
  Line spawn(bool may_spawn) {
    --spawns_left_;
    Sketch body = opening();
    body = body + statements();
    if (spawns_left_ > 0 && chance(25) && may_spawn) {
      const Line inner = spawn(false);
      body.insert(body.begin() + below(body.size() + 1), inner);
    }
    return block("spawn", body);
  }

  /// Gives a thread some nodes to work on.
  Sketch opening() {
    if (topic_ != Topic::nodes) return {};
    Sketch lines = {{chance(65) ? "my.node = s.top" : "my.node = Layer::make<ListNode>()"}};
    if (chance(30)) lines.push_back({"my.other = s.top"});
    return lines;
  }

  Sketch statements() {
    Sketch lines;
    for (int left = 1 + below(longest_); left > 0; --left) lines.push_back(statement(0));
    return lines;
  }

  Line statement(int depth) {
    if (depth > 1 || chance(82)) return {any_of(statements_)};
    const std::string condition = any_of(conditions_);
    // Only a timer finds a loop that performs no op.
    const bool loops = chance(35) && condition != "my.seen != 0";
    const std::string head = fmt::format("{} ({})", loops ? "while" : "if", condition);
    Sketch body;
    for (int left = below(2) + (loops ? 0 : 1); left > 0; --left)
      body.push_back(statement(depth + 1));
    if (loops) std::erase_if(body, allocates);
    return block(head, body);
  }

  /// A loop that does has no end of states in the oracle, which never reuses an address.
  static bool allocates(const Line& line) {
    return line.text.find("make<") != std::string::npos ||
           line.text.find("new ") != std::string::npos ||
           std::ranges::any_of(line.block, allocates);
  }

  std::vector<std::string> some_of(std::span<const Phrase> phrases, int count) {
    std::vector<std::string> chosen;
    for (; count > 0; --count) {
      const Topic topic = chance(75) ? topic_ : Topic::variables;
      std::vector<std::string_view> urn;
      for (const Phrase& phrase : phrases) {
        if (phrase.topic == topic) urn.insert(urn.end(), phrase.weight, phrase.text);
      }
      chosen.emplace_back(any_of(urn));
    }
    return chosen;
  }

  std::vector<std::string> statements_;
  std::vector<std::string> conditions_;
  Topic topic_ = Topic::variables;
  std::size_t spawns_left_ = 0;
  std::size_t longest_ = 0;  // The most statements in a row.
};

}  // namespace

Sketch random_closure(std::uint64_t seed) { return ClosureGenerator(seed).closure(); }

}  // namespace aqs::check::oracle
