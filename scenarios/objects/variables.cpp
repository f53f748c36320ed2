// A scenario's `int` and `atomic`. Their ops carry the place in the scenario file.

#include <array>

#include "models/layer/values.hpp"
#include "scenarios/objects/make_object.hpp"

namespace aqs::check {
namespace {

constexpr const CellType& kInt = kCellTypeOf<int, "">;

class Variable final : public Object {
 public:
  explicit Variable(const ObjectDeclaration& declaration)
      : Object(sizeof(int), alignof(int)),
        initial_(declaration.arguments[0]),
        read_(declaration.type == ObjectType::plain ? OpKind::read : OpKind::load) {}

  void destroy() override { perform({.kind = OpKind::destruct, .cell = address(), .type = &kInt}); }

  [[nodiscard]] std::optional<int> final_value() const override {
    return from_word<int>(
        perform({.kind = read_, .ghost = Ghost::glued, .cell = address(), .type = &kInt}));
  }

 private:
  void construct() override { as<int>() = initial_; }

  int initial_;
  OpKind read_;
};

template <OpKind kKind>
int access(const Invocation& call) {
  constexpr bool kCompares = kKind == OpKind::compare_exchange;
  const int found =
      from_word<int>(perform({.kind = kKind,
                              .cell = call.object.address(),
                              .type = &kInt,
                              .operand = to_word(kCompares ? call.second : call.first),
                              .expected = kCompares ? to_word(call.first) : 0,
                              .site = call.call.site}));
  return kCompares ? static_cast<int>(found == call.first) : found;
}

template <OpKind kKind>
constexpr MethodInfo method(std::string_view name, Takes takes, Returns returns) {
  return {.name = name, .returns = returns, .invoke = access<kKind>, .takes = takes};
}

constexpr std::array kPlainMethods = {
    method<OpKind::read>("load", Takes::nothing, Returns::number),
    method<OpKind::write>("store", Takes::number, Returns::nothing)};

constexpr std::array kAtomicMethods = {
    method<OpKind::load>("load", Takes::nothing, Returns::number),
    method<OpKind::store>("store", Takes::number, Returns::nothing),
    method<OpKind::exchange>("exchange", Takes::number, Returns::number),
    method<OpKind::add>("fetch_add", Takes::number, Returns::number),
    method<OpKind::compare_exchange>("compare_and_set", Takes::two_numbers, Returns::truth)};

}  // namespace

std::unique_ptr<Object> make_variable(const ObjectDeclaration& declaration) {
  return std::make_unique<Variable>(declaration);
}

std::span<const MethodInfo> variable_methods(ObjectType type) {
  if (type == ObjectType::plain) return kPlainMethods;
  return kAtomicMethods;
}

}  // namespace aqs::check
