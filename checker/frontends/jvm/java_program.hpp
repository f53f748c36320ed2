#pragma once

#include <memory>
#include <string>
#include <vector>

#include "checker/frontends/jvm/java_code.hpp"
#include "models/runtime/program.hpp"

namespace aqs::check::jvm {

class Interpreter;
class Observer;
struct Solo;

/// What a program has turned out to need. Each costs states, so a search starts with none.
struct ThreadNeeds {
  ThreadIndex carriers = 0;    ///< For threads that start after the prelude.
  bool locks_threads = false;  ///< See Vm.
};

/// A Java program with a `main`.
///
/// `main` first runs alone, outside the search, for as long as that can make no difference. What it
/// has made by then are the initial objects, and the threads that it has started run from the
/// start.
class JavaProgram final : public Program {
 public:
  /// An `observer` sees all that a replay's threads do,
  /// and the prelude. Throws a std::runtime_error, cause first.
  JavaProgram(const JavaCode& code, const std::string& main_class, ThreadNeeds needs,
              Observer* observer = nullptr);
  ~JavaProgram() override;

  /// The binary name of the class to run. Throws a std::runtime_error if none has a `main`.
  static std::string main_class_of(const JavaCode& code);
  /// What to try next, if `refusal` was for want of it. Throws Refused at the limit.
  [[nodiscard]] std::optional<ThreadNeeds> greater_needs(const Refused& refusal) const;

  [[nodiscard]] const Vm& vm() const { return *vm_; }

  [[nodiscard]] const std::vector<ThreadSpec>& threads() const override { return threads_; }
  [[nodiscard]] Settings settings() const override {
    return {.races_are_legal = true, .must_end = true};
  }
  [[nodiscard]] std::vector<NamedObject> objects() const override { return {}; }
  [[nodiscard]] bool shares_stacks() const override { return false; }
  [[nodiscard]] std::vector<std::string> assumptions() const override;
  /// No search writes to the initial objects.
  void reset() override {}
  void run(std::size_t body) override;

 private:
  void run_prelude(const std::string& main_class);
  void add_started_threads();

  const JavaCode& code_;
  std::unique_ptr<Vm> vm_;
  std::unique_ptr<Interpreter> machine_;
  std::vector<ThreadSpec> threads_;
  std::vector<std::vector<Word>> first_states_;  // By body. The carriers' bodies follow.
};

}  // namespace aqs::check::jvm
