#pragma once

#include <functional>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "scenarios/clients/generated/client_choices.hpp"
#include "scenarios/clients/generated/setup.hpp"

namespace aqs::check {

/// What an audit learns of a class before it makes any two calls at once.
class Study {
 public:
  /// Runs a ClientProgram one call at a time.
  using ModelMaker = std::function<std::unique_ptr<SerialModel>(Program&)>;

  /// Throws a std::exception, cause first, if the class cannot be driven so. The first setup
  /// and the first calls are those of the fixed client, if there is one.
  Study(const AuditedClass& type, const AuditTerms& terms, const ClientChoices& choices,
        const ModelMaker& make_model, const std::optional<FixedClient>& fixed = std::nullopt);
  Study(const Study&) = delete;
  Study& operator=(const Study&) = delete;

  Repertoire repertoire;
  std::vector<Setup> setups;                    ///< The likeliest first.
  std::map<std::string, std::string> left_out;  ///< Methods that are never called, each with why.

 private:
  void add_setups(const ClientChoices& choices, const ModelMaker& make_model,
                  const std::optional<FixedClient>& fixed);
  [[nodiscard]] std::vector<std::vector<Value>> usual_constructions() const;
  void add_methods(const ClientChoices& choices);
  void add_calls(const std::vector<std::size_t>& methods);
  void drop_refused_methods();
  void require_action() const;
  [[nodiscard]] std::set<std::string_view> functions_reached();

  const ContractInfo* contract_;
  bool tolerates_refusals_;
  std::vector<Value> integers_;
  std::vector<CallId> calls_;  // Those that clients make, but for interrupted ones.
};

}  // namespace aqs::check
