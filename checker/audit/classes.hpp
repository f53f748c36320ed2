#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "checker/frontends/native/user_classes.hpp"
#include "scenarios/clients/battery.hpp"
#include "scenarios/clients/generated/study.hpp"

namespace aqs::check {

/// The classes of a user's code, for scenarios. Each is compiled when it is first asked for.
class UserClasses final : public CustomProvider {
 public:
  explicit UserClasses(UserCode code) : code_(std::move(code)) {}

  /// From now on, each class is held to `contract` as that fixed check holds it.
  void monitor_as(Contract contract, const AuditCheck& check) { monitoring_ = {contract, check}; }
  /// From now on, `find` gives this for its name, whichever methods are wanted.
  const AuditedClass& pin(const std::string& name, const WantedMethods& wanted);

  const CustomClass& find(std::string_view name, std::size_t arguments,
                          const WantedMethods& wanted) override;
  std::unique_ptr<Referee> referee_for(const CustomClass& type, const AuditTerms& terms,
                                       const FixedClient& client) override;

 private:
  const AuditedClass& load(const std::string& name, WantedMethods wanted);

  UserCode code_;
  std::map<std::pair<std::string, WantedMethods>, std::unique_ptr<AuditedClass>> classes_;
  const AuditedClass* pinned_ = nullptr;
  std::optional<std::pair<Contract, AuditCheck>> monitoring_;
  std::vector<std::unique_ptr<CustomClass>> monitors_;
};

/// Throws a std::exception, cause first, unless `terms` make sense and `type` has what they need.
void require_fit(const AuditedClass& type, const AuditTerms& terms);

}  // namespace aqs::check
