#include "models/specs/barrier_specification.hpp"
#include "scenarios/objects/library_object.hpp"

namespace aqs::check::kinds::barrier {
namespace {

using T = BasicCyclicBarrier<CheckingLayer>;

class BarrierObject final : public ObjectOf<T> {
 public:
  explicit BarrierObject(const ObjectSetup& setup)
      : ObjectOf(setup.arguments[0], setup.action), specification_(setup.arguments[0]) {}

  [[nodiscard]] const BarrierSpecification& specification() const { return specification_; }
  [[nodiscard]] std::optional<int> final_value() const override { return std::nullopt; }
  void check_at_rest(const CallSite& declaration) override {
    specification_.check_at_rest(declaration);
  }

 private:
  BarrierSpecification specification_;
};

const BarrierSpecification& specification_of(const Invocation& call) {
  return static_cast<const BarrierObject&>(call.object).specification();
}

template <class Arrive>
constexpr MethodInfo arrival(std::string_view name, Arrive /*arrive*/) {
  return method<T>(name, CallKind::interruptible, kMayThrow,
                   [](T& barrier, const Invocation& invocation) {
                     const BarrierSpecification& specification = specification_of(invocation);
                     const CallSite& call = invocation.call;
                     specification.arriving();
                     try {
                       const int index = Arrive{}(barrier);
                       specification.passed(call, index);
                       return index;
                     } catch (const BrokenBarrier&) {
                       specification.left_by_exception(call);
                       specification.saw_broken();
                       throw;
                     } catch (...) {
                       specification.left_by_exception(call);
                       specification.saw_cause_to_break();
                       throw;
                     }
                   });
}

constexpr std::array kParameters = {
    ObjectParameter{.description = "the number of parties", .least = 1}};
constexpr auto kMethods = std::array{
    arrival("arrive_and_wait", [](T& b) { return b.arrive_and_wait(); }),
    arrival("arrive_and_wait_for", [](T& b) { return b.arrive_and_wait_for(kWhile); }),
    arrival("arrive_and_wait_until", [](T& b) { return b.arrive_and_wait_until(kMoment); }),
    method<T>("reset", CallKind::action, kUnspecified,
              [](T& b, const Invocation& call) {
                b.reset();
                specification_of(call).saw_cause_to_break();
              }),
    method<T>("is_broken", CallKind::query, kUnspecified,
              [](T& b, const Invocation& call) {
                const bool broken = b.is_broken();
                if (broken) specification_of(call).saw_broken();
                return broken;
              }),
    method<T>("number_waiting", CallKind::query, kQueueQuery,
              [](T& b) { return b.number_waiting(); }),
    method<T>("parties", CallKind::query, kUnspecified, [](T& b) { return b.parties(); })};

std::unique_ptr<Object> make(const ObjectSetup& setup) {
  return std::make_unique<BarrierObject>(setup);
}

}  // namespace

const ObjectKind& kind() {
  static constexpr ObjectKind kKind{.keyword = "barrier",
                                    .parameters = kParameters,
                                    .methods = kMethods,
                                    .make = make,
                                    .takes_action = true};
  return kKind;
}

}  // namespace aqs::check::kinds::barrier
