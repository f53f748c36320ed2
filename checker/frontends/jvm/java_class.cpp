#include "checker/frontends/jvm/java_class.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "checker/frontends/jvm/java_objects.hpp"
#include "checker/frontends/jvm/machine/assembler.hpp"
#include "checker/frontends/jvm/measured_code.hpp"
#include "checker/frontends/jvm/members.hpp"
#include "checker/frontends/jvm/roles.hpp"

namespace aqs::check::jvm {
namespace {

const std::string kLock = "java/util/concurrent/locks/Lock";
const std::string kReadWriteLock = "java/util/concurrent/locks/ReadWriteLock";
const std::string kCondition = "java/util/concurrent/locks/Condition";

bool is_queue(const Class& type) {
  return type.extends(kQueueClass) || type.extends(kLongQueueClass);
}

const std::string& base_of(const Class& queue) {
  return queue.extends(kQueueClass) ? kQueueClass : kLongQueueClass;
}

/// A class whose objects are pointers to JavaObjects, and whose methods are adapters.
template <class Base>
class Adapted : public Base {
 public:
  explicit Adapted(Interpreter& machine) : classes_(machine.vm.classes), objects_(machine) {}

  [[nodiscard]] std::size_t size() const override { return sizeof(Address); }
  [[nodiscard]] std::size_t alignment() const override { return alignof(Address); }
  [[nodiscard]] std::span<const UserMethod> methods() const override { return methods_; }
  void destroy(std::byte* /*object*/) const override {}
  Value call(std::byte* object, std::size_t method,
             std::span<const Value> arguments) const override {
    return objects_.call(object, targets_[method].part, *targets_[method].adapter, arguments);
  }

 protected:
  struct Target {
    Part part;
    Method* adapter;
  };

  void add(UserMethod described, Part part, const Method& method) {
    methods_.push_back(std::move(described));
    targets_.push_back({part, &adapter_for(classes_, method)});
  }

  ClassLoader& classes_;
  JavaObjects objects_;
  std::vector<UserMethod> methods_;
  mutable std::vector<Target> targets_;
};

class JavaCondition final : public Adapted<CustomClass> {
 public:
  /// `maker` is the adapter that makes one from the exclusive part of a lock.
  JavaCondition(Interpreter& machine, Class& type, Method& maker)
      : Adapted(machine), maker_(maker) {
    for (const UserMethod& method : condition_methods()) {
      if (const Method* java = conditions_method(type, *method.role)) {
        add(method, Part::whole, *java);
        if (method.kind != CallKind::timed) methods_.back().alias = java->name;
      }
    }
  }

  void construct(std::byte* place, std::span<const Value> /*arguments*/,
                 std::byte* lock) const override {
    const Datum owner = JavaObjects::at(lock)->parts[static_cast<std::size_t>(Part::exclusive)];
    objects_.construct(place, {owner.bits}, [&] {
      return std::array<Datum, 3>{objects_.run_alone(maker_, owner, {}, "")};
    });
  }

 private:
  Method& maker_;
};

class JavaClass final : public Adapted<AuditedClass> {
 public:
  JavaClass(const JavaCode& code, Interpreter& machine, Class& type, const WantedMethods& wanted)
      : Adapted(machine),
        code_(code),
        vm_(machine.vm),
        type_(type),
        made_(&type),
        name_(type.java_name),
        measured_(classes_, type) {
    find_constructors();
    add_own_methods(wanted);
    if (type.extends(kReadWriteLock)) add_methods_of_sides();
    const bool wants_own =
        wanted.all || std::ranges::any_of(methods_, [&](const UserMethod& method) {
          return wanted.names.contains(method.name);
        });
    is_lock_ = !is_queue(type) && (type.extends(kLock) || type.extends(kReadWriteLock));
    synchronizer_ = is_queue(type)          ? &type
                    : is_lock_ || wants_own ? nullptr
                                            : nested_synchronizer();
    // A wrapper shows what is inside it only to a contract, which calls none of its own methods.
    is_synchronizer_ = synchronizer_ != nullptr || (is_lock_ && !wants_own);
    if (is_synchronizer_) add_inherited_methods();
    add_condition(machine);
  }

