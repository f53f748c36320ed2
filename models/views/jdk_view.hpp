#pragma once

// The views of the JDK's own AbstractQueuedSynchronizer, which was rewritten for JDK 14.

#include <array>
#include <string_view>

#include "models/views/queue_view.hpp"

namespace aqs::check {

inline constexpr int kFirstJdkWithNewQueue = 14;
/// Where traces say that the JDK's sources are.
inline constexpr std::string_view kJdkSourceFolder = "java.base/";
/// By Hook.
inline constexpr std::array<std::string_view, 5> kJavaHooks = {
    "tryAcquire", "tryRelease", "tryAcquireShared", "tryReleaseShared", "isHeldExclusively"};

extern const QueueView kJdk8View;
extern const QueueView kJdk14View;

/// What the field of that name is, in the synchronizer or a class nested in it.
Field jdk_field(std::string_view name, const QueueView& view);
std::string_view name_of_jdk8_status(Word status);
std::string_view name_of_jdk14_status(Word status);

}  // namespace aqs::check
