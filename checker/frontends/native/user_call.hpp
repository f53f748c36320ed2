#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "checker/frontends/native/object_memory.hpp"
#include "checker/frontends/native/plugin.hpp"
#include "models/runtime/runtime.hpp"
#include "scenarios/clients/contract.hpp"

namespace aqs::check {

/// The record that frame pointers link. That of a function which a plug-in calls leads to the
/// user's line.
struct Frame {
  const Frame* caller;
  Address return_address;
};

#define AQS_THIS_FRAME static_cast<const Frame*>(__builtin_frame_address(0))

/// One call into an object of a user's class, from a thread or to construct it. It turns what the
/// instrumentation reports into ops, and refuses what cannot be followed.
class UserCall final : public Interposer {
 public:
  /// Follows the thread until it is destroyed.
  UserCall(const Plugin& plugin, const ObjectMemory& memory);
  UserCall(const UserCall&) = delete;
  UserCall& operator=(const UserCall&) = delete;
  ~UserCall();

  /// Runs `constructor` outside the threads. Throws Refused, also if it crashes or never ends.
  static void construct(const Plugin& plugin, const ObjectMemory& memory,
                        const std::function<void()>& constructor);
  /// Destroys the thread's private objects that are newer than `kept`.
  void destroy_privates(const ThreadContext::Private* kept);
  /// Null if none is running.
  static UserCall* current();

  [[nodiscard]] const Plugin& plugin() const { return plugin_; }
  [[nodiscard]] const ObjectMemory& memory() const { return memory_; }
  [[nodiscard]] bool is_constructor() const { return thread_ == nullptr; }
  [[nodiscard]] bool is_in_hook() const { return hook_.is_hook; }
  [[nodiscard]] CodeSite site_of(const Frame* frame) const;

  // The user's code makes the access as soon as these return.
  void will_read(Address address, std::size_t size, const Frame* frame);
  void will_write(Address address, std::size_t size, const Frame* frame);
  /// Performs `op` on the atomic at `address`, and returns the value found.
  Word atomic(Op op, Address address, std::size_t size, const Frame* frame);
  /// The user's code begins a basic block.
  void enter_block(const Frame* frame);

  /// `what` completes "the class ...".
  [[noreturn]] void refuse(std::string_view what, const CodeSite& site) const;
  [[noreturn]] void fail(Failure failure, std::string_view text, const CodeSite& site) const;
  [[noreturn]] void refuse_missing(Hook hook) const;

  /// While one lives, the call notes which `return` the hook takes.
  class HookScope;
  void note_return(Hook hook, std::int64_t amount, int result) const;

  void pausing() override;
  void resumed() override;
  [[nodiscard]] CodeSite site() const override;
  CodeSite crashed() override;

 private:
  using Cell = ObjectMemory::Cell;
  using Cells = std::vector<Cell>;

  struct Write {
    std::size_t offset = 0;
    std::size_t size = 0;  ///< 0 if there is none.
    const CodeSite* site = nullptr;
  };
  struct RunningHook {
    const Frame* frame = nullptr;
    const CodeSite* returns_at = nullptr;
    bool is_hook = false;
  };

  [[nodiscard]] const CodeSite* find_site(const Frame* frame) const;
  [[nodiscard]] bool is_threads_own(Address address) const;
  /// The offset of an access to shared memory. Absent if only this call can see the memory change.
  [[nodiscard]] std::optional<std::size_t> locate(Address address, std::size_t size, bool writes,
                                                  const Frame* frame) const;
  [[noreturn]] void refuse_outside(Address address, const Frame* frame) const;
  [[nodiscard]] Cells cells_in(std::size_t offset, std::size_t size, const CodeSite& site) const;
  void require_no_escape(Cell cell, Word value, const CodeSite& site) const;
  void expose(const Cells& cells, Ghost ghost, const CodeSite& site) const;
  void finish_write();

  const Plugin& plugin_;
  const ObjectMemory& memory_;
  ThreadContext* thread_;
  const ThreadContext::Private* older_privates_ = nullptr;
  Write write_;
  RunningHook hook_;
};

class UserCall::HookScope {
 public:
  explicit HookScope(UserCall& call)
      : call_(call), outer_(std::exchange(call.hook_, {.is_hook = true})) {}
  HookScope(const HookScope&) = delete;
  HookScope& operator=(const HookScope&) = delete;
  ~HookScope() { call_.hook_ = outer_; }

 private:
  UserCall& call_;
  RunningHook outer_;
};

}  // namespace aqs::check
