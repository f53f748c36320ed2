#pragma once

// The whole library.

#include "aqs/condition.hpp"
#include "aqs/count_down_latch.hpp"
#include "aqs/cyclic_barrier.hpp"
#include "aqs/errors.hpp"
#include "aqs/reentrant_lock.hpp"
#include "aqs/reentrant_read_write_lock.hpp"
#include "aqs/semaphore.hpp"
#include "aqs/synchronizer.hpp"
