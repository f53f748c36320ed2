#pragma once

#include <vector>

#include "scenarios/clients/generated/repertoire.hpp"
#include "scenarios/objects/custom_object.hpp"
#include "scenarios/objects/refereed_call.hpp"

namespace aqs::check {

/// Every client at once: one object, and threads that make whichever calls they are told to.
class ClientProgram final : public Program {
 public:
  /// The repertoire must outlive it, and may still grow.
  ClientProgram(const Repertoire& repertoire, std::vector<Value> arguments, ThreadIndex threads);

  void set_referee(Referee* referee) { referee_ = referee; }

  [[nodiscard]] const std::vector<ThreadSpec>& threads() const override { return threads_; }
  [[nodiscard]] Settings settings() const override {
    return {.memory_model = MemoryModel::rc11, .races_are_legal = repertoire_.type.is_java()};
  }
  [[nodiscard]] std::vector<std::string> assumptions() const override {
    return repertoire_.type.assumptions();
  }
  [[nodiscard]] std::vector<NamedObject> objects() const override;
  void reset() override { object_.reset(); }
  void run(std::size_t body) override;
  [[nodiscard]] Referee* referee() const override { return referee_; }
  std::vector<BlockId> take_reached_blocks() override {
    return repertoire_.type.take_reached_blocks();
  }

 private:
  void make_a_call() const;

  const Repertoire& repertoire_;
  CustomObject object_;
  std::vector<ThreadSpec> threads_;
  PassedData data_;
  Referee* referee_ = nullptr;
};

}  // namespace aqs::check
