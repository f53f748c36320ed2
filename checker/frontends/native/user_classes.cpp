#include "checker/frontends/native/user_classes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <stdexcept>

#include "checker/frontends/native/loaded_class.hpp"
#include "scenarios/clients/monitor.hpp"

namespace aqs::check {
namespace {

class UserClasses : public CustomProvider {
 public:
  explicit UserClasses(UserCode code) : code_(std::move(code)) {}

  const CustomClass& find(std::string_view name, std::size_t arguments) override {
    return load(name, arguments);
  }

 protected:
  const LoadedClass& load(std::string_view name, std::size_t arguments) {
    const LoadedClass& loaded =
        classes_.try_emplace(std::string(name), code_, std::string(name)).first->second;
    if (loaded.is_constructible(arguments)) return loaded;
    throw std::runtime_error(fmt::format("class '{}' has no public constructor that takes {} {}",
                                         name, arguments, arguments == 1 ? "integer" : "integers"));
  }

 private:
  UserCode code_;
  std::map<std::string, LoadedClass> classes_;
};

/// For replaying one check of an audit.
class MonitoredClasses final : public UserClasses {
 public:
  MonitoredClasses(UserCode code, Contract contract, const AuditCheck& check)
      : UserClasses(std::move(code)), contract_(contract), check_(check) {}

  const CustomClass& find(std::string_view name, std::size_t arguments) override {
    return *monitors_.emplace_back(monitor(load(name, arguments), contract_, check_));
  }

 private:
  Contract contract_;
  const AuditCheck& check_;
  std::vector<std::unique_ptr<CustomClass>> monitors_;
};

}  // namespace

std::unique_ptr<CustomProvider> load_classes(UserCode code) {
  return std::make_unique<UserClasses>(std::move(code));
}

std::unique_ptr<CustomProvider> load_classes(UserCode code, Contract contract,
                                             const AuditCheck& check) {
  return std::make_unique<MonitoredClasses>(std::move(code), contract, check);
}

}  // namespace aqs::check
