#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <limits>
#include <optional>
#include <vector>

#include "scenarios/clients/generated/judge.hpp"

namespace aqs::check {

inline constexpr ThreadIndex kMaxClientThreads = 4;

/// The most that a client does. A call is made *in turn* if all others have ended or sleep.
struct Shape {
  ThreadIndex threads = 0;
  std::uint8_t before = 0;    ///< Calls in turn.
  std::uint8_t racing = 0;    ///< Then calls that begin at any moment.
  std::uint8_t after = 0;     ///< Then calls in turn again, which show what the race has left.
  std::uint8_t give_ups = 0;  ///< Calls under way at once that may time out or be interrupted.
  std::uint8_t holds = 2;     ///< Calls that one thread owes at once.
  std::uint8_t total = std::numeric_limits<std::uint8_t>::max();
};

struct ScriptedCall {
  ThreadIndex thread = 0;
  CallId call = 0;

  auto operator<=>(const ScriptedCall&) const = default;
};
/// Calls that are made in turn.
using Script = std::vector<ScriptedCall>;

/// A family of clients.
struct ClientBounds {
  Shape shape;
  Script script{};  ///< Every client starts with these, which do not count.
  // The calls of each phase.
  CallSet before{};
  CallSet racing{};
  CallSet after{};
  /// One that may be made once without being owed, since the object starts out taken.
  std::optional<CallId> opener{};
  const Repertoire* rules = nullptr;  ///< Who owes what, if not as the study has it.
};

/// What a thread owes, in order.
class Debts {
 public:
  Debts() { calls_.fill(kAnyCall); }

  [[nodiscard]] bool allow(const KnownCall& call, CallId id) const;
  [[nodiscard]] std::size_t count() const {
    return std::ranges::find(calls_, kAnyCall) - calls_.begin();
  }
  /// When the call begins, and when it has succeeded.
  void pay(CallId call);
  void incur(const KnownCall& call);

  auto operator<=>(const Debts&) const = default;

 private:
  std::array<CallId, 10> calls_{};
};

/// Lets a ClientProgram run every client within bounds, and has a Judge rule on it.
class Generator final : public Referee {
 public:
  Generator(const Repertoire& repertoire, Judge& judge, ClientBounds bounds);

  std::vector<Ruling> begin(State state, ThreadIndex thread, CallId asked, Scene scene) override;
  std::optional<Ruling> end(State state, ThreadIndex thread, CallOutcome outcome) override;
  bool allows_rest(State state) override { return judge_.allows_rest(clients_[state].judged); }
  ThreadSet in_calls(State state) override { return judge_.in_calls(clients_[state].judged); }
  State renamed(State state, const Renaming& order) override;
  std::uint64_t rank(State state, ThreadIndex thread) override;
  Complaint complain_of_end(State state, ThreadIndex thread, CallOutcome outcome) override {
    return judge_.complain_of_end(clients_[state].judged, thread, outcome);
  }
  Complaint complain_of_rest(State state) override {
    return judge_.complain_of_rest(clients_[state].judged);
  }

 private:
  struct Member {
    static constexpr ThreadIndex kAbsent = kMaxClientThreads;

    ThreadIndex name = 0;  ///< In the script, until that is over.
    Debts debts;

    bool operator==(const Member&) const = default;
  };

  /// What a client may still do. Each phase's count is 0 once the next has begun.
  struct Client {
    State judged = State::start;
    std::array<Member, kMaxClientThreads> members{};
    std::uint16_t scripted = 0;
    std::uint8_t before = 0;
    std::uint8_t racing = 0;
    std::uint8_t after = 0;
    std::uint8_t total = 0;
    bool can_be_joined = false;  ///< Whether the last call made in turn may start the race.
    bool can_open = false;

    [[nodiscard]] std::size_t hash() const { return hash_of_bytes<Client>({this, 1}); }
    bool operator==(const Client&) const = default;
  };

  [[nodiscard]] std::optional<Client> admit(Client client, ThreadIndex thread, CallId call,
                                            bool in_turn) const;

  const Repertoire& repertoire_;
  Judge& judge_;
  ClientBounds bounds_;
  Numbering<Client, State> clients_;
};

}  // namespace aqs::check
