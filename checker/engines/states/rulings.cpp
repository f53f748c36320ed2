#include "checker/engines/states/rulings.hpp"

namespace aqs::check::states {
namespace {

constexpr unsigned kRecentRulingBits = 15;
constexpr unsigned kSlotBits = 3;
static_assert(kMaxRefereedThreads <= 1U << kSlotBits);
constexpr std::uint64_t kNoRuling = ~std::uint64_t{0};

}  // namespace

RulingCache::RulingCache(const Automaton& automaton)
    : automaton_(automaton), recent_(automaton.layout.refereed ? 1U << kRecentRulingBits : 0) {}

/// `details` has at most 29 bits.
template <class Ask>
std::uint64_t RulingCache::answer(Question question, State state, std::uint32_t details, Ask ask) {
  const std::uint64_t key = static_cast<std::uint64_t>(state) << 32U | details << 3U |
                            static_cast<std::uint64_t>(question);
  Entry& recent = recent_[key * 0x9E37'79B9'7F4A'7C15 >> (64 - kRecentRulingBits)];
  if (recent.key == key) return recent.answer;
  Rulings& shared = *automaton_.rulings;
  const std::scoped_lock lock(shared.mutex_);
  auto known = shared.answers_.find(key);
  if (known == shared.answers_.end()) known = shared.answers_.emplace(key, ask(shared)).first;
  recent = {key, known->second};
  return recent.answer;
}

std::span<const Referee::Ruling> RulingCache::begin(State state, Slot slot, CallId asked,
                                                    Referee::Scene scene) {
  const std::uint32_t details =
      ((scene.asleep * 256U + asked) * 2U + (scene.is_weak ? 1U : 0U)) << kSlotBits | slot;
  return *reinterpret_cast<const std::vector<Referee::Ruling>*>(
      answer(Question::begin, state, details, [&](Rulings& shared) {
        const auto& rulings =
            shared.beginnings_.emplace_back(shared.referee_.begin(state, slot, asked, scene));
        for (const Referee::Ruling& ruling : rulings) {
          if (asked == kAnyCall) shared.picks_.insert(ruling.reply.word());
        }
        return reinterpret_cast<std::uint64_t>(&rulings);
      }));
}

std::optional<Referee::Ruling> RulingCache::end(State state, Slot slot, std::uint32_t outcome) {
  const std::uint64_t packed =
      answer(Question::end, state, outcome << kSlotBits | slot, [&](Rulings& shared) {
        const auto ruling = shared.referee_.end(state, slot, automaton_.call_outcomes[outcome]);
        return ruling ? static_cast<std::uint64_t>(ruling->next) << 8U | ruling->reply.word()
                      : kNoRuling;
      });
  if (packed == kNoRuling) return std::nullopt;
  return Referee::Ruling{static_cast<State>(packed >> 8U), Reply::of(packed & 0xFFU)};
}

bool RulingCache::allows_rest(State state) {
  return answer(Question::allows_rest, state, 0,
                [&](Rulings& shared) { return shared.referee_.allows_rest(state) ? 1U : 0U; }) != 0;
}

Slots RulingCache::in_calls(State state) {
  return static_cast<Slots>(answer(Question::in_calls, state, 0, [&](Rulings& shared) {
    return shared.referee_.in_calls(state);
  }));
}

Referee::State RulingCache::renamed(State state, const SlotMap& order) {
  Renaming renaming{};
  std::uint32_t details = 0;
  bool moves_any = false;
  for (Slot slot = 0; slot < kMaxRefereedThreads; ++slot) {
    renaming[slot] = slot < automaton_.layout.threads ? order[slot] : slot;
    moves_any |= renaming[slot] != slot;
    details = details << kSlotBits | renaming[slot];
  }
  if (!moves_any) return state;
  return static_cast<State>(answer(Question::renamed, state, details, [&](Rulings& shared) {
    return static_cast<std::uint64_t>(shared.referee_.renamed(state, renaming));
  }));
}

std::uint64_t RulingCache::rank(State state, Slot slot) {
  return answer(Question::rank, state, slot,
                [&](Rulings& shared) { return shared.referee_.rank(state, slot); });
}

}  // namespace aqs::check::states
