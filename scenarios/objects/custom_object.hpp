#pragma once

#include <utility>
#include <vector>

#include "scenarios/objects/object.hpp"

namespace aqs::check {

/// An object of a user's class, or a condition of the object `lock`.
class CustomObject final : public Object {
 public:
  CustomObject(const CustomClass& type, std::vector<Value> arguments, const Object* lock = nullptr)
      : Object(type.size(), type.alignment()),
        type_(type),
        arguments_(std::move(arguments)),
        lock_(lock) {}

  [[nodiscard]] const CustomClass* custom_class() const override { return &type_; }
  void destroy() override { type_.destroy(bytes().data()); }

  /// For the next `reset`.
  void set_arguments(std::vector<Value> arguments) { arguments_ = std::move(arguments); }

 private:
  void construct() override {
    type_.construct(bytes().data(), arguments_, lock_ != nullptr ? lock_->bytes().data() : nullptr);
  }

  const CustomClass& type_;
  std::vector<Value> arguments_;
  const Object* lock_;
};

}  // namespace aqs::check
