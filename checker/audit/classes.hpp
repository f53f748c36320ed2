#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "checker/frontends/jvm/java_class.hpp"
#include "checker/frontends/native/user_classes.hpp"
#include "scenarios/clients/battery.hpp"
#include "scenarios/clients/generated/study.hpp"

namespace aqs::check {

/// The classes of a user's code, for scenarios. Each is compiled when it is first asked for.
class UserClasses final : public CustomProvider {
 public:
  /// The headers of `code` may also be Java's files and folders.
  explicit UserClasses(UserCode code, JavaOptions java = {});

  /// From now on, each class is held to `terms` as that fixed check holds it.
  void monitor_as(const AuditTerms& terms, const AuditCheck& check) {
    monitoring_ = {terms, check};
  }
  /// From now on, `find` gives this for its name, whichever methods are wanted.
  const AuditedClass& pin(const std::string& name, const WantedMethods& wanted);

  const CustomClass& find(std::string_view name, std::size_t arguments,
                          const WantedMethods& wanted) override;
  std::unique_ptr<Referee> referee_for(const CustomClass& type, const AuditTerms& terms,
                                       const FixedClient& client) override;

  /// It is made when it is first asked for.
  jvm::JavaClasses& java();

 private:
  bool is_java(const std::string& name);
  const AuditedClass& load(const std::string& name, WantedMethods wanted);

  UserCode code_;
  std::vector<std::string> java_inputs_;
  JavaOptions java_options_;
  std::optional<jvm::JavaClasses> java_;
  std::map<std::pair<std::string, WantedMethods>, std::unique_ptr<AuditedClass>> classes_;
  const AuditedClass* pinned_ = nullptr;
  std::optional<std::pair<AuditTerms, AuditCheck>> monitoring_;
  std::vector<std::unique_ptr<CustomClass>> monitors_;
};

/// Throws a std::exception, cause first, unless `terms` make sense and `type` has what they need.
void require_fit(const AuditedClass& type, const AuditTerms& terms);

}  // namespace aqs::check
