#pragma once

// Attributes for Clang's -Wthread-safety. Other compilers see nothing.

#if defined(__clang__)
#define AQS_THREAD_SAFETY(attribute) __attribute__((attribute))
#else
#define AQS_THREAD_SAFETY(attribute)
#endif

/// On a variable: it is read and written only with `lock` held.
#define AQS_GUARDED_BY(lock) AQS_THREAD_SAFETY(guarded_by(lock))
/// On a function: its caller holds these locks.
#define AQS_REQUIRES(...) AQS_THREAD_SAFETY(requires_capability(__VA_ARGS__))
#define AQS_REQUIRES_SHARED(...) AQS_THREAD_SAFETY(requires_shared_capability(__VA_ARGS__))
/// On a function: its caller does not hold them.
#define AQS_EXCLUDES(...) AQS_THREAD_SAFETY(locks_excluded(__VA_ARGS__))

#define AQS_SCOPED_CAPABILITY AQS_THREAD_SAFETY(scoped_lockable)
#define AQS_CAPABILITY AQS_THREAD_SAFETY(capability("mutex"))
#define AQS_UNANALYSED AQS_THREAD_SAFETY(no_thread_safety_analysis)
#define AQS_ACQUIRES AQS_THREAD_SAFETY(acquire_capability()) AQS_UNANALYSED
#define AQS_ACQUIRES_SHARED AQS_THREAD_SAFETY(acquire_shared_capability()) AQS_UNANALYSED
#define AQS_ACQUIRES_LOCK(lock) AQS_THREAD_SAFETY(acquire_capability(lock)) AQS_UNANALYSED
#define AQS_ACQUIRES_LOCK_SHARED(lock) \
  AQS_THREAD_SAFETY(acquire_shared_capability(lock)) AQS_UNANALYSED
#define AQS_TRIES AQS_THREAD_SAFETY(try_acquire_capability(true)) AQS_UNANALYSED
#define AQS_TRIES_SHARED AQS_THREAD_SAFETY(try_acquire_shared_capability(true)) AQS_UNANALYSED
#define AQS_RELEASES AQS_THREAD_SAFETY(release_capability()) AQS_UNANALYSED
#define AQS_RELEASES_SHARED AQS_THREAD_SAFETY(release_shared_capability()) AQS_UNANALYSED
