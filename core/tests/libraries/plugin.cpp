#include "calls.hpp"

extern "C" [[gnu::visibility("default")]] const Calls plugin_calls = kOwnCalls;
