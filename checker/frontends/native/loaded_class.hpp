#pragma once

#include <memory>
#include <string>

#include "checker/frontends/native/plugin.hpp"
#include "checker/frontends/native/user_classes.hpp"
#include "scenarios/clients/audited_class.hpp"

namespace aqs::check {

/// A class of the user's header, compiled and ready to be checked.
class LoadedClass final : public AuditedClass {
 public:
  /// Throws a std::runtime_error, cause first.
  LoadedClass(const UserCode& code, std::string name, const WantedMethods& wanted);

  [[nodiscard]] std::size_t size() const override;
  [[nodiscard]] std::size_t alignment() const override;
  [[nodiscard]] std::span<const UserMethod> methods() const override { return methods_; }
  [[nodiscard]] const CustomClass* condition() const override;
  void construct(std::byte* place, std::span<const Value> arguments,
                 std::byte* lock) const override;
  void destroy(std::byte* object) const override;
  Value call(std::byte* object, std::size_t method,
             std::span<const Value> arguments) const override;

  [[nodiscard]] const std::string& name() const override { return name_; }
  [[nodiscard]] bool is_synchronizer() const override { return plugin_.entry().hooks != nullptr; }
  [[nodiscard]] bool has(Hook hook) const override;
  [[nodiscard]] std::vector<std::vector<UserParameter>> constructors() const override;
  [[nodiscard]] std::set<std::string> uncallable_methods() const override;
  [[nodiscard]] std::set<Value> constants() const override;
  [[nodiscard]] std::string exception_name(const char* type) const override;
  [[nodiscard]] std::span<const CodeBlock> blocks() const override {
    return plugin_.blocks().all();
  }
  [[nodiscard]] std::vector<BlockId> take_reached_blocks() const override {
    return plugin_.blocks().take_entered();
  }
  [[nodiscard]] bool records_caller_as_owner(std::byte* object) const override;

 private:
  class Conditions;

  [[nodiscard]] std::span<const Overload> overloads() const;
  [[nodiscard]] bool is_hook(std::string_view name, std::size_t arity) const;
  [[nodiscard]] bool supports(CustomMethod method) const;
  void add_own_method(const Overload& overload);

  /// Kept after the object's memory.
  [[nodiscard]] AnyBridge*& bridge_of(std::byte* object) const;
  /// Gives `use` the object's Bridge, of whichever state.
  template <class Use>
  auto with_bridge(std::byte* object, Use use) const;
  /// Runs `call`, following whatever the user's code does to `object` in it.
  template <class Call>
  Value follow(std::byte* object, Call call) const;

  std::string name_;
  Plugin plugin_;
  std::unique_ptr<CustomClass> conditions_;
  std::vector<UserMethod> methods_;
  std::vector<const Overload*> own_;  // For the first of those.
};

}  // namespace aqs::check
