#include "checker/frontends/native/user_call.hpp"

#include <fmt/format.h>

#include <cstring>

#include "models/runtime/crash_guard.hpp"

namespace aqs::check {
namespace {

/// So many basic blocks with no shared access are taken for an endless loop.
constexpr std::uint64_t kMaxQuietBlocks = 3'000'000;

// One thread runs at a time, and these start afresh whenever one goes on. On its stack they would
// make equal states differ.
std::uint64_t quiet_blocks = 0;
const CodeSite* latest_site = nullptr;

struct Construction {
  UserCall* call = nullptr;
  CrashGuard* guard = nullptr;
  std::string refusal;
} construction;

CodeSite running_site() { return latest_site != nullptr ? *latest_site : CodeSite{}; }

std::string located(const CodeSite& site, std::string_view text) {
  return site.line == 0 ? std::string(text) : fmt::format("{}:{}: {}", site.file, site.line, text);
}

/// Goes in front of the `thread_private` objects that a call made. Their destructors are the user's
/// code, so it follows them as it did the call.
struct FollowedPrivates final : ThreadContext::Private {
  FollowedPrivates(const Plugin& code, const ObjectMemory& object, const Private* kept)
      : plugin(code), memory(object), older(kept) {}
  FollowedPrivates(const FollowedPrivates&) = delete;
  FollowedPrivates& operator=(const FollowedPrivates&) = delete;
  // NOLINTNEXTLINE(bugprone-exception-escape): in a thread, a refusal is an op and does not throw.
  ~FollowedPrivates() override { UserCall(plugin, memory).destroy_privates(older); }

  const Plugin& plugin;
  ObjectMemory memory;
  const Private* older;
};

}  // namespace

UserCall::UserCall(const Plugin& plugin, const ObjectMemory& memory)
    : plugin_(plugin), memory_(memory), thread_(running_thread()) {
  if (thread_ != nullptr) {
    thread_->interposer = this;
    older_privates_ = thread_->privates;
  }
  resumed();
}

// NOLINTNEXTLINE(bugprone-exception-escape): in a thread, a refusal is an op and does not throw.
UserCall::~UserCall() {
  if (thread_ == nullptr) return;
  pausing();
  thread_->interposer = nullptr;
  if (thread_->privates == older_privates_) return;
  // NOLINTNEXTLINE(bugprone-unhandled-exception-at-new): a full heap is a refusal too.
  auto* followed = new FollowedPrivates(plugin_, memory_, older_privates_);
  followed->next = std::exchange(thread_->privates, followed);
}

void UserCall::construct(const Plugin& plugin, const ObjectMemory& memory,
                         const std::function<void()>& constructor) {
  UserCall call(plugin, memory);
  CrashGuard guard;
  construction = {.call = &call, .guard = &guard};
  if (sigsetjmp(guard.landing, 0) != 0) {
    std::string cause = std::exchange(construction, {}).refusal;
    if (cause.empty()) {
      cause = located(running_site(),
                      fmt::format("the constructor crashes: {}", strsignal(guard.signal)));
    }
    throw Refused(cause);
  }
  try {
    constructor();
  } catch (...) {
    construction = {};
    throw;
  }
  construction = {};
  memory.freeze();
}

void UserCall::destroy_privates(const ThreadContext::Private* kept) {
  older_privates_ = kept;
  check::destroy_privates(*thread_, kept);
}

UserCall* UserCall::current() {
  const ThreadContext* thread = running_thread();
  return thread != nullptr ? static_cast<UserCall*>(thread->interposer) : construction.call;
}

const CodeSite* UserCall::find_site(const Frame* frame) const {
  static constexpr CodeSite kUnknown;
  for (; plugin_.holds(frame->return_address); frame = frame->caller) {
    if (const CodeSite* site = plugin_.lines().call_site(frame->return_address)) return site;
  }
  return &kUnknown;
}

CodeSite UserCall::site_of(const Frame* frame) const { return *find_site(frame); }

void UserCall::enter_block(const Frame* frame) {
  plugin_.blocks().enter(frame->return_address);
  // A block's own code follows the call that announces it.
  if (const CodeSite* site = plugin_.lines().call_site(frame->return_address + 1)) {
    latest_site = site;
    if (hook_.is_hook && hook_.frame == nullptr) hook_ = {frame->caller, site, true};
    const CodeSite* returns_at =
        hook_.frame == frame->caller ? plugin_.lines().next_return(frame->return_address) : nullptr;
    if (returns_at != nullptr) hook_.returns_at = returns_at;
  }
  if (++quiet_blocks < kMaxQuietBlocks) return;
  fail(Failure::livelock, "it reads nothing that another thread could change", running_site());
}

void UserCall::note_return(Hook hook, std::int64_t amount, int result) const {
  note({.event = Note::Event::hook_returned,
        .site = hook_.returns_at != nullptr ? *hook_.returns_at : CodeSite{},
        .hook = {hook, amount, result}});
}

void UserCall::refuse(std::string_view what, const CodeSite& site) const {
  const std::string text = located(site, fmt::format("the class {}", what));
  if (thread_ != nullptr) check::refuse(text);
  construction.refusal = text;
  // The compiler knows that instrumentation does not throw, and has left no way to unwind.
  siglongjmp(construction.guard->landing, 1);
}

void UserCall::fail(Failure failure, std::string_view text, const CodeSite& site) const {
  if (thread_ != nullptr) check::fail(failure, text, site);
  refuse(fmt::format("fails in its constructor: {}", text), site);
}

void UserCall::refuse_missing(Hook hook) const {
  refuse(fmt::format("needs the public hook '{}'", signature_of(hook)), {});
}

void UserCall::pausing() {
  finish_write();
  if (const std::optional<std::size_t> offset = memory_.take_all()) {
    refuse(fmt::format("changes '{}' in a way that the compiler does not report",
                       memory_.layout().member_at(*offset).type.name),
           running_site());
  }
}

void UserCall::resumed() {
  quiet_blocks = 0;
  latest_site = hook_.returns_at;
}

CodeSite UserCall::site() const { return running_site(); }

CodeSite UserCall::crashed() {
  static_cast<void>(memory_.take_all());
  return running_site();
}

}  // namespace aqs::check
