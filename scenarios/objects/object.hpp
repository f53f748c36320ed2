#pragma once

#include <atomic>
#include <cstddef>
#include <memory>
#include <new>
#include <optional>
#include <span>
#include <vector>

#include "models/specs/call_contract.hpp"
#include "models/specs/queue_inspector.hpp"
#include "scenarios/objects/custom_class.hpp"
#include "scenarios/objects/method.hpp"

namespace aqs::check {

/// A declared object, at one address for as long as its program lives.
class Object {
 public:
  Object(std::size_t size, std::size_t alignment);
  Object(const Object&) = delete;
  Object& operator=(const Object&) = delete;
  virtual ~Object() = default;

  /// Builds it afresh, over whatever an abandoned execution left.
  void reset();
  /// Runs its destructor, in a thread.
  virtual void destroy() = 0;

  /// Its value or its state, read once every other thread has ended.
  [[nodiscard]] virtual std::optional<int> final_value() const;
  [[nodiscard]] virtual std::optional<QueueInspector> queue() const { return std::nullopt; }
  /// The cell whose changes its methods' specifications describe; 0 if they describe none.
  [[nodiscard]] virtual Address specified_state() const { return 0; }
  /// Whether those specifications depend on the holds that the caller has.
  [[nodiscard]] virtual bool has_holds() const { return false; }
  /// The user's class, if its methods are that class's and not its kind's.
  [[nodiscard]] virtual const CustomClass* custom_class() const { return nullptr; }
  /// Checks what must hold once every thread has ended, beside the shape of the queue.
  virtual void check_at_rest(const CallSite& /*declaration*/) {}

  [[nodiscard]] std::span<std::byte> bytes() const { return bytes_; }
  [[nodiscard]] Address address() const { return reinterpret_cast<Address>(bytes_.data()); }
  template <class T>
  [[nodiscard]] T& as() const {
    return *std::launder(reinterpret_cast<T*>(bytes_.data()));
  }

 private:
  virtual void construct() = 0;

  std::vector<std::byte> storage_;
  std::span<std::byte> bytes_;
};

using Objects = std::vector<std::unique_ptr<Object>>;

/// What a method is given.
struct Invocation {
  Object& object;
  const Objects& objects;
  const CallSite& call;
  int first = 0;
  int second = 0;
  std::memory_order order = std::memory_order_seq_cst;
};

}  // namespace aqs::check
