#pragma once

#include <unistd.h>

#include <algorithm>
#include <cstdint>
#include <iomanip>
#include <locale>
#include <map>
#include <sstream>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "aqs/dump/snapshot.hpp"
#include "aqs/dump/symbols.hpp"
#include "aqs/dump/tasks.hpp"

namespace aqs::detail {

/// Writes a Snapshot in the shape of HotSpot's `jstack`. See docs/reference/formats.md.
template <class Layer>
class DumpText {
  using Thread = typename Snapshot<Layer>::Thread;
  using Object = typename Snapshot<Layer>::Object;

 public:
  DumpText(const Snapshot<Layer>& snapshot, std::map<long, Task> tasks) {
    out_.imbue(std::locale::classic());
    out_ << "Full thread dump aqs (format 1):\npid=" << getpid() << "\n\n";
    for (const Thread& thread : snapshot.threads()) {
      serials_[thread.id] = thread.serial;
      for (const auto lock : thread.report.read_locks()) readers_[lock].push_back(thread.id);
      write_thread(thread.system_id, tasks[thread.system_id], &thread);
      tasks.erase(thread.system_id);
    }
    for (const auto& [system_id, task] : tasks) write_thread(system_id, task, nullptr);
    out_ << "Synchronizers:\n";
    for (const auto& [address, object] : snapshot.objects()) write_object(address, object);
    out_ << "End of thread dump\n";
  }

  [[nodiscard]] std::string str() const { return out_.str(); }

 private:
  void write_thread(long system_id, const Task& task, const Thread* thread) {
    const bool waits = thread != nullptr && thread->wait;
    out_ << '"';
    write_escaped(task.name);
    out_ << '"';
    if (thread != nullptr) out_ << " #" << thread->serial;
    out_ << " nid=" << system_id;
    if (system_id == system_thread_id()) {
      out_ << " dumper=1";
    } else if (!waits && !task.blocked_in.empty()) {
      out_ << " syscall=" << task.blocked_in;
    }
    out_ << "\n   java.lang.Thread.State: ";
    if (waits) {
      write_wait(*thread->wait);
      write_stack(thread->report);
    } else {
      out_ << "RUNNABLE\n";
    }
    out_ << '\n';
  }

  void write_wait(const typename Snapshot<Layer>::Wait& wait) {
    out_ << (wait.timed ? "TIMED_WAITING" : "WAITING") << " (parking)\n";
    if (wait.object == 0) return;
    out_ << "\t- parking to wait for  ";
    write_identity(wait.object, wait.kind);
    if (wait.acquiring) {
      out_ << " mode=" << (wait.shared ? "shared" : "exclusive") << " wants=" << wait.amount;
    }
    out_ << '\n';
  }

  /// From the user's innermost frame outwards.
  void write_stack(const SelfReport<Layer>& report) {
    bool reached_user = false;
    for (const auto* return_address : report.stack()) {
      // The byte before a return address is in the call.
      const auto& frame = symbols_.frame_at(reinterpret_cast<std::uintptr_t>(return_address) - 1);
      const bool in_library = std::ranges::any_of(
          std::array{"aqs::", "std::", "__interceptor_", "backtrace"},
          [&frame](const char* prefix) { return frame.function.starts_with(prefix); });
      if (in_library && !reached_user) continue;
      reached_user = true;
      out_ << "\tat ";
      write_escaped(frame.function);
      out_ << '(';
      write_escaped(frame.module);
      out_ << "+0x" << std::hex << frame.offset << std::dec << ")\n";
    }
  }

  void write_object(std::uintptr_t address, const Object& object) {
    out_ << "\t- ";
    write_identity(address, object.kind);
    out_ << object.facts;
    if (object.lock != 0) {
      out_ << " lock=";
      write_address(object.lock);
    }
    if (object.owner && serials_.contains(*object.owner)) {
      write_threads("owner", {*object.owner});
    } else if (object.owner) {
      out_ << " owner=" << owner_in_words(*object.owner);
    }
    write_threads("read_holders", readers_[address]);
    write_threads("queue", object.queue);
    out_ << '\n';
  }

  /// An owner that is not listed has exited, unless it began after the threads were listed.
  static const char* owner_in_words(ThreadId owner) {
    if (!owner) return "none";
    return Layer::Threads::instance().find(owner) == nullptr ? "exited" : "unknown";
  }

  void write_threads(std::string_view key, const std::vector<ThreadId>& threads) {
    std::string separator = std::string(" ").append(key).append("=");
    for (const ThreadId thread : threads) {
      const auto serial = serials_.find(thread);
      if (serial != serials_.end()) out_ << std::exchange(separator, ",") << '#' << serial->second;
    }
  }

  void write_identity(std::uintptr_t address, std::string_view kind) {
    write_address(address);
    out_ << " (a ";
    write_escaped(kind.empty() ? "blocker" : kind);
    out_ << ')';
  }

  void write_address(std::uintptr_t address) {
    out_ << "<0x" << std::hex << std::setfill('0') << std::setw(16) << address << std::dec << '>';
  }

  void write_escaped(std::string_view text) {
    for (const char letter : text) {
      const auto byte = static_cast<unsigned char>(letter);
      if (byte < 0x20 || byte == 0x7F) {
        out_ << "\\x" << std::hex << std::setfill('0') << std::setw(2) << +byte << std::dec;
        continue;
      }
      if (letter == '"' || letter == '\\') out_ << '\\';
      out_ << letter;
    }
  }

  std::ostringstream out_;
  Symbols symbols_;
  std::unordered_map<ThreadId, std::uint64_t> serials_;
  std::unordered_map<std::uintptr_t, std::vector<ThreadId>> readers_;
};

}  // namespace aqs::detail
