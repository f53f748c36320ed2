#pragma once

#include <cstddef>
#include <deque>
#include <optional>
#include <string>
#include <vector>

#include "scenarios/interpreter/bind.hpp"
#include "scenarios/interpreter/routine.hpp"

namespace aqs::check {

/// A scenario's objects, and its code bound to them.
class BoundScenario {
 public:
  BoundScenario(Scenario scenario, const BindOptions& options);
  BoundScenario(const BoundScenario&) = delete;
  BoundScenario& operator=(const BoundScenario&) = delete;

  [[nodiscard]] const Scenario& scenario() const { return scenario_; }
  [[nodiscard]] const Objects& objects() const { return objects_; }
  /// Indexes of the objects, with each lock before its conditions.
  [[nodiscard]] const std::vector<std::size_t>& order_of_construction() const { return order_; }
  [[nodiscard]] const Routine& group(std::size_t index) const { return groups_[index]; }
  [[nodiscard]] const Routine& finally() const { return finally_; }
  /// Null unless the scenario has an `audit` declaration.
  [[nodiscard]] Referee* referee() const { return referee_.get(); }
  [[nodiscard]] const PassedData& data() const { return data_; }

  /// The ghost cell that tells whether a `destroy` has run, for an object that has one.
  [[nodiscard]] std::optional<Address> destroyed_flag(std::size_t object) const;
  /// An object's name, at its declaration.
  [[nodiscard]] CallSite declaration(std::size_t object) const;

 private:
  /// What binding learns about an object.
  struct Details {
    Routine action;
    bool destroyable = false;
    int destroyed = 0;
  };

  void create_object(std::size_t index, CustomProvider* provider);
  template <class Action>
  void blaming(const Span& span, Action action) const;
  Routine bind(const Code& code, bool may_be_interrupted = false);
  [[nodiscard]] const UserMethod& user_method_of(const Instruction& call) const;
  void bind_custom_call(const Code& code, std::size_t position, BoundInstruction& call,
                        bool may_be_interrupted);
  void bind_call(BoundInstruction& call, std::vector<std::size_t>& locks);
  std::string_view text_of(const Span& span);
  [[nodiscard]] CodeSite site_of(const Span& span) const;
  [[noreturn]] void fail_at(const Span& span, std::string cause) const;

  Scenario scenario_;
  std::deque<std::string> rewritten_;  // Statements that ran over several lines.
  Objects objects_;
  std::vector<Details> details_;
  std::vector<std::size_t> order_;
  std::vector<Routine> groups_;
  Routine finally_;
  std::vector<MethodCall> audited_calls_;
  std::unique_ptr<Referee> referee_;
  PassedData data_;
};

}  // namespace aqs::check
