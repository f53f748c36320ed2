#pragma once

// How a scenario's `custom` objects, and audits, reach a user's classes. They may be written in any
// language.

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <set>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "models/runtime/referee.hpp"
#include "scenarios/objects/method.hpp"

namespace aqs::check {

/// The methods of `aqs::Synchronizer` that a scenario can call, and those of its conditions.
enum class CustomMethod : std::uint8_t {
  acquire,
  acquire_interruptibly,
  try_acquire,  ///< The hook itself.
  try_acquire_for,
  release,
  acquire_shared,
  acquire_shared_interruptibly,
  try_acquire_shared,  ///< The hook itself.
  try_acquire_shared_for,
  release_shared,
  is_held_exclusively,
  state,
  has_queued_threads,
  has_queued_predecessors,
  has_contended,
  queue_length,
  // On a condition.
  wait,
  wait_uninterruptibly,
  wait_for,
  notify_one,
  notify_all,
  has_waiters,
  wait_queue_length,
};

inline constexpr std::size_t kMaxMethodArguments = 3;

/// One that takes a number. A duration is no parameter, since time is not modelled.
struct UserParameter {
  enum class Type : std::uint8_t { integer, truth, enumeration };

  Type type = Type::integer;
  std::vector<Value> enumerators{};
};

struct UserMethod {
  std::string name;
  CallKind kind = CallKind::action;  ///< As far as its declaration tells.
  Returns returns = Returns::nothing;
  std::optional<CustomMethod> role;  ///< The method of the base class that it is, or hides.
  std::vector<UserParameter> parameters{};
  bool is_own = false;           ///< Whether the class declares it, and it is no hook.
  bool drops_result = false;     ///< Whether it returns something that is no number.
  bool may_return_null = false;  ///< As kNullResult.
  std::string alias{};           ///< Another name that a scenario may call it by.
};

inline constexpr Value kNullResult = INT32_MIN;

/// Those of `aqs::Synchronizer`, and those of a condition.
std::span<const UserMethod> inherited_methods();
std::span<const UserMethod> condition_methods();

/// A call of a user's method ended with an exception.
class Thrown : public std::runtime_error {
 public:
  Thrown(const char* message, const char* type_name) : runtime_error(message), type(type_name) {}

  const char* type;  ///< It is never freed.
};

/// A user's class on the checking layer, or the condition class that goes with it.
class CustomClass {
 public:
  virtual ~CustomClass() = default;

  [[nodiscard]] virtual std::size_t size() const = 0;
  [[nodiscard]] virtual std::size_t alignment() const = 0;
  /// No two have the same name and number of parameters. Any whose hook it lacks is left out.
  [[nodiscard]] virtual std::span<const UserMethod> methods() const = 0;
  /// The other public ones: nobody asked for them, or their arguments cannot be made.
  [[nodiscard]] virtual std::set<std::string> uncallable_methods() const { return {}; }
  /// Null if the class cannot have conditions.
  [[nodiscard]] virtual const CustomClass* condition() const { return nullptr; }

  /// Whether Java's rules hold: see Settings::races_are_legal.
  [[nodiscard]] virtual bool is_java() const { return false; }
  /// As Program::assumptions.
  [[nodiscard]] virtual std::vector<std::string> assumptions() const { return {}; }

  /// Called outside the threads, on zeroed memory. `lock` is a condition's object, or null.
  virtual void construct(std::byte* place, std::span<const Value> arguments,
                         std::byte* lock) const = 0;
  /// Called in a thread.
  virtual void destroy(std::byte* object) const = 0;
  /// Called in a thread. Returns the method's result, or 0 if it has none, or throws Thrown.
  virtual Value call(std::byte* object, std::size_t method,
                     std::span<const Value> arguments) const = 0;
};

/// What a CallId stands for.
struct MethodCall {
  std::size_t method = 0;  ///< Indexes CustomClass::methods().
  std::vector<Value> arguments;
  bool may_be_interrupted = false;

  auto operator<=>(const MethodCall&) const = default;
};

/// What an `audit` declaration holds an object to.
struct AuditTerms {
  std::string contract;  ///< If it is empty, to what the class does one call at a time.
  bool fair = false;
  std::set<std::string> ignored_results{};  ///< Methods whose results are not compared.
};

/// A scenario's audited object, and the calls that it makes, by CallId.
struct FixedClient {
  std::vector<Value> arguments;
  std::vector<MethodCall> calls;
  ThreadIndex threads = 0;
};

/// Which of a class's own methods to make ready. Each may cost time, or fail to compile.
struct WantedMethods {
  std::set<std::string> names{};
  bool all = false;
  std::set<std::string> unwanted{};

  auto operator<=>(const WantedMethods&) const = default;
};

/// The classes that the command line names. Each method throws a std::runtime_error that says why
/// it cannot do as asked.
class CustomProvider {
 public:
  virtual ~CustomProvider() = default;

  /// The class `name`, to be constructed from `arguments` numbers. It lives as long as the
  /// provider.
  virtual const CustomClass& find(std::string_view name, std::size_t arguments,
                                  const WantedMethods& wanted) = 0;
  /// For an object of a class that `find` gave.
  virtual std::unique_ptr<Referee> referee_for(const CustomClass& /*type*/,
                                               const AuditTerms& /*terms*/,
                                               const FixedClient& /*client*/) {
    throw std::runtime_error("this class cannot be audited here");
  }
};

}  // namespace aqs::check
