#include "checker/engines/relacy/search/messages.hpp"

#include <sys/socket.h>

#include <cerrno>
#include <concepts>
#include <cstring>
#include <span>
#include <type_traits>

namespace aqs::check::relacy {
namespace {

template <class T, class Message>
concept Is = std::same_as<std::remove_const_t<T>, Message>;

/// Passes each field of `value` to `wire`, which reads or writes it. Both ends are one program.
template <class Wire, class T>
void transfer(Wire& wire, T& value) {
  const auto fields = [&](auto&... each) { (transfer(wire, each), ...); };
  if constexpr (std::is_trivially_copyable_v<T>) {
    wire.copy(std::span(&value, 1));
  } else if constexpr (Is<T, Task>) {
    fields(value.prefix, value.first_run, value.runs, value.ops);
  } else if constexpr (Is<T, Report>) {
    fields(value.status, value.text, value.schedule.moves, value.schedule.cycle_start, value.path,
           value.executions, value.cycles, value.outcomes, value.coverage);
  } else if constexpr (Is<T, ReachedAccess>) {
    fields(value.file, value.line, value.column, value.outcome);
  } else {
    std::size_t size = value.size();
    transfer(wire, size);
    if constexpr (!std::is_const_v<T>) value.resize(size);
    for (auto& element : value) transfer(wire, element);
  }
}

struct Writer {
  template <class T>
  void copy(std::span<T> value) {
    bytes.append(reinterpret_cast<const char*>(value.data()), value.size_bytes());
  }

  std::string bytes;
};

struct Reader {
  template <class T>
  void copy(std::span<T> value) {
    bytes.copy(reinterpret_cast<char*>(value.data()), value.size_bytes());
    bytes.remove_prefix(value.size_bytes());
  }

  std::string_view bytes;
};

/// Repeats `send` or `recv` until all of `bytes` have passed.
template <class Call>
bool pass_all(Call call, int socket, std::span<char> bytes) {
  while (!bytes.empty()) {
    const ssize_t count = call(socket, bytes.data(), bytes.size(), MSG_NOSIGNAL);
    if (count > 0) {
      bytes = bytes.subspan(static_cast<std::size_t>(count));
    } else if (count == 0 || errno != EINTR) {
      return false;
    }
  }
  return true;
}

template <class Message>
bool send_framed(int socket, const Message& message) {
  Writer writer{std::string(sizeof(std::size_t), '\0')};
  transfer(writer, message);
  const std::size_t size = writer.bytes.size() - sizeof size;
  std::memcpy(writer.bytes.data(), &size, sizeof size);
  return pass_all(::send, socket, writer.bytes);
}

template <class Message>
std::optional<Message> receive_framed(int socket) {
  std::size_t size = 0;
  if (!pass_all(::recv, socket, {reinterpret_cast<char*>(&size), sizeof size})) return std::nullopt;
  std::string bytes(size, '\0');
  if (!pass_all(::recv, socket, bytes)) return std::nullopt;
  Reader reader{bytes};
  Message message;
  transfer(reader, message);
  return message;
}

}  // namespace

bool send_message(int socket, const Task& task) { return send_framed(socket, task); }
bool send_message(int socket, const Report& report) { return send_framed(socket, report); }
std::optional<Task> receive_task(int socket) { return receive_framed<Task>(socket); }
std::optional<Report> receive_report(int socket) { return receive_framed<Report>(socket); }

}  // namespace aqs::check::relacy