  [[nodiscard]] const std::string& name() const override { return name_; }
  [[nodiscard]] bool is_java() const override { return true; }
  [[nodiscard]] bool is_synchronizer() const override { return is_synchronizer_; }
  [[nodiscard]] std::set<std::string> uncallable_methods() const override { return uncallable_; }
  [[nodiscard]] const CustomClass* condition() const override {
    return condition_ ? &*condition_ : nullptr;
  }
  [[nodiscard]] std::vector<std::string> assumptions() const override {
    std::vector<std::string> all = code_.assumptions_in(vm_);
    if (!skipped_.empty())
      all.push_back(fmt::format("no static method is called, such as {}", *skipped_.begin()));
    if (has_unused_constructor_)
      all.emplace_back("of constructors that take as many numbers, only one is used");
    if (synchronizer_ != nullptr && synchronizer_ != &type_) {
      all.push_back(fmt::format("{} uses its {} rightly and with amounts of 1: only that is called",
                                type_.simple_name, synchronizer_->simple_name));
    }
    return all;
  }
  [[nodiscard]] std::set<Value> constants() const override { return measured_.constants; }
  [[nodiscard]] std::string exception_name(const char* type) const override { return type; }
  [[nodiscard]] std::span<const CodeBlock> blocks() const override { return measured_.blocks; }
  [[nodiscard]] std::vector<BlockId> take_reached_blocks() const override {
    const std::set<BlockId> reached = std::exchange(vm_.reached, {});
    return {reached.begin(), reached.end()};
  }

  [[nodiscard]] bool has(Hook hook) const override {
    if (synchronizer_ == nullptr) {
      return is_synchronizer_ && (hook <= Hook::try_release || (hook != Hook::is_held_exclusively &&
                                                                type_.extends(kReadWriteLock)));
    }
    for (const Class* type = synchronizer_;
         type->name != kQueueClass && type->name != kLongQueueClass; type = type->super) {
      if (std::ranges::count(type->methods, hook, &Method::hook) != 0) return true;
    }
    return false;
  }

  [[nodiscard]] std::vector<std::vector<UserParameter>> constructors() const override {
    std::vector<std::vector<UserParameter>> all;
    all.reserve(constructors_.size());
    for (const auto& [count, constructor] : constructors_) all.push_back(constructor.first);
    return all;
  }

  Value call(std::byte* object, std::size_t method,
             std::span<const Value> arguments) const override {
    const Value result = Adapted::call(object, method, arguments);
    // A read lock's `tryLock` stands for the shared hook, which fails with a negative number.
    return is_lock_ && result == 0 && methods_[method].role == CustomMethod::try_acquire_shared
               ? -1
               : result;
  }

  void prepare_audit(const AuditTerms& terms) const override {
    vm_.excuses_jdk = true;
    // A fair Lock's `tryLock()` may barge. Its timed form may not.
    for (std::size_t index = 0; is_lock_ && terms.fair && index < methods_.size(); ++index) {
      if (methods_[index].role && methods_[index].kind == CallKind::attempt) {
        targets_[index].adapter = &adapter_for(
            classes_, *locks_method(classes_.load(kLock), CustomMethod::try_acquire_for), true);
      }
    }
  }

  [[nodiscard]] bool records_caller_as_owner(std::byte* object) const override {
    return synchronizer_ != nullptr &&
           objects_.call(object, Part::exclusive, *owner_test_, {}) != 0;
  }

  void construct(std::byte* place, std::span<const Value> arguments,
                 std::byte* /*lock*/) const override {
    objects_.construct(place, {arguments.begin(), arguments.end()}, [&] {
      Datum whole =
          objects_.run_alone(*constructors_.at(arguments.size()).second, {}, arguments, "");
      if (made_ != &type_) whole = member_of(whole, type_);
      if (synchronizer_ != nullptr) {
        const Datum inner = synchronizer_ == &type_
                                ? whole
                                : member_of(whole, classes_.load(base_of(*synchronizer_)));
        return std::array{whole, inner, inner};
      }
      if (!type_.extends(kReadWriteLock)) return std::array{whole, whole, whole};
      const auto side = [&](const std::string& getter) {
        return objects_.run_alone(adapter_for(classes_, classes_.method(kReadWriteLock, getter)),
                                  whole, {}, "." + getter);
      };
      return std::array{whole, side("writeLock"), side("readLock")};
    });
  }

