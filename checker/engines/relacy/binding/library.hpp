#pragma once

// Relacy, without its hold on the rest of the program. Include this last, and only from a .cpp
// file. <relacy/relacy.hpp> is left out because it redefines `new`, `assert` and the memory orders.

// clang-format off
#include <relacy/base.hpp>
#include <relacy/thread_local_ctx.hpp>  // Before the next, which needs it.
#include <relacy/context_base.hpp>
#include <relacy/context_bound_scheduler.hpp>
#include <relacy/random_scheduler.hpp>
#include <relacy/thread.hpp>

// context.hpp defines the global `new` and `delete`, which would displace the program's own. Their
// exception specifications become the end of a declaration, and the head of a function nobody calls.
#pragma GCC diagnostic push
#ifdef __clang__
#pragma clang diagnostic ignored "-Wkeyword-macro"
#endif
#undef RL_THROW_SPEC
#define RL_THROW_SPEC(exception) ; inline void* relacy_new(size_t size, char (&)[__LINE__])
#define throw() noexcept; inline void relacy_delete(void* p, char (&)[__LINE__])
#include <relacy/context.hpp>
#undef throw
#pragma GCC diagnostic pop

#include <relacy/context_base_impl.hpp>
#include <relacy/atomic.hpp>
#include <relacy/atomic_fence.hpp>
#include <relacy/var.hpp>
#include <relacy/stdlib/condition_variable.hpp>
#include <relacy/stdlib/event.hpp>
#include <relacy/stdlib/mutex.hpp>
// clang-format on
