// The part of the Replayer that deals with a program's Referee.

#include "checker/replay/replayer.hpp"

namespace aqs::check {

ThreadSet Replayer::in_calls() const {
  return program_.referee() != nullptr ? program_.referee()->in_calls(judged_) : 0;
}

ThreadSet Replayer::asleep() const {
  ThreadSet threads = 0;
  for (ThreadIndex thread = 0; thread < thread_count(); ++thread) {
    const ThreadStatus now = status(thread);
    if (now == ThreadStatus::parked || now == ThreadStatus::joining) threads |= set_of(thread);
  }
  return threads;
}

bool Replayer::is_at_rest() const { return in_calls() != 0 && (in_calls() & ~asleep()) == 0; }

std::optional<Complaint> Replayer::complaint_of_rest() const {
  if (!is_at_rest() || program_.referee()->allows_rest(judged_)) return std::nullopt;
  return program_.referee()->complain_of_rest(judged_);
}

std::optional<Referee::Ruling> Replayer::beginning(Move move, const Op& op) const {
  for (const Referee::Ruling& ruling : program_.referee()->begin(
           judged_, move.thread, static_cast<CallId>(op.operand), {asleep(), true})) {
    if (ruling.reply.word() == move.choice) return ruling;
  }
  return std::nullopt;
}

void Replayer::end_call(Event& event) {
  Referee& referee = *program_.referee();
  const CallOutcome outcome = CallOutcome::of(event.op);
  ended_calls_.join(threads_[event.thread].clocks.now);
  if (const std::optional<Referee::Ruling> ruling = referee.end(judged_, event.thread, outcome)) {
    judged_ = ruling->next;
    event.found = ruling->reply.word();
    return;
  }
  Complaint complaint = referee.complain_of_end(judged_, event.thread, outcome);
  event.op = {.kind = OpKind::fail,
              .failure = complaint.failure,
              .detail = {complaint.breach},
              .site = event.op.site};
  if (complaint.failure != Failure::exception) event.text = std::move(complaint.text);
  apply(event);
}

}  // namespace aqs::check
