#include "checker/frontends/jvm/java_program.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "checker/frontends/jvm/machine/assembler.hpp"
#include "checker/frontends/jvm/machine/driver.hpp"
#include "models/runtime/runtime.hpp"

namespace aqs::check::jvm {
namespace {

const std::string kTakesArguments = "([Ljava/lang/String;)V";

Method* main_of(Class& type) {
  for (const std::string& descriptor : {kTakesArguments, std::string("()V")}) {
    Method* method = type.find_method("main", descriptor);
    if (method != nullptr && !method->is(Access::kPrivate)) return method;
  }
  return nullptr;
}

/// A Runnable that calls `main`.
Class& launcher_of(Vm& vm, Class& type) {
  const Method* main = main_of(type);
  if (main == nullptr)
    throw std::runtime_error(fmt::format("the class {} has no main method", type.java_name));
  Assembler out("aqs/Launcher");
  out.file().interfaces = {"java/lang/Runnable"};
  out.begin("run", "()V", false);
  out.emit(Opcode::ldc_w, {.tag = Constant::Tag::type, .owner = type.name});
  out.invoke(Opcode::invokestatic, "aqs/standin/Initialisation", "ensure", "(Ljava/lang/Class;)V");
  if (!main->is(Access::kStatic)) {
    out.make(type.name);
    out.invoke(Opcode::invokespecial, type.name, "<init>", "()V");
  }
  if (main->info->descriptor == kTakesArguments) {
    out.push_number(0, false);
    out.emit(Opcode::anewarray, {.tag = Constant::Tag::type, .owner = kStringClass});
  }
  out.invoke(main->is(Access::kStatic) ? Opcode::invokestatic : Opcode::invokevirtual, type.name,
             "main", main->info->descriptor);
  out.end();
  return vm.classes.define(std::move(out.file()));
}

Word& cell_of(Vm& vm, InitialObject& thread, std::string_view field) {
  return thread.cells[vm.classes.load(kThreadClass).find_field(field)->slot];
}

void begin_life(Interpreter& machine, InitialObject& thread) {
  machine.self = thread_word(*thread.thread);
  machine.thread.own_index = thread.thread;
  machine.thread.own_class = thread.type;
  const auto is_daemon = static_cast<std::int64_t>(cell_of(machine.vm, thread, "daemon"));
  machine.begin(machine.vm.classes.method(kThreadClass, "live"),
                std::array{Datum{Datum::Tag::self}, Datum::of(is_daemon)});
}

}  // namespace

JavaProgram::JavaProgram(const JavaCode& code, const std::string& main_class, ThreadNeeds needs,
                         Observer* observer)
    : code_(code), vm_(code.make_vm()), machine_(std::make_unique<Interpreter>(*vm_, nullptr)) {
  vm_->carriers = needs.carriers;
  vm_->locks_threads = needs.locks_threads;
  vm_->observer = observer;
  run_prelude(code.internal_name_of(main_class));
  add_started_threads();
  vm_->carriers = std::min<ThreadIndex>(needs.carriers, kMaxThreads - threads_.size());
  for (std::size_t carrier = 0; carrier < vm_->carriers; ++carrier) {
    threads_.push_back({"thread", Start::spawned, first_states_.size() + carrier});
  }
}

JavaProgram::~JavaProgram() = default;

std::string JavaProgram::main_class_of(const JavaCode& code) {
  const std::unique_ptr<Vm> vm = code.make_vm();
  for (const std::vector<std::string>& names :
       {code.users.main_candidates(), code.users.input_names()}) {
    for (const std::string& name : names) {
      const std::vector<MethodInfo> methods =
          code.users.find(name).value_or(UserClassPath::Found()).file.methods;
      if (std::ranges::count(methods, "main", &MethodInfo::name) != 0 &&
          main_of(vm->classes.load(name)) != nullptr)
        return java_name_of(name);
    }
  }
  throw std::runtime_error(
      "no class has a main method: to check a class by itself, use `aqs-check audit`");
}

void JavaProgram::run_prelude(const std::string& main_class) {
  Vm& vm = *vm_;
  InitialObject& main = vm.heap.make(vm.classes.load(kThreadClass));
  main.name = "main";
  main.thread = 0;
  cell_of(vm, main, "name") = Datum::of(vm.heap.intern(u"main")).bits;
  cell_of(vm, main, "tid") = 1;
  cell_of(vm, main, "target") =
      Datum::of(vm.heap.make(launcher_of(vm, vm.classes.load(main_class)))).bits;
  vm.threads = {&main};

  Solo prelude{Solo::Kind::prelude};
  Interpreter machine(vm, &prelude);
  Class& own = vm.classes.load(kMachineClass);
  machine.pending_initialisation(own);
  begin_life(machine, main);
  machine.run();

  const auto daemons = std::ranges::count_if(
      vm.threads, [&](InitialObject* thread) { return cell_of(vm, *thread, "daemon") != 0; });
  vm.counts_threads = vm.carriers != 0 || daemons != 0;
  own.statics->cells[own.find_field("liveThreads")->slot] =
      vm.threads.size() - static_cast<Word>(daemons);

  // If it does nothing else until all have ended, it need not know one from another.
  const bool comes_last = !vm.counts_threads && !prelude.joined.empty() &&
                          prelude.joined.size() + 1 == vm.threads.size();
  if (!comes_last && !prelude.joined.empty()) machine.thread.unpack(prelude.before_joins);
  for (const Frame& frame : machine.thread.frames) {
    const Datum made = machine.thread.resolved(machine.thread.slots[frame.base]);
    if (frame.method->name == "<init>" && made.tag == Datum::Tag::initial)
      made.initial().is_sealed = false;
  }
  threads_.push_back({"main", comes_last ? Start::last : Start::free});
  machine.thread.pack(first_states_.emplace_back());
}

/// Threads that are in one state when they make their first request can be taken for each other.
void JavaProgram::add_started_threads() {
  std::vector<std::vector<Word>> anonymous_states(1);
  for (InitialObject* thread : std::span(vm_->threads).subspan(1)) {
    Interpreter machine(*vm_, nullptr);
    machine.has_head_start = true;
    begin_life(machine, *thread);
    machine.run();
    std::vector<Word> named;
    std::vector<Word> anonymous;
    machine.thread.pack(named);
    machine.thread.own_index.reset();
    machine.thread.pack(anonymous);
    const auto body = static_cast<std::size_t>(std::ranges::find(anonymous_states, anonymous) -
                                               anonymous_states.begin());
    if (body == anonymous_states.size()) {
      anonymous_states.push_back(std::move(anonymous));
      first_states_.push_back(std::move(named));
    } else {
      first_states_[body] = std::move(anonymous);
    }
    const Datum name{Datum::Tag::initial,
                     static_cast<std::int64_t>(cell_of(*vm_, *thread, "name"))};
    std::string text = utf8_of(machine.text_of(name));
    if (std::ranges::count(threads_, text, &ThreadSpec::name) != 0)
      text += fmt::format("#{}", threads_.size());
    threads_.push_back({std::move(text), Start::free, body});
  }
}

std::optional<ThreadNeeds> JavaProgram::greater_needs(const Refused& refusal) const {
  if (!vm_->locks_threads &&
      std::string_view(refusal.what()).find(kLocksThread) != std::string_view::npos)
    return ThreadNeeds{vm_->carriers, true};
  if (std::string_view(refusal.what()).find(kTooManyThreads) == std::string_view::npos)
    return std::nullopt;
  if (threads_.size() == kMaxThreads)
    throw Refused(fmt::format("{}: the limit is {}, with main", refusal.what(), kMaxThreads));
  return ThreadNeeds{static_cast<ThreadIndex>(std::max(2, 2 * vm_->carriers)), vm_->locks_threads};
}

std::vector<std::string> JavaProgram::assumptions() const { return code_.assumptions_in(*vm_); }

void JavaProgram::run(std::size_t body) {
  if (notes_are_taken()) vm_->shown_calls[thread_of(self_word())] = {};
  if (body < first_states_.size()) {
    resume(*machine_, first_states_[body]);
    return;
  }
  const auto number = static_cast<std::int64_t>(vm_->threads.size() + body - first_states_.size());
  Method* carry = nullptr;
  {
    const OwnHeapScope scope;
    carry = &vm_->classes.method(kThreadClass, "carry");
  }
  call(*machine_, *carry, std::array{Datum::of(number)});
}

}  // namespace aqs::check::jvm
