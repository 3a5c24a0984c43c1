// Use this in place of `thread_local`. With MinGW's g++, a thread's own variables are freed before
// their destructors run, which then crash.
#pragma once

#ifdef __MINGW32__
#include <cxxabi.h>
#endif

namespace inkling {

// This thread's one object of the type. Give each use a type of its own.
template <typename Object>
Object& per_thread() {
#ifdef __MINGW32__
  thread_local Object* object = nullptr;
  if (object == nullptr) {
    object = new Object();
    abi::__cxa_thread_atexit([](void* own) { delete static_cast<Object*>(own); }, object, nullptr);
  }
  return *object;
#else
  thread_local Object object;
  return object;
#endif
}

}  // namespace inkling
