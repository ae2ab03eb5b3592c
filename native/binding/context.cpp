#include "binding/call.h"
#include "binding/exports.h"

namespace ritzlp::binding {
namespace {

constexpr int kMostThreads = 1024;

struct ContextResource final : Resource {
  size_t bytes() const override { return 0; }
};

// Keeps the cancel flag's memory alive for as long as any kernel can poll it.
struct OwnedContext {
  OwnedContext(int threads, double seconds, double bytes, const std::atomic<int32_t>* cancel)
      : context(threads, seconds, bytes, cancel) {}

  Napi::Reference<Napi::Value> flag;
  Context context;
};

// Only shared memory will do: it cannot be detached, and only another thread can write to it during a call.
const std::atomic<int32_t>* cancelFlag(Call& call, napi_value value) {
  napi_typedarray_type type = napi_int8_array;
  size_t length = 0;
  void* data = nullptr;
  napi_value buffer = nullptr;
  bool unshared = true;
  if (napi_get_typedarray_info(call.env(), value, &type, &length, &data, &buffer, nullptr) != napi_ok ||
      napi_is_arraybuffer(call.env(), buffer, &unshared) != napi_ok || unshared || type != napi_int32_array ||
      length == 0) {
    call.reject("null or an Int32Array on shared memory");
  }
  return static_cast<const std::atomic<int32_t>*>(data);
}

// Once a worker thread is told to end, Node refuses every call that could run JavaScript.
bool isEnding(napi_env env) {
  napi_value nothing = nullptr;
  bool equal = false;
  return napi_get_undefined(env, &nothing) != napi_ok || napi_strict_equals(env, nothing, nothing, &equal) != napi_ok;
}

Napi::Value createContext(Call& call) {
  const int threads = call.integer(1, kMostThreads);
  const double seconds = call.number();
  const double bytes = call.number();
  const Napi::Value flag = call.raw();
  auto owned =
      std::make_shared<OwnedContext>(threads, seconds, bytes, flag.IsNull() ? nullptr : cancelFlag(call, flag));
  owned->context.abandoned = [env = static_cast<napi_env>(call.env())] { return isEnding(env); };
  if (!flag.IsNull()) owned->flag = Napi::Persistent(flag);
  return call.add(std::make_shared<ContextResource>(), std::shared_ptr<Context>(owned, &owned->context));
}

Napi::Value limitBytes(Call& call) {
  Context& context = call.context();
  context.limit = call.number();
  return call.nothing();
}

Napi::Value heldBytes(Call& call) { return call.result(static_cast<double>(call.context().held)); }

Napi::Value release(Call& call) {
  call.release();
  return call.nothing();
}

}  // namespace

void exportContext(Napi::Object exports) {
  expose(exports, "createContext", createContext);
  expose(exports, "limitBytes", limitBytes);
  expose(exports, "heldBytes", heldBytes);
  expose(exports, "release", release);
}

}  // namespace ritzlp::binding
