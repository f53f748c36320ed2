#include "reports/terminal/outline.hpp"

#include <fmt/format.h>

#include <utility>

#include "reports/results/names.hpp"
#include "reports/text/phrases.hpp"
#include "reports/text/printable.hpp"

namespace aqs::check {
namespace {

using RowKind = OutlineRow::RowKind;

constexpr std::size_t kLongestSpin = 32;
/// Fewer steps than this read better in full than as a remark about them.
constexpr std::size_t kShortestFold = 3;

std::string place_of(const SourceLine& source) {
  if (source.file.empty()) return {};
  return printable_line(
      fmt::format("{}:{}", source.file.substr(source.file.rfind('/') + 1), source.line));
}

bool same_action(const Step& first, const Step& second) {
  return first.thread == second.thread && first.call == second.call && first.text == second.text &&
         first.remark == second.remark && first.source == second.source;
}

/// The `period` steps before some step come again `repeats` times from that step on.
struct Spin {
  std::size_t period = 0;
  std::size_t repeats = 0;

  [[nodiscard]] std::size_t length() const { return period * repeats; }
};

class Outliner {
 public:
  explicit Outliner(const Trace& trace) : trace_(trace), last_step_(trace.calls.size()) {
    for (std::size_t index = 0; index < trace.steps.size(); ++index) {
      if (const auto call = trace.steps[index].call) last_step_.at(*call) = index;
    }
  }

  std::vector<OutlineRow> rows() && {
    std::vector<bool> begun(trace_.calls.size());
    for (at_ = 0; at_ < trace_.steps.size(); ++at_) {
      const Step& step = trace_.steps[at_];
      const bool switched = at_ == 0 || trace_.steps[at_ - 1].thread != step.thread;
      if (trace_.cycle_start == at_) add(RowKind::cycle, "the steps from here on repeat for ever");
      if (switched) add_turn();
      if (switched || trace_.steps[at_ - 1].call != step.call) {
        function_.clear();
        unfolded_from_ = at_;
        if (step.call) add_call(trace_.calls[*step.call], begun[*step.call]);
      }
      if (step.call) begun[*step.call] = true;
      if (const Spin spin = spin_here(); spin.length() >= kShortestFold) {
        add_fold(spin);
      } else {
        add_step(step);
      }
      if (step.call && last_step_[*step.call] == at_) add_result(trace_.calls[*step.call]);
    }
    return std::move(rows_);
  }

 private:
  OutlineRow& add(RowKind kind, std::string_view text) {
    return rows_.emplace_back(
        OutlineRow{kind, trace_.steps[at_].thread, at_, printable_line(text)});
  }

  void add_turn() {
    const Step& step = trace_.steps[at_];
    std::string text = "▼ " + trace_.threads.at(step.thread);
    if (at_ > 0 && !step.switch_reason.empty()) {
      const std::string& previous = trace_.threads.at(trace_.steps[at_ - 1].thread);
      text += fmt::format(" ({}: {})", previous, step.switch_reason);
    }
    add(RowKind::turn, text);
  }

  void add_call(const Call& call, bool resumed) {
    add(RowKind::call, resumed ? "… " + call.text : call.text).place = place_of(call.source);
  }

  void add_result(const Call& call) {
    if (call.result) add(RowKind::result, "└ " + ending_of(call));
  }

  void add_step(const Step& step) {
    OutlineRow& row = add(RowKind::step, step.text);
    row.place = place_of(step.source);
    if (step.function != function_) row.function = printable_line(step.function);
    function_ = step.function;
    if (!step.remark.empty()) add(RowKind::remark, "! " + step.remark);
  }

  void add_fold(Spin spin) {
    const std::string steps = spin.period == 1
                                  ? fmt::format("step {}", at_)
                                  : fmt::format("steps {}–{}", at_ - spin.period + 1, at_);
    add(RowKind::fold, fmt::format("↻ spins: {} again, {}", steps, counted(spin.repeats, "times")));
    at_ += spin.length() - 1;
    unfolded_from_ = at_ + 1;
  }

  /// The longest repetition of rows just shown. It never hides the start of a cycle or the end.
  [[nodiscard]] Spin spin_here() const {
    const std::vector<Step>& steps = trace_.steps;
    Spin best;
    for (std::size_t period = 1; period <= kLongestSpin && period <= at_ - unfolded_from_;
         ++period) {
      std::size_t end = at_;
      while (end + 1 < steps.size() && trace_.cycle_start != end &&
             same_action(steps[end], steps[end - period])) {
        ++end;
      }
      const Spin spin{period, (end - at_) / period};
      if (spin.length() > best.length()) best = spin;
    }
    return best;
  }

  const Trace& trace_;
  std::vector<std::size_t> last_step_;  // Of each call.
  std::vector<OutlineRow> rows_;
  std::size_t at_ = 0;
  std::size_t unfolded_from_ = 0;
  std::string function_;
};

}  // namespace

std::vector<OutlineRow> outline_of(const Trace& trace) { return Outliner(trace).rows(); }

}  // namespace aqs::check
