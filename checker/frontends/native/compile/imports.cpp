#include "checker/frontends/native/compile/imports.hpp"

#include <cxxabi.h>
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <utility>

#include "checker/frontends/native/instrumentation.hpp"
#include "checker/frontends/native/user_call.hpp"
#include "models/runtime/thread_heap.hpp"

namespace aqs::check {
namespace {

using namespace std::string_view_literals;

constexpr std::array kHarmless = {"abs"sv,
                                  "labs"sv,
                                  "llabs"sv,
                                  "_Unwind_Resume"sv,
                                  "__gxx_personality_v0"sv,
                                  "__cxa_allocate_exception"sv,
                                  "__cxa_free_exception"sv,
                                  "__cxa_rethrow"sv,
                                  "__cxa_begin_catch"sv,
                                  "__cxa_end_catch"sv,
                                  "__cxa_get_exception_ptr"sv,
                                  "__cxa_finalize"sv,
                                  "__cxa_throw_bad_array_new_length"sv,
                                  "__popcountdi2"sv,
                                  "__divti3"sv,
                                  "__udivti3"sv,
                                  "__modti3"sv,
                                  "__umodti3"sv};

/// The checker's own code, allocators without state, and the standard exceptions.
constexpr std::array kHarmlessScopes = {
    "aqs::check::"sv,
    "aqs::Synchronizer<aqs::check::Bridge<"sv,
    "aqs::BasicCondition<aqs::check::CheckingLayer>::"sv,
    "aqs::detail::ConditionQueue<aqs::check::CheckingLayer>::"sv,
    "aqs::detail::SynchronizerBase<aqs::check::CheckingLayer,"sv,
    "std::allocator<char>::"sv,
    "std::__throw_"sv,
    "std::exception::"sv,
    "std::logic_error::"sv,
    "std::runtime_error::"sv,
    "std::invalid_argument::"sv,
    "std::out_of_range::"sv,
    "std::overflow_error::"sv,
    "std::underflow_error::"sv,
    "std::domain_error::"sv,
    "std::length_error::"sv,
    "std::range_error::"sv,
    "std::__detail::_Prime_rehash_policy::"sv};

struct Advice {
  std::string_view prefix;
  std::string_view text;
};
constexpr std::array kAdvice = {
    Advice{"pthread_self", "use this->current_thread() to tell threads apart"},
    Advice{"pthread_", "a real mutex, condition variable or thread is outside the model"},
    Advice{"std::chrono::", "time is not modelled"},
    Advice{"__tsan_atomic128", "atomics of more than 8 bytes are not modelled"},
    Advice{"__atomic_", "only aligned atomics of 1, 2, 4 or 8 bytes are modelled"},
    Advice{"__sync_", "only aligned atomics of 1, 2, 4 or 8 bytes are modelled"},
    Advice{"__tsan_", "it is a part of ThreadSanitizer that aqs-check has no stand-in for"},
    Advice{"", "it is a system call, or code that is not in the header"}};

void refuse_call(std::size_t trap, Address first_argument, const Frame* frame) {
  const UserCall& call = *UserCall::current();
  const std::string& name = call.plugin().trapped(trap);
  std::string target;
  if (const auto offset = call.memory().offset_of(first_argument);
      offset && name.starts_with("pthread_")) {
    target = fmt::format(" on '{}'", call.memory().layout().member_at(*offset).type.name);
  }
  const auto fits = [&](const Advice& advice) { return name.starts_with(advice.prefix); };
  call.refuse(fmt::format("calls '{}'{}, which the checker cannot follow: {}", name, target,
                          std::ranges::find_if(kAdvice, fits)->text),
              call.site_of(frame));
}

template <std::size_t kTrap>
void on_trap(Address first_argument) {
  refuse_call(kTrap, first_argument, AQS_THIS_FRAME);
}

struct ThreadLocalIndex {
  std::size_t module;
  std::size_t offset;
};

void on_thread_local(const ThreadLocalIndex* index) {
  const UserCall& call = *UserCall::current();
  call.refuse(fmt::format("uses the thread_local variable '{}', which the checker cannot follow: "
                          "keep it in Layer::thread_private<T>()",
                          call.plugin().thread_local_at(index->offset)),
              call.site_of(AQS_THIS_FRAME));
}

void on_assert(const char* condition) {
  const UserCall& call = *UserCall::current();
  call.fail(Failure::assertion, condition, call.site_of(AQS_THIS_FRAME));
}

void on_throw(void* thrown, std::type_info* type, void (*destructor)(void*)) {
  if (const UserCall* call = UserCall::current()) {
    note({.event = Note::Event::throws, .site = call->site_of(AQS_THIS_FRAME)});
  }
  abi::__cxa_throw(thrown, type, destructor);
}

void on_abort() {
  const UserCall& call = *UserCall::current();
  call.fail(Failure::assertion, "the class aborts the program", call.site_of(AQS_THIS_FRAME));
}

void* allocate(std::size_t size, std::size_t alignment, const Frame* frame) {
  const UserCall& call = *UserCall::current();
  if (!call.is_constructor()) return operator new(size, std::align_val_t{alignment});
  std::byte* block = call.memory().allocate(size, alignment);
  if (block != nullptr) return block;
  call.refuse(
      fmt::format("allocates more than the {} bytes of heap memory that the checker follows",
                  ObjectMemory::kHeapBytes),
      call.site_of(frame));
}

void* on_new(std::size_t size) { return allocate(size, alignof(std::max_align_t), AQS_THIS_FRAME); }
void* on_aligned_new(std::size_t size, std::size_t alignment) {
  return allocate(size, alignment, AQS_THIS_FRAME);
}

void on_delete(void* block) {
  const UserCall& call = *UserCall::current();
  if (!call.memory().offset_of(reinterpret_cast<Address>(block))) return operator delete(block);
  if (call.is_in_hook()) {
    call.refuse("frees, in a hook, heap memory that other threads can reach",
                call.site_of(AQS_THIS_FRAME));
  }
}

int do_nothing() { return 0; }

Replacements make_replacements() {
  Replacements table;
  add_instrumentation(table);
  const auto add = [&](auto* function, std::initializer_list<const char*> symbols) {
    for (const char* symbol : symbols) table[symbol] = address_of(function);
  };
  add(on_thread_local, {"__tls_get_addr"});
  add(on_throw, {"__cxa_throw"});
  add(on_assert, {"__assert_fail"});
  add(on_abort, {"abort", "_ZSt9terminatev", "__cxa_call_terminate", "__cxa_pure_virtual"});
  add(on_new, {"_Znwm", "_Znam"});
  add(on_aligned_new, {"_ZnwmSt11align_val_t", "_ZnamSt11align_val_t"});
  add(on_delete, {"_ZdlPv", "_ZdaPv", "_ZdlPvm", "_ZdaPvm", "_ZdlPvSt11align_val_t",
                  "_ZdaPvSt11align_val_t", "_ZdlPvmSt11align_val_t", "_ZdaPvmSt11align_val_t"});
  add(do_nothing, {"sched_yield", "__tsan_init", "__tsan_func_entry", "__tsan_func_exit",
                   "__tsan_atomic_signal_fence", "__tsan_acquire", "__tsan_release"});
  return table;
}

}  // namespace

Address replacement_for(std::string_view symbol) {
  static const Replacements table = make_replacements();
  const auto found = table.find(symbol);
  return found != table.end() ? found->second : 0;
}

bool is_harmless(std::string_view symbol) {
  const std::string name = demangled(std::string(symbol));
  return std::ranges::count(kHarmless, symbol) != 0 ||
         std::ranges::any_of(kHarmlessScopes, [&](auto scope) { return name.starts_with(scope); });
}

Address trap_address(std::size_t trap) {
  static constexpr auto kTraps = []<std::size_t... kTrap>(std::index_sequence<kTrap...>) {
    return std::array{&on_trap<kTrap>...};
  }(std::make_index_sequence<kTrapCount>());
  return address_of(kTraps.at(trap));
}

}  // namespace aqs::check
