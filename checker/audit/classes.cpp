#include "checker/audit/classes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>

#include "checker/engines/states/serial/serial_machine.hpp"
#include "reports/text/phrases.hpp"
#include "scenarios/clients/monitor.hpp"

namespace aqs::check {
namespace {

/// For a scenario. It owns the study that it rules by.
class ScenarioJudge final : private Study, public Judge {
 public:
  ScenarioJudge(const AuditedClass& type, const AuditTerms& terms, const FixedClient& client)
      : Study(type, terms, {}, serial_model_of, client),
        Judge(repertoire, setups.front().standard(), std::max(client.threads, kMaxClientThreads),
              terms.contract.empty() ? Sleepers::kept : Sleepers::left_out) {}
};

}  // namespace

const AuditedClass& UserClasses::load(const std::string& name, WantedMethods wanted) {
  // These are always there, and would only make the cache miss.
  for (const UserMethod& method : inherited_methods()) wanted.names.erase(method.name);
  std::unique_ptr<AuditedClass>& loaded = classes_[{name, wanted}];
  if (!loaded) loaded = load_class(code_, name, wanted);
  return *loaded;
}

const AuditedClass& UserClasses::pin(const std::string& name, const WantedMethods& wanted) {
  return *(pinned_ = &load(name, wanted));
}

const CustomClass& UserClasses::find(std::string_view name, std::size_t arguments,
                                     const WantedMethods& wanted) {
  const AuditedClass* type = pinned_;
  if (type == nullptr && wanted.all) {
    try {
      type = &load(std::string(name), {.all = true});
    } catch (const std::runtime_error&) {  // NOLINT(bugprone-empty-catch): those that are called
                                           // may compile.
    }
  }
  if (type == nullptr) type = &load(std::string(name), {.names = wanted.names});
  if (!type->is_constructible(arguments)) {
    throw std::runtime_error(fmt::format("class '{}' has no public constructor that takes {}", name,
                                         counted(arguments, "integers")));
  }
  if (!monitoring_) return *type;
  return *monitors_.emplace_back(monitor(*type, monitoring_->first, monitoring_->second));
}

std::unique_ptr<Referee> UserClasses::referee_for(const CustomClass& type, const AuditTerms& terms,
                                                  const FixedClient& client) {
  const auto& audited = dynamic_cast<const AuditedClass&>(type);
  try {
    require_fit(audited, terms);
    return std::make_unique<ScenarioJudge>(audited, terms, client);
  } catch (const std::invalid_argument& error) {
    throw std::runtime_error(error.what());
  }
}

void require_fit(const AuditedClass& type, const AuditTerms& terms) {
  if (terms.contract.empty()) return;
  const ContractInfo& contract = find_contract(terms.contract);
  if (terms.fair && contract.contract == Contract::latch) {
    throw std::invalid_argument(
        "fairness does not apply to a latch, whose waiters all pass together");
  }
  if (!type.is_synchronizer()) {
    throw std::runtime_error(fmt::format(
        "class '{}' must derive from aqs::Synchronizer<Itself<Layer>, Layer> to be a {}: audit a "
        "wrapper with no contract",
        type.name(), contract.name));
  }
  const auto require = [&](bool has_it, const std::string& what) {
    if (has_it) return;
    throw std::runtime_error(fmt::format("class '{}' lacks the public {}, which a {} needs",
                                         type.name(), what, contract.name));
  };
  for (const Hook hook :
       {Hook::try_acquire, Hook::try_release, Hook::try_acquire_shared, Hook::try_release_shared}) {
    const bool needed = hook <= Hook::try_release ? contract.exclusive : contract.shared;
    require(!needed || type.has(hook), fmt::format("hook '{}'", signature_of(hook)));
  }
  require(type.is_constructible(contract.constructor.empty() ? 0 : 1),
          fmt::format("constructor '{}({})'", type.name(), contract.constructor));
}

}  // namespace aqs::check
