#include "checker/frontends/jvm/machine/thread_state.hpp"

#include <algorithm>

namespace aqs::check::jvm {
namespace {

constexpr Word kEndOfRow = 0;
constexpr unsigned kTagBits = 8;

template <class Pointee>
Word word_of(Pointee* pointer) {
  return reinterpret_cast<Word>(pointer);
}

class Packer {
 public:
  Packer(const ThreadState& thread, std::vector<Word>& words)
      : thread_(thread), words_(words), numbers_(thread.objects.size(), -1) {}

  /// A row is its data that are not zero, each with its position.
  void put(std::size_t position, Datum datum) {
    if (datum.is_zero()) return;
    datum = thread_.resolved(datum);
    if (datum.names_object()) datum.bits = number_of(static_cast<std::size_t>(datum.bits));
    words_.push_back((position + 1) << kTagBits | static_cast<Word>(datum.tag));
    words_.push_back(static_cast<Word>(datum.bits));
  }

  void put_row(std::span<const Datum> row) {
    for (std::size_t at = 0; at < row.size(); ++at) put(at, row[at]);
    words_.push_back(kEndOfRow);
  }

  void put_objects() {
    // The rest of a publication may be all that still refers to one.
    for (std::size_t index = 0; index < numbers_.size(); ++index) {
      if (thread_.objects[index].kind == Object::Kind::publishing) number_of(index);
    }
    for (std::size_t done = 0; done < order_.size(); ++done) {
      const Object& object = thread_.objects[order_[done]];
      words_.insert(
          words_.end(),
          {object.fields.size() << kTagBits | static_cast<Word>(object.kind), word_of(object.type),
           word_of(object.shape), object.word, static_cast<Word>(object.hash)});
      put_row(object.fields);
    }
  }

 private:
  std::int64_t number_of(std::size_t index) {
    if (numbers_[index] < 0) {
      numbers_[index] = std::ssize(order_);
      order_.push_back(index);
    }
    return numbers_[index];
  }

  const ThreadState& thread_;
  std::vector<Word>& words_;
  std::vector<std::int64_t> numbers_;
  std::vector<std::size_t> order_;
};

class Unpacker {
 public:
  explicit Unpacker(std::span<const Word> words) : next_(words.begin()), end_(words.end()) {}

  [[nodiscard]] bool is_done() const { return next_ == end_; }
  Word word() { return *next_++; }
  template <class Pointee>
  Pointee* pointer() {
    return reinterpret_cast<Pointee*>(word());
  }
  void row(std::span<Datum> row) {
    for (Word head = 0; (head = word()) != kEndOfRow;) {
      row[(head >> kTagBits) - 1] = {static_cast<Datum::Tag>(head),
                                     static_cast<std::int64_t>(word())};
    }
  }

 private:
  std::span<const Word>::iterator next_, end_;
};

}  // namespace

void ThreadState::pack(std::vector<Word>& words) {
  words.clear();
  if (frames.empty() && holds.empty() && initialised.empty() &&
      std::ranges::all_of(roots, &Datum::is_zero)) {
    return;
  }
  Packer packer(*this, words);
  words = {frames.size(),      holds.size(),       answers.size(),
           initialised.size(), word_of(own_class), own_index.value_or(kMaxThreads)};
  for (const Frame& frame : frames) {
    words.insert(words.end(), {word_of(frame.method),
                               (Word{frame.pc} * 2 + (frame.is_shown ? 1 : 0)) << kTagBits |
                                   static_cast<Word>(frame.exit),
                               Word{frame.base} << 32U | frame.top});
    for_each_live_slot(frame, [&](std::size_t at, Datum datum) { packer.put(at, datum); });
    words.push_back(kEndOfRow);
  }
  for (const Hold& hold : holds) {
    packer.put_row({&hold.monitor, 1});
    words.push_back(hold.is_outermost ? 1 : 0);
  }
  words.insert(words.end(), answers.begin(), answers.end());
  for (Class* type : initialised) words.push_back(word_of(type));
  packer.put_row(roots);
  packer.put_objects();
}

void ThreadState::unpack(std::span<const Word> words) {
  static constexpr std::array<Word, 7> kNothing = {0, 0, 0, 0, 0, kMaxThreads, kEndOfRow};
  Unpacker in(words.empty() ? kNothing : words);
  frames.resize(in.word());
  holds.assign(in.word(), {});
  answers.resize(in.word());
  initialised.resize(in.word());
  own_class = in.pointer<Class>();
  const auto index = static_cast<ThreadIndex>(in.word());
  own_index = index < kMaxThreads ? std::optional(index) : std::nullopt;
  for (Frame& frame : frames) {
    frame.method = in.pointer<Method>();
    const Word place = in.word();
    const Word extent = in.word();
    frame.pc = static_cast<Pc>((place >> kTagBits) / 2);
    frame.is_shown = (place >> kTagBits) % 2 != 0;
    frame.exit = static_cast<Frame::Exit>(place);
    frame.base = static_cast<std::uint32_t>(extent >> 32U);
    frame.top = static_cast<std::uint32_t>(extent);
    const Code& code = frame.method->code();
    slots.resize(
        std::max<std::size_t>(slots.size(), frame.base + code.max_locals + code.max_stack));
    const std::span row = std::span(slots).subspan(frame.base, frame.top - frame.base);
    std::ranges::fill(row, Datum());
    in.row(row);
  }
  for (Hold& hold : holds) {
    in.row({&hold.monitor, 1});
    hold.is_outermost = in.word() != 0;
  }
  for (Word& answer : answers) answer = in.word();
  for (Class*& type : initialised) type = in.pointer<Class>();
  roots = {};
  in.row(roots);
  for (objects.clear(); !in.is_done();) {
    const Word head = in.word();
    Object& object = objects.emplace_back(Object{.kind = static_cast<Object::Kind>(head)});
    object.type = in.pointer<Class>();
    object.shape = in.pointer<const Shape>();
    object.word = in.word();
    object.hash = static_cast<std::int32_t>(in.word());
    object.fields.resize(head >> kTagBits);
    in.row(object.fields);
  }
}

}  // namespace aqs::check::jvm
