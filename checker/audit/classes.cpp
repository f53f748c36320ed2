#include "checker/audit/classes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>

#include "checker/engines/states/serial/serial_machine.hpp"
#include "models/views/jdk_view.hpp"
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

UserClasses::UserClasses(UserCode code, JavaOptions java)
    : code_(std::move(code)), java_options_(std::move(java)) {
  std::ranges::copy_if(code_.headers, std::back_inserter(java_inputs_), jvm::is_java_input);
  std::erase_if(code_.headers, jvm::is_java_input);
}

jvm::JavaClasses& UserClasses::java() {
  if (!java_) java_.emplace(java_inputs_, java_options_);
  return *java_;
}

bool UserClasses::is_java(const std::string& name) {
  const bool has_java = !java_inputs_.empty() || !java_options_.class_path.empty();
  if (name.starts_with("java.")) return true;
  if (!has_java && code_.headers.empty()) {
    throw std::runtime_error(fmt::format("name the {} of class {} with --with {}",
                                         name.find('.') != std::string::npos ? "jar" : "header",
                                         quote(name),
                                         name.find('.') != std::string::npos ? "JAR" : "HEADER"));
  }
  if (!has_java || code_.headers.empty()) return has_java;
  try {
    return !java().code().internal_name_of(name).empty();
  } catch (const jvm::NoSuchClass&) {
    return false;
  }
}

const AuditedClass& UserClasses::load(const std::string& name, WantedMethods wanted) {
  if (is_java(name)) {
    std::unique_ptr<AuditedClass>& loaded = classes_[{name, wanted}];
    if (!loaded) loaded = java().load(name, wanted);
    return *loaded;
  }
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
  const auto& [terms, check] = *monitoring_;
  type->prepare_audit(terms);
  return *monitors_.emplace_back(monitor(*type, find_contract(terms.contract).contract, check));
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
  type.prepare_audit(terms);
  if (terms.contract.empty()) return;
  const ContractInfo& contract = find_contract(terms.contract);
  if (terms.fair && contract.contract == Contract::latch) {
    throw std::invalid_argument(
        "fairness does not apply to a latch, whose waiters all pass together");
  }
  if (!type.is_synchronizer() && type.is_java()) {
    throw std::runtime_error(
        fmt::format("class '{}' must be a Lock or a ReadWriteLock, or be or hold an "
                    "AbstractQueuedSynchronizer, to be a {}: audit it with no contract",
                    type.name(), contract.name));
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
    require(!needed || type.has(hook),
            fmt::format("hook '{}'", type.is_java() ? kJavaHooks[static_cast<std::size_t>(hook)]
                                                    : signature_of(hook)));
  }
  require(type.is_constructible(contract.constructor.empty() ? 0 : 1),
          fmt::format("constructor '{}({})'", type.name(), contract.constructor));
}

}  // namespace aqs::check
