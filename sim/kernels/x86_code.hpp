// Executable memory for the emitters. Only they include this, and only in a build with asmjit.
#pragma once

#include <asmjit/x86.h>

#include <functional>
#include <memory>

namespace syncscape {

/// The start of what `emit` wrote. Null if it returns false, if asmjit objects to an instruction, or if the
/// system gives no executable memory.
inline std::shared_ptr<void> assemble(const std::function<bool(asmjit::CodeHolder&)>& emit) {
  // asmjit would otherwise leave out an instruction that it cannot take, and go on.
  struct ErrorFlag final : asmjit::ErrorHandler {
    void handleError(asmjit::Error /*error*/, const char* /*message*/,
                     asmjit::BaseEmitter* /*origin*/) override {
      is_raised = true;
    }
    bool is_raised = false;
  };
  thread_local const auto runtime = std::make_shared<asmjit::JitRuntime>();
  ErrorFlag error;
  asmjit::CodeHolder code;
  code.init(runtime->environment());
  code.setErrorHandler(&error);
  void* start = nullptr;
  if (!emit(code) || error.is_raised || runtime->add(&start, &code) != asmjit::kErrorOk) return nullptr;
  return {start, [owner = runtime](void* function) { owner->release(function); }};
}

}  // namespace syncscape
