#pragma once

// One class, whose state escapes the checker in the way that its constructor's argument picks.

#include <unistd.h>

#include <aqs/aqs.hpp>
#include <chrono>
#include <cstdlib>
#include <mutex>
#include <thread>
#include <vector>

#include "parts.hpp"

inline int global_count = 0;
inline thread_local int calls_so_far = 0;
int defined_elsewhere();

template <class Layer>
struct Opaque : Releases<Opaque<Layer>, Layer> {
  explicit Opaque(int chosen) : way(chosen) {
    if (way == 10) seed = std::rand();
  }

  bool try_acquire(int) {
    static int remembered = 0;
    switch (way) {
      case 1: ++global_count; break;
      case 2: ++calls_so_far; break;
      case 3: ++remembered; break;
      case 4: std::lock_guard{guard}; break;
      case 5: getpid(); break;
      case 6: static_cast<void>(std::chrono::steady_clock::now()); break;
      case 7: history.push_back(1); break;
      case 8: defined_elsewhere(); break;
      case 9: static_cast<void>(std::this_thread::get_id()); break;
      default: std::this_thread::yield();
    }
    return this->compare_and_set_state(0, 1);
  }

  const int way;
  int seed = 0;
  std::mutex guard;
  std::vector<int> history;
};
