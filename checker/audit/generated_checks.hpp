#pragma once

#include <cstdint>
#include <functional>
#include <set>
#include <string>
#include <vector>

#include "checker/audit/classes.hpp"
#include "checker/audit/client_search.hpp"
#include "checker/audit/outcome.hpp"
#include "scenarios/clients/generated/coverage.hpp"
#include "scenarios/clients/generated/levels.hpp"

namespace aqs::check {

/// The part of an audit that explores generated clients, level by level.
class GeneratedChecks {
 public:
  using Report = std::function<void(AuditOutcome)>;

  /// `classes` gives `type`. Throws a std::exception, cause first, if that cannot be driven so.
  GeneratedChecks(UserClasses& classes, const AuditedClass& type, AuditTerms terms,
                  const ClientChoices& choices, unsigned depth);

  /// How many steps there are. The last goes on towards what the others have not reached.
  [[nodiscard]] std::size_t step_count() const { return levels_.size() + 1; }
  [[nodiscard]] std::string name_of_step(std::size_t step) const;
  /// Once it has reported a violation, it leaves out the method to blame and reports only further
  /// ones. Under a contract it reports none. Throws Refused.
  void run_step(std::size_t step, const SearchOptions& options, const Report& report);

  [[nodiscard]] std::vector<CoverageGap> gaps() const;
  [[nodiscard]] std::vector<std::string> notes() const;

 private:
  /// It only ever gets worse. Once the audit cannot pass, no family need be finished.
  enum class Standing : std::uint8_t { may_pass, cut_short, violated, over };

  /// A level at one breadth, on some setups.
  struct Family {
    const Level& level;
    Breadth breadth;
    std::vector<std::size_t> setups;
    CallSet calls;
    Script script{};
  };
  struct Trial {
    std::optional<Result>
        result;  ///< Absent if no setup was small enough, or if it has found a violation.
    std::size_t setups = 0;  ///< How many of the family's first the result covers.
    std::uint64_t work = 0;
    std::uint64_t search_work = 0;
  };

  [[nodiscard]] Family family_of(const Level& level, Breadth breadth) const;
  [[nodiscard]] ClientBounds bounds_in(const Family& family, std::size_t setup) const;
  [[nodiscard]] std::optional<Breadth> next_breadth(const Level& level, Breadth done,
                                                    std::uint64_t work,
                                                    std::uint64_t allowance) const;
  void report_endless_call(const Report& report);
  void run_level(const Level& level, std::uint64_t allowance, const SearchOptions& options,
                 const Report& report);
  void run_scripts(std::uint64_t allowance, const SearchOptions& options, const Report& report);
  Trial explore(const Family& family, std::uint64_t allowance, const SearchOptions& options,
                const Report& report);
  /// False if the search cannot go on.
  bool report_finding(const Family& family, std::size_t setup, const ClientSearch::Findings& found,
                      const SearchOptions& options, const Report& report);
  [[nodiscard]] AuditOutcome outcome_of(const Family& family, Result result) const;
  [[nodiscard]] std::vector<std::string> assumptions() const;

  UserClasses& classes_;
  AuditTerms terms_;
  Study study_;
  ClientSearch search_{study_};
  std::vector<const Level*> levels_;
  std::uint64_t budget_;      // What is left of it.
  unsigned shares_left_ = 0;  // Those of the steps to come.
  BlockCoverage coverage_;
  Standing standing_ = Standing::may_pass;
  std::vector<std::string> too_large_;  // Levels, by name.
  CallSet not_raced_;
  CallSet not_made_;
  std::set<std::tuple<Kind, std::string, int>> findings_;
};

}  // namespace aqs::check
