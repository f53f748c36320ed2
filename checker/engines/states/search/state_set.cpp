#include "checker/engines/states/search/state_set.hpp"

#include <sys/mman.h>

#include <cmath>
#include <memory>

#include "checker/engines/states/automaton.hpp"

namespace aqs::check::states {
namespace {

constexpr std::size_t kFirstBytes = std::size_t{1} << 20;
constexpr std::size_t kHugePage = std::size_t{2} << 20;
constexpr int kBitsKept = 96;

}  // namespace

StateSet::StateSet() { map(kFirstBytes); }

StateSet::~StateSet() { munmap(buckets_, bytes()); }

void StateSet::map(std::size_t size) {
  void* memory = mmap(nullptr, size, PROT_READ | PROT_WRITE,
                      MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (memory == MAP_FAILED) throw CutShort("the system refused more memory");
  // Every lookup is a cache miss. With small pages it would miss the TLB as well.
  madvise(memory, size, MADV_HUGEPAGE);
  buckets_ = static_cast<Bucket*>(memory);
  bucket_count_ = size / sizeof(Bucket);
}

bool StateSet::insert(const Fingerprint& state) {
  for (std::size_t index = home(state);; index = after(index)) {
    Bucket& bucket = buckets_[index];
    std::uint32_t count = bucket.count.load(std::memory_order_acquire);
    do {
      count &= ~kLocked;
      if (bucket.holds(state, count)) return false;
    } while (count < kBucketSize && !bucket.count.compare_exchange_weak(count, count | kLocked,
                                                                        std::memory_order_acquire));
    if (count == kBucketSize) continue;
    bucket.lows[count] = state.low;
    bucket.highs[count] = static_cast<std::uint32_t>(state.high);
    bucket.count.store(count + 1, std::memory_order_release);
    return true;
  }
}

void StateSet::grow(std::size_t new_bytes, const std::function<void()>& poll) {
  Bucket* const old = buckets_;
  const std::size_t old_count = bucket_count_;
  map((new_bytes + kHugePage - 1) / kHugePage * kHugePage);
  const auto unmap = [old_count](Bucket* buckets) { munmap(buckets, old_count * sizeof(Bucket)); };
  const std::unique_ptr<Bucket, decltype(unmap)> old_memory(old, unmap);

  constexpr std::size_t kStride = kHugePage / sizeof(Bucket);
  for (std::size_t from = 0; from < old_count; ++from) {
    for (std::uint32_t i = 0; i < old[from].count.load(std::memory_order_relaxed); ++i) {
      std::size_t to = home({old[from].lows[i], 0});
      while (buckets_[to].count.load(std::memory_order_relaxed) == kBucketSize) to = after(to);
      const std::uint32_t count = buckets_[to].count.load(std::memory_order_relaxed);
      buckets_[to].lows[count] = old[from].lows[i];
      buckets_[to].highs[count] = old[from].highs[i];
      buckets_[to].count.store(count + 1, std::memory_order_relaxed);
    }
    if ((from + 1) % kStride == 0) {
      madvise(old + from + 1 - kStride, kHugePage, MADV_DONTNEED);
      poll();
    }
  }
}

double StateSet::collision_chance(std::uint64_t states) {
  const auto count = static_cast<double>(states);
  return std::ldexp(count * count / 2, -kBitsKept);
}

}  // namespace aqs::check::states