 private:
  /// An inner class, or one that only its wrapper can make, is made by making the wrapper.
  void find_constructors() {
    const bool is_abstract = made_->access.has(Access::kAbstract);
    const bool any_public = std::ranges::any_of(made_->methods, [](const Method& method) {
      return method.name == "<init>" && method.is(Access::kPublic);
    });
    for (const Method& method : made_->methods) {
      if (is_abstract || method.name != "<init>" || (any_public && !method.is(Access::kPublic)))
        continue;
      if (const std::optional<UserMethod> described = describe_method(classes_, method)) {
        const auto [entry, is_new] = constructors_.try_emplace(described->parameters.size());
        has_unused_constructor_ |= !is_new;
        // A contract passes a count.
        const bool takes_integers =
            method.info->descriptor.find_first_of("ZL[") == std::string::npos;
        if (is_new || takes_integers)
          entry->second = {described->parameters, &adapter_for(classes_, method)};
      }
    }
    const std::size_t dollar = made_->name.rfind('$');
    Class* outer =
        dollar != std::string::npos ? classes_.find(made_->name.substr(0, dollar)) : nullptr;
    if (!constructors_.empty() || outer == nullptr) return;
    made_ = outer;
    find_constructors();
  }

  /// Its class is known only once there is one, since a wrapper may choose between several.
  Class* nested_synchronizer() {
    for (const auto& [count, constructor] : constructors_) {
      std::vector<Datum> found;
      try {
        const Datum wrapper =
            objects_.run_alone(*constructor.second, {}, std::vector<Value>(count, 1), "");
        found = members_of(wrapper, classes_.load(kOwnableClass));
      } catch (const Refused&) {
        continue;
      }
      if (found.size() > 1) {
        throw Refused(
            fmt::format("{} holds several synchronizers: name the class of one, such as {}", name_,
                        found[0].initial().type->java_name));
      }
      if (!found.empty() && is_queue(*found[0].initial().type)) return found[0].initial().type;
    }
    return nullptr;
  }

  void add_own_methods(const WantedMethods& wanted) {
    for (const bool timed : {false, true}) {
      for (const Method* method : own_methods(classes_, type_)) {
        if (method->is(Access::kStatic)) {
          if (method->owner->is_users) skipped_.insert(method->name);
          continue;
        }
        std::optional<UserMethod> described = describe_method(classes_, *method);
        if (described && (described->kind == CallKind::timed) != timed) continue;
        const auto is_taken = [&] {
          return std::ranges::any_of(methods_, [&](const UserMethod& other) {
            return other.name == described->name &&
                   other.parameters.size() == described->parameters.size();
          });
        };
        if (described && timed && is_taken()) described->name += "_for";
        for (int twin = 2; described && is_taken(); ++twin)
          described->name = fmt::format("{}_{}", method->name, twin);
        // The JDK's iterators and views would be made, and then dropped unused.
        const bool is_idle = described && described->drops_result && !method->owner->is_users &&
                             !wanted.names.contains(method->name);
        if (!described) {
          uncallable_.insert(method->name);
        } else if (!is_idle) {
          add(std::move(*described), Part::whole, *method);
        }
      }
    }
    for (const UserMethod& method : methods_) {
      if (uncallable_.erase(method.name) != 0) uncallable_.insert("another " + method.name);
    }
  }

  /// Those of the two locks that a ReadWriteLock returns, as `lockRead`, `unlockWrite` and so on.
  void add_methods_of_sides() {
    for (const auto& [part, side] : {std::pair(Part::exclusive, "Write"), {Part::shared, "Read"}}) {
      for (const UserMethod& role : inherited_methods()) {
        if (role.role > CustomMethod::release || role.name.ends_with("_until")) continue;
        const Method& java = *locks_method(classes_.load(kLock), *role.role);
        UserMethod described = *describe_method(classes_, java);
        described.name +=
            fmt::format("{}{}", side, described.kind == CallKind::timed ? "_for" : "");
        add(std::move(described), part, java);
      }
    }
  }

