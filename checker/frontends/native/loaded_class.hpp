#pragma once

#include <memory>
#include <string>

#include "checker/frontends/native/plugin.hpp"
#include "checker/frontends/native/user_classes.hpp"
#include "models/runtime/program.hpp"
#include "scenarios/clients/audited_class.hpp"

namespace aqs::check {

/// The user's constructor threw, and so rejects its arguments.
class ConstructorThrew : public Refused {
 public:
  using Refused::Refused;
};

/// A class of the user's header, compiled and ready to be checked.
class LoadedClass final : public AuditedClass {
 public:
  /// Throws a std::runtime_error, cause first.
  LoadedClass(const UserCode& code, std::string name);

  [[nodiscard]] const std::string& name() const { return name_; }

  [[nodiscard]] std::size_t size() const override;
  [[nodiscard]] std::size_t alignment() const override;
  [[nodiscard]] bool supports(CustomMethod method) const override;
  [[nodiscard]] const CustomClass* condition() const override;
  void construct(std::byte* place, std::span<const int> arguments, std::byte* lock) const override;
  void destroy(std::byte* object) const override;
  int invoke(std::byte* object, CustomMethod method, int argument) const override;

  [[nodiscard]] bool has(Hook hook) const override;
  [[nodiscard]] bool is_constructible(std::size_t arguments) const override;
  [[nodiscard]] bool records_caller_as_owner(std::byte* object) const override;

 private:
  class Conditions;

  /// Kept after the object's memory.
  [[nodiscard]] Bridge*& bridge_of(std::byte* object) const;
  /// Runs `call` on the object's Bridge, following whatever the user's code does in it.
  template <class Call>
  int follow(std::byte* object, Call call) const;

  std::string name_;
  Plugin plugin_;
  std::unique_ptr<CustomClass> conditions_;
};

}  // namespace aqs::check
