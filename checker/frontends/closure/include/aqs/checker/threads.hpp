#pragma once

// Threads, variables and assertions for the closure of aqs::checker::check.

#include <atomic>
#include <concepts>
#include <memory>
#include <string_view>
#include <type_traits>
#include <utility>

#include "models/layer/checked.hpp"

/// Ends the search with the kind `assertion` unless `condition` holds.
#define AQS_ASSERT(...) \
  (static_cast<bool>(__VA_ARGS__) ? void() : ::aqs::checker::fail(#__VA_ARGS__))

namespace aqs::checker {

/// For classes that take a Layer, such as custom synchronizers.
using Layer = aqs::check::CheckingLayer;
using ThreadId = Layer::ThreadId;

/// A `std::atomic<T>` of up to 8 bytes. Traces call it `kName`.
template <class T, Name kName = "">
using Atomic = Layer::Atomic<T, kName>;
/// An ordinary variable, with `load()` and `store(value)`. Unordered accesses are a data race.
template <class T, Name kName = "">
using Plain = Layer::Plain<T, kName>;

/// What AQS_ASSERT does when it fails.
[[noreturn]] void fail(std::string_view what, Layer::Site site = {});

/// Makes traces call `object`, and the variables in it, `text`.
template <class T>
void name(const T& object, std::string_view text) {
  aqs::check::note({.event = aqs::check::Note::Event::object,
                    .text = text,
                    .address = reinterpret_cast<aqs::check::Address>(std::addressof(object)),
                    .size = sizeof(T)});
}

inline ThreadId current_thread() { return Layer::current_thread(); }
inline void park(Layer::Site site = {}) { Layer::park(site); }
inline void unpark(ThreadId thread, Layer::Site site = {}) { Layer::unpark(thread, site); }
inline void interrupt(ThreadId thread, Layer::Site site = {}) { Layer::interrupt(thread, site); }
/// Tests and clears the caller's flag.
inline bool interrupted(Layer::Site site = {}) { return Layer::take_interrupt(site); }
inline void fence(std::memory_order order, Layer::Site site = {}) { Layer::fence(order, site); }

namespace detail {

/// A spawned thread's code. It lives in its parent's memory, which the thread only reads.
struct Task {
  virtual ~Task() = default;
  virtual void run() const = 0;
};

template <class Closure>
struct TaskOf final : Task {
  explicit TaskOf(Closure code) : closure(std::move(code)) {}

  void run() const override {
    if constexpr (std::invocable<const Closure&>) {
      closure();
    } else {
      Closure own = closure;
      own();
    }
  }

  Closure closure;
};

ThreadId spawn(const Task& task, Layer::Site site);
void join(ThreadId thread, Layer::Site site);

}  // namespace detail

/// As `std::jthread`: it starts at once, and its destructor joins it.
class Thread {
 public:
  template <std::invocable Closure>
  explicit Thread(Closure closure, Layer::Site site = {})
      : task_(std::make_unique<detail::TaskOf<Closure>>(std::move(closure))),
        id_(detail::spawn(*task_, site)),
        site_(site) {}
  Thread(Thread&&) noexcept = default;
  Thread& operator=(Thread&&) = delete;
  // NOLINTNEXTLINE(bugprone-exception-escape): inside a test, joining does not throw.
  ~Thread() { join(site_); }

  [[nodiscard]] ThreadId id() const { return id_; }

  /// Waits for the thread to end. A second call does nothing.
  void join(Layer::Site site = {}) {
    if (task_ == nullptr) return;
    detail::join(id_, site);
    task_.reset();
  }

 private:
  std::unique_ptr<const detail::Task> task_;
  ThreadId id_;
  Layer::Site site_;
};

}  // namespace aqs::checker
