#pragma once

#include <cstdint>
#include <limits>
#include <map>
#include <memory>
#include <optional>
#include <vector>

#include "checker/engines/states/states_engine.hpp"
#include "scenarios/clients/generated/client_text.hpp"
#include "scenarios/clients/generated/study.hpp"

namespace aqs::check {

inline constexpr std::uint64_t kUnlimitedWork = std::numeric_limits<std::uint64_t>::max();

/// Searches families of clients on the setups of a study.
class ClientSearch {
 public:
  struct Findings : StatesSession::Findings {
    std::vector<MadeCall> client;  ///< That of a violation.
  };

  explicit ClientSearch(Study& study) : study_(study), benches_(study.setups.size()) {}

  /// Throws Refused.
  Findings search(std::size_t setup, const ClientBounds& bounds, const SearchOptions& options,
                  std::uint64_t most_work);
  /// A client that fails as those within `bounds` do, with the fewest calls and then threads that
  /// the methods of the first such client allow. One worker looks again, so that luck has no part.
  std::vector<MadeCall> smallest_client(std::size_t setup, const ClientBounds& bounds,
                                        SearchOptions options, const Findings& found);

  [[nodiscard]] Judge::Allowances allowances() const;

 private:
  /// Calls that give up make an automaton many times larger, and so slow every search on it.
  enum class Automaton : std::uint8_t { unreduced, plain, with_give_ups };

  /// What outlasts a search on one setup.
  struct Bench {
    std::unique_ptr<Judge> judge;
    std::unique_ptr<ClientProgram> program;
    std::map<Automaton, StatesSession> sessions;
  };

  [[nodiscard]] Automaton automaton_for(const ClientBounds& bounds) const;
  Findings search_once(std::size_t setup, const ClientBounds& bounds, const SearchOptions& options,
                       std::uint64_t most_work, Judge& judge);
  [[nodiscard]] std::unique_ptr<Judge> make_judge(std::size_t setup,
                                                  Judge::Sleepers sleepers) const;

  Study& study_;
  std::vector<Bench> benches_;
  Judge::Sleepers sleepers_ = Judge::Sleepers::left_out;
};

}  // namespace aqs::check
