#include "scenarios/clients/generated/generator.hpp"

#include <algorithm>
#include <utility>

namespace aqs::check {

bool Debts::allow(const KnownCall& call, CallId id) const {
  const auto bars = [&](CallId owed) { return owed != kAnyCall && call.barred_by[owed]; };
  return (!call.is_give || std::ranges::count(calls_, id) != 0) &&
         (!call.give || calls_.back() == kAnyCall) && std::ranges::none_of(calls_, bars);
}

void Debts::pay(CallId call) {
  auto* owed = std::ranges::find(calls_, call);
  if (owed == calls_.end()) return;
  *owed = kAnyCall;
  std::ranges::sort(calls_);
}

void Debts::incur(const KnownCall& call) {
  if (!call.give) return;
  calls_.back() = *call.give;
  std::ranges::sort(calls_);
}

Generator::Generator(const Repertoire& repertoire, Judge& judge, ClientBounds bounds)
    : repertoire_(repertoire), judge_(judge), bounds_(std::move(bounds)) {
  const Shape& shape = bounds_.shape;
  Client client{.before = shape.before,
                .racing = shape.racing,
                .after = shape.after,
                .total = shape.total,
                .can_open = bounds_.opener.has_value()};
  for (ThreadIndex thread = 0; thread < kMaxClientThreads; ++thread) {
    client.members[thread].name = thread >= shape.threads  ? Member::kAbsent
                                  : bounds_.script.empty() ? 0
                                                           : thread;
  }
  clients_(client);
}

/// The client once the thread has begun the call, if it may.
std::optional<Generator::Client> Generator::admit(Client client, ThreadIndex thread, CallId call,
                                                  bool in_turn) const {
  Member& member = client.members[thread];
  const bool is_owed = member.debts.allow(repertoire_.calls[call], call);
  const bool opens = !is_owed && in_turn && client.can_open && bounds_.opener == call;
  if (!is_owed && !opens) return std::nullopt;
  member.debts.pay(call);
  client.can_open &= !opens;

  if (client.scripted < bounds_.script.size()) {
    if (!in_turn || bounds_.script[client.scripted++] != ScriptedCall{member.name, call})
      return std::nullopt;
    for (Member& other : client.members) {
      if (client.scripted == bounds_.script.size() && other.name != Member::kAbsent) other.name = 0;
    }
    return client;
  }
  if (repertoire_.calls[call].give && member.debts.count() >= bounds_.shape.holds)
    return std::nullopt;
  // A count that never runs out would only tell states apart.
  if (client.total == 0) return std::nullopt;
  if (client.total != Shape().total) --client.total;
  const bool joins = std::exchange(client.can_be_joined, false);
  if (opens) return client;
  if (in_turn && client.before > 0 && bounds_.before[call]) {
    --client.before;
    client.can_be_joined = bounds_.racing[call] && client.racing > 1;
    return client;
  }
  if (client.racing == 0) {
    if (!in_turn || client.after == 0 || !bounds_.after[call]) return std::nullopt;
    --client.after;
    return client;
  }
  const bool has_begun = client.racing < bounds_.shape.racing;
  if (!bounds_.racing[call] || !(in_turn || joins || has_begun)) return std::nullopt;
  client.racing -= joins && !in_turn ? 2 : 1;
  client.before = 0;
  client.can_open = false;
  return client;
}

std::vector<Referee::Ruling> Generator::begin(State state, ThreadIndex thread, CallId /*asked*/,
                                              Scene scene) {
  const Client& client = clients_[state];
  if (client.members[thread].name == Member::kAbsent) return {};
  const bool in_turn = (in_calls(state) & ~scene.asleep) == 0;
  std::size_t give_ups = 0;
  for (ThreadIndex other = 0; other < kMaxClientThreads; ++other) {
    const CallId call = judge_.call_of(client.judged, other);
    give_ups += call != kAnyCall && repertoire_.calls[call].may_give_up ? 1 : 0;
  }
  std::vector<Ruling> rulings;
  for (CallId call = 0; call < static_cast<CallId>(repertoire_.calls.size()); ++call) {
    if (repertoire_.calls[call].may_give_up && give_ups >= bounds_.shape.give_ups) continue;
    std::optional<Client> next = admit(client, thread, call, in_turn);
    if (!next) continue;
    // Data is worth passing only to a call that overlaps.
    const Scene seen{scene.asleep, scene.is_weak && (next->can_be_joined || client.racing > 0)};
    for (const Ruling& ruling : judge_.begin(client.judged, thread, call, seen)) {
      next->judged = ruling.next;
      rulings.push_back({clients_(*next), {call, ruling.reply.uses_data}});
    }
  }
  return rulings;
}

std::optional<Referee::Ruling> Generator::end(State state, ThreadIndex thread,
                                              CallOutcome outcome) {
  Client client = clients_[state];
  const CallId call = judge_.call_of(client.judged, thread);
  const std::optional<Ruling> ruling = judge_.end(client.judged, thread, outcome);
  if (!ruling) return std::nullopt;
  client.judged = ruling->next;
  if (repertoire_.succeeded(call, outcome))
    client.members[thread].debts.incur(repertoire_.calls[call]);
  if (judge_.in_calls(client.judged) == 0) client.can_be_joined = false;
  return Ruling{clients_(client), ruling->reply};
}

Referee::State Generator::renamed(State state, const Renaming& order) {
  const Client& old = clients_[state];
  Client client = old;
  client.judged = judge_.renamed(old.judged, order);
  for (ThreadIndex thread = 0; thread < kMaxClientThreads; ++thread) {
    client.members[thread] = old.members[order[thread]];
  }
  return clients_(client);
}

std::uint64_t Generator::rank(State state, ThreadIndex thread) {
  const Client& client = clients_[state];
  return hash_of_bytes<Member>({&client.members[thread], 1}) + judge_.rank(client.judged, thread);
}

}  // namespace aqs::check
