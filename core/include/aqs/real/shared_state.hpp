#pragma once

#include <pthread.h>

#include <atomic>
#include <cstdint>
#include <memory>
#include <mutex>
#include <tuple>
#include <type_traits>

#include "aqs/hooks/read_holds.hpp"
#include "aqs/queue/node.hpp"
#include "aqs/real/permanent.hpp"
#include "aqs/real/process.hpp"
#include "aqs/real/record_registry.hpp"
#include "aqs/real/rendezvous.hpp"
#include "aqs/real/thread_table.hpp"
#include "aqs/reclaim/old_nodes.hpp"
#include "aqs/visibility.hpp"

namespace aqs::detail {

/// Held while a thread dump is taken, or their server is set up.
struct DumpTurn {
  std::mutex mutex;
};

struct ForkGeneration {
  unsigned count = 0;
};

/// What a process has only one of, however many copies of the library it holds. The copy that is
/// loaded first lends its own to the others.
template <class Layer, class Parker>
class AQS_PROCESS_WIDE SharedState : Offer {
  using Parts = std::tuple<ThreadTable<Layer, Parker>, Registry<Layer>, OldNodes<Layer>,
                           PermanentMemory, DumpTurn, ForkGeneration>;

  template <class T, class... Part>
  static constexpr bool is_among(std::tuple<Part...>* /*parts*/) {
    return (std::is_same_v<T, Part> || ...);
  }

 public:
  template <class T>
  static constexpr bool kHas = is_among<T>(static_cast<Parts*>(nullptr));

  template <class T>
  static T& get() {
    SharedState* state = process::global<Link>.state.load(std::memory_order_acquire);
    if (state == nullptr) [[unlikely]] {
      state = join();
    }
    return std::get<T>(state->parts_);
  }

 private:
  struct Link {
    std::atomic<SharedState*> state{nullptr};
    /// For a copy that cannot meet others.
    Anchor own_anchor{nullptr};
    pthread_once_t joined = PTHREAD_ONCE_INIT;
  };

  /// Raise the version whenever anything that copies share changes its layout or its meaning.
  static constexpr std::uint64_t signature() {
    std::uint64_t hash = 1;  // The version.
    for (const std::uint64_t fact : {sizeof(SharedState), sizeof(ThreadSlot<Layer, Parker>),
                                     sizeof(Node<Layer>), sizeof(ReadHolds)}) {
      hash = hash * 1'000'003 + fact;
    }
    return hash;
  }

  [[gnu::noinline, gnu::cold]] static SharedState* join() {
#ifdef AQS_RENDEZVOUS
    [[maybe_unused]] constexpr auto kInstantiated = &on_load;
#endif
    const tsan::Unobserved unobserved;
    Link& link = process::global<Link>;
    pthread_once(&link.joined, [] { process::global<Link>.state.store(&find_or_lend()); });
    return link.state.load();
  }

  static SharedState& find_or_lend() {
    // Sizes cannot tell one user's Parker from another's.
    Anchor* anchor = requires { Parker::kShipped; } ? first_anchor() : nullptr;
    if (anchor == nullptr) anchor = &process::global<Link>.own_anchor;
    bool lent = false;
    Offer& offer = accept_or_make(*anchor, signature(), process::global<SharedState>, lent);
    if (lent) pthread_atfork(nullptr, nullptr, [] { process::global<SharedState>.after_fork(); });
    return static_cast<SharedState&>(offer);
  }

#ifdef AQS_RENDEZVOUS
  /// Before the module's own constructors, so that our fork handler runs before any of theirs.
  [[gnu::constructor(101), gnu::visibility("hidden"), gnu::used]] static void on_load() {
    plant_anchor();
    keep_loaded(reinterpret_cast<std::uintptr_t>(&on_load));
    join();
  }
#endif

  /// Runs in a forked child, whose other threads have vanished in the middle of anything. Nothing
  /// is locked before the fork, so a program's own handlers may use the library in any order.
  void after_fork() {
    ++std::get<ForkGeneration>(parts_).count;
    const ThreadId survivor = std::get<ThreadTable<Layer, Parker>>(parts_).after_fork();
    std::get<Registry<Layer>>(parts_).after_fork(survivor);
    std::get<OldNodes<Layer>>(parts_).after_fork();
    std::construct_at(&std::get<DumpTurn>(parts_));
  }

  Parts parts_;
};

}  // namespace aqs::detail
