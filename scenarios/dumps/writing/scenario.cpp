// Text from a dump reaches a scenario in two ways only: on one escaped line of a comment, and as
// the letters and digits of a thread's name.

#include <fmt/format.h>

#include <algorithm>
#include <string_view>
#include <vector>

#include "scenarios/dumps/output.hpp"
#include "scenarios/dumps/scan.hpp"
#include "scenarios/dumps/words.hpp"

namespace aqs::check::dumps {
namespace {

/// An object in the scenario language. Each "{0}" is its name.
struct Spelling {
  std::string_view name;
  std::string_view declaration;
  std::string_view fair_declaration;
  std::string_view acquire;
  std::string_view release;
};

Spelling spelling_of(SyncObject::Type type, bool shared) {
  using Type = SyncObject::Type;
  switch (type) {
    case Type::lock: return {"m", "lock {0}", "lock {0}(fair)", "{0}.lock()", "{0}.unlock()"};
    case Type::rwlock:
      return {"rw", "rwlock {0}", "rwlock {0}(fair)", shared ? "{0}.lock_shared()" : "{0}.lock()",
              shared ? "{0}.unlock_shared()" : "{0}.unlock()"};
    case Type::non_reentrant_lock:
      return {"s", "semaphore {0}(1)", "", "{0}.acquire()", "{0}.release()"};
    case Type::semaphore:
      return {"s", "semaphore {0}(0)", "semaphore {0}(0, fair)", "{0}.acquire()", "{0}.release()"};
    case Type::latch: return {"l", "latch {0}(1)", "", "{0}.wait()", "{0}.count_down()"};
    case Type::barrier:
      return {"b", "barrier {0}(2)", "", "{0}.arrive_and_wait()", "{0}.arrive_and_wait()"};
    case Type::condition:
      return {"c", "lock {0}_lock; condition {0}({0}_lock)", "",
              "{0}_lock.lock(); {0}.wait(); {0}_lock.unlock()",
              "{0}_lock.lock(); {0}.notify_all(); {0}_lock.unlock()"};
  }
  return {};
}

bool is_held(SyncObject::Type type) { return type <= SyncObject::Type::non_reentrant_lock; }

/// The number keeps it apart from keywords, objects and namesakes.
std::string identifier(std::string_view name, std::size_t number) {
  constexpr std::size_t kLongest = 28;
  std::string word = fmt::format("t{}_", number);
  for (const char letter : name.substr(0, 4 * kLongest)) {
    if (word.size() == kLongest) break;
    if (is_alphanumeric(letter)) {
      word += letter;
    } else if (!word.ends_with('_')) {
      word += '_';
    }
  }
  if (word.ends_with('_')) word.pop_back();
  return word;
}

class Writer {
 public:
  explicit Writer(const Reproducer& reproducer) : play_(reproducer) {}

  [[nodiscard]] std::string declaration(std::size_t index) const {
    const SyncObject& object = play_.objects[index];
    const Spelling spelling = spelling_of(object.type, false);
    const bool fair = object.fair && !spelling.fair_declaration.empty();
    return fmt::format("{}  # {}\n",
                       spell({index}, fair ? &Spelling::fair_declaration : &Spelling::declaration),
                       object.stands_for);
  }

  [[nodiscard]] std::string thread(std::size_t index) const {
    const ThreadPlan& plan = play_.threads[index];
    std::string body;
    const auto add = [&](const std::string& statement) { body += "  " + statement + '\n'; };
    if (plan.holds) add(spell(*plan.holds, &Spelling::acquire));
    if (plan.lets_others_start) add("race");
    if (plan.waits) {
      add(spell(*plan.waits, &Spelling::acquire));
      if (plan.would_release) add(spell(*plan.would_release, &Spelling::release));
      if (is_held(play_.objects[plan.waits->object].type))
        add(spell(*plan.waits, &Spelling::release));
      if (plan.holds) add(spell(*plan.holds, &Spelling::release));
    }
    const std::string origin = plan.invented ? "Not in the dump." : shown_name(plan.name);
    return fmt::format("\n# {}{}{}\nstaged thread {} {{\n{}}}\n", origin,
                       plan.frame.empty() ? "" : " at ", plan.frame,
                       identifier(plan.name, index + 1), body);
  }

 private:
  [[nodiscard]] std::string spell(Use use, std::string_view Spelling::* part) const {
    const Spelling spelling = spelling_of(play_.objects[use.object].type, use.shared);
    return fmt::format(fmt::runtime(spelling.*part),
                       fmt::format("{}{}", spelling.name, use.object + 1));
  }

  const Reproducer& play_;
};

}  // namespace

std::string write_scenario(const Finding& finding) {
  const Reproducer& reproducer = finding.reproducer;
  std::string_view title = finding.summary;
  if (title.ends_with('.')) title.remove_suffix(1);
  std::string text =
      fmt::format("title \"{}\"\n\n# From a thread dump: {}, {}.\n", title, name_of(finding.kind),
                  finding.certain ? "certain" : "a hypothesis");
  if (!reproducer.simplification.empty()) text += "# " + reproducer.simplification + '\n';
  const auto played = static_cast<std::size_t>(
      std::ranges::count(reproducer.threads, false, &ThreadPlan::invented));
  const std::size_t stuck = finding.parties.size() + finding.blocked.size();
  if (stuck > played)
    text += fmt::format("# It leaves out {} of the {} stuck threads.\n", stuck - played, stuck);

  const Writer writer(reproducer);
  text += '\n';
  for (std::size_t object = 0; object < reproducer.objects.size(); ++object)
    text += writer.declaration(object);
  for (std::size_t plan = 0; plan < reproducer.threads.size(); ++plan) text += writer.thread(plan);
  return text;
}

}  // namespace aqs::check::dumps
