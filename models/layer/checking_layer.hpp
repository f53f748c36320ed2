#pragma once

#include <atomic>
#include <cstddef>
#include <memory>
#include <new>

#include "models/layer/cells.hpp"
#include "models/layer/values.hpp"

namespace aqs::check {

/// Specialised in models/faults for each of the core's classes that has a fault to seed.
template <class Steps>
struct WithFaults {
  using type = Steps;
};

/// The Layer under which the core is checked: each shared access becomes an op of the runtime.
struct CheckingLayer {
  template <class T, Name kName = "">
  using Atomic = CheckedAtomic<T, kName>;
  template <class T, Name kName = "">
  using Plain = CheckedPlain<T, kName>;
  template <class T>
  using Ptr = NodePtr<T>;
  template <class Steps>
  using Refined = typename WithFaults<Steps>::type;
  using ThreadId = ThreadRef;
  using Site = check::Site;

  static constexpr std::size_t kSweepBatch = 1;

  /// Traces tell for themselves what a thread waits for.
  struct Waiting {
    template <class Target>
    explicit Waiting(const Target& /*target*/) {}
  };

  /// Time is not modelled: a deadline may pass whenever it is looked at, and then stays passed.
  class Deadline {
   public:
    template <class Duration>
    static Deadline after(const Duration& /*duration*/) {
      return {};
    }
    template <class TimePoint>
    static Deadline at(const TimePoint& /*time*/) {
      return {};
    }

    bool expired(Site site = {});

   private:
    friend CheckingLayer;
    bool expired_ = false;
  };

  static ThreadId current_thread() { return ThreadId(self_word()); }
  static void park(Site site = {});
  static void park_until(Deadline& deadline, Site site = {});
  static void unpark(ThreadId thread, Site site = {});
  static void interrupt(ThreadId thread, Site site = {});
  /// Tests and clears the calling thread's interrupt flag.
  static bool take_interrupt(Site site = {});
  static void fence(std::memory_order order, Site site = {});
  /// A hint in a loop that waits for another thread. Engines see such loops for themselves.
  static void relax() {}
  /// Only lets time pass.
  static void back_off() {}

  /// Whether unreachable nodes vanish by themselves, so that the core need not reclaim them.
  static bool collects_garbage() { return !current_settings().reclaim; }

  /// In a thread, a node. Outside a check, an initial object for the checks that follow.
  template <class T>
  static Ptr<T> make(Site site = {}) {
    if (running_thread() != nullptr) count_nodes(1);
    return make_permanent<T>(site);
  }
  /// One that is never freed, and so is no leak.
  template <class T>
  static Ptr<T> make_permanent(Site site = {}) {
    if (!is_checking()) return Ptr<T>(reinterpret_cast<Word>(new T()));
    const Word node = allocate(kCellTypeOf<Ptr<T>, "">, kObjectTypeOf<T>, site);
    construct<T>(node);
    return Ptr<T>(node);
  }
  /// A node's destructor is not run.
  template <class T>
  static void destroy(Ptr<T> object, Site site = {}) {
    if (!object) return;
    if (!is_node_address(object.word())) {
      // Every execution needs an initial object's memory again.
      return is_checking() ? std::destroy_at(&*object) : delete &*object;
    }
    signal(OpKind::deallocate, object.word(), site);
    count_nodes(-1);
  }
  /// Adds to the number of nodes that are yet to be freed, and returns what it was. The leak check
  /// has this count of its own, so that it need not believe the code that it checks.
  static int count_nodes(int change);

  /// The calling thread's own `T`, which has no cells: made on first use, destroyed at its end.
  template <class T>
  static T& thread_private() {
    struct Holder final : ThreadContext::Private {
      T value{};
    };
    static constexpr char kTag = 0;
    ThreadContext& thread = calling_thread("thread_private");
    for (ThreadContext::Private* entry = thread.privates; entry != nullptr; entry = entry->next) {
      if (entry->tag == &kTag) return static_cast<Holder*>(entry)->value;
    }
    auto* holder = new Holder;
    holder->tag = &kTag;
    holder->next = thread.privates;
    thread.privates = holder;
    return holder->value;
  }

  /// The program's one `T`, which has only cells that start at zero and is never destroyed.
  template <class T>
  static T& global() {
    alignas(T) static constinit std::byte zeroes[sizeof(T)]{};
    return *std::launder(reinterpret_cast<T*>(zeroes));
  }

 private:
  /// Refuses a call of `function` from outside the threads.
  static ThreadContext& calling_thread(const char* function);
  static Word signal(OpKind kind, Word operand, Site site);
  static Word allocate(const CellType& pointer, const ObjectType& object, Site site);

  /// Out of line, so that the stand-in takes no room in the frames that a runtime saves later.
  template <class T>
  [[gnu::noinline]] static void construct(Word node) {
    alignas(T) std::byte stand_in[sizeof(T)];
    const ConstructionScope scope(reinterpret_cast<Address>(stand_in), sizeof(T), node);
    new (stand_in) T();
  }

  class ConstructionScope : NodeConstruction {
   public:
    ConstructionScope(Address place, std::size_t size, Address target);
    ConstructionScope(const ConstructionScope&) = delete;
    ConstructionScope& operator=(const ConstructionScope&) = delete;
    ~ConstructionScope();
  };
};

}  // namespace aqs::check
