#include <aqs/checker.hpp>
#include <iostream>

int main() {
  using namespace aqs::checker;
  for (const Engine engine : {Engine::states, Engine::relacy}) {
    const auto count_to_two = [engine](auto increment) {
      const Result result = check(
          [increment] {
            Atomic<int> count;
            Thread other([&] { increment(count); });
            increment(count);
            other.join();
            AQS_ASSERT(count.load() == 2);
          },
          {.engine = engine});
      std::cout << result;
      return result.verdict;
    };
    if (count_to_two([](Atomic<int>& count) { count.fetch_add(1); }) != Verdict::verified ||
        count_to_two([](Atomic<int>& count) { count.store(count.load() + 1); }) !=
            Verdict::violated) {
      return 1;
    }
  }
}