  void add_inherited_methods() {
    for (UserMethod method : inherited_methods()) {
      const CustomMethod role = *method.role;
      const std::optional<Hook> hook = hook_behind(role);
      const Method* java = synchronizer_ != nullptr
                               ? &synchronizers_method(classes_.load(base_of(*synchronizer_)), role)
                               : locks_method(classes_.load(kLock), role);
      if (java == nullptr || (hook && !has(*hook)) || method.name.ends_with("_until")) continue;
      if (synchronizer_ == &type_) method.alias = std::exchange(method.name, java->name);
      // An own method of that name would be found first.
      for (UserMethod& own : methods_) {
        if (own.name == method.name) own.name += "_own";
      }
      add(std::move(method),
          role >= CustomMethod::acquire_shared && role <= CustomMethod::release_shared
              ? Part::shared
              : Part::exclusive,
          *java);
    }
    if (synchronizer_ != nullptr) add_owner_test();
  }

  void add_owner_test() {
    Assembler out(type_.name + "$isOwnedByCaller");
    out.begin("call", "(Ljava/lang/Object;JJJ)J", true);
    out.load_next();
    out.invoke(Opcode::invokevirtual, synchronizer_->name, "getExclusiveOwnerThread",
               "()Ljava/lang/Thread;");
    out.invoke(Opcode::invokestatic, kMachineClass, "isCaller", "(Ljava/lang/Thread;)J");
    out.end();
    owner_test_ = &classes_.define(std::move(out.file())).methods.front();
  }

  void add_condition(Interpreter& machine) {
    if (is_lock_) {
      condition_.emplace(machine, classes_.load(kCondition),
                         adapter_for(classes_, classes_.method(kLock, "newCondition")));
    } else if (synchronizer_ != nullptr && has(Hook::try_acquire) && has(Hook::try_release) &&
               has(Hook::is_held_exclusively)) {
      const std::string& base = base_of(*synchronizer_);
      const std::string type = base + "$ConditionObject";
      Assembler out(type_.name + "$newCondition");
      out.begin("call", "(Ljava/lang/Object;JJJ)Ljava/lang/Object;", true);
      out.make(type);
      out.load_next();
      out.invoke(Opcode::invokespecial, type, "<init>", fmt::format("(L{};)V", base));
      out.end();
      Method& maker = classes_.define(std::move(out.file())).methods.front();
      maker.adapted = &classes_.method(type, "<init>");
      condition_.emplace(machine, classes_.load(type), maker);
    }
  }

  const JavaCode& code_;
  Vm& vm_;
  Class& type_;
  Class* made_;  // Whose constructors are called.
  std::string name_;
  MeasuredCode measured_;
  std::map<std::size_t, std::pair<std::vector<UserParameter>, Method*>> constructors_;
  std::set<std::string> uncallable_;
  std::set<std::string> skipped_;  // Static methods.
  bool has_unused_constructor_ = false;
  Class* synchronizer_ = nullptr;
  bool is_lock_ = false;
  bool is_synchronizer_ = false;
  Method* owner_test_ = nullptr;
  std::optional<JavaCondition> condition_;
};

}  // namespace

JavaClasses::JavaClasses(const std::vector<std::string>& inputs, const JavaOptions& options)
    : code_(inputs, options),
      vm_(code_.make_vm()),
      machine_(std::make_unique<Interpreter>(*vm_, nullptr)) {}

JavaClasses::~JavaClasses() = default;

std::unique_ptr<AuditedClass> JavaClasses::load(const std::string& name,
                                                const WantedMethods& wanted) {
  return std::make_unique<JavaClass>(code_, *machine_,
                                     vm_->classes.load(code_.internal_name_of(name)), wanted);
}

void JavaClasses::observe(Observer* observer) { vm_->observer = observer; }

}  // namespace aqs::check::jvm
