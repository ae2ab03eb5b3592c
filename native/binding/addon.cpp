#include "binding/exports.h"
#include "binding/registry.h"

namespace {

Napi::Object initialize(Napi::Env env, Napi::Object exports) {
  using namespace ritzlp::binding;
  env.SetInstanceData(new Registry);
  exportContext(exports);
  exportBasis(exports);
  exportCholesky(exports);
  exportKrylov(exports);
  exportPath(exports);
  exportText(exports);
  return exports;
}

}  // namespace

NODE_API_MODULE(ritzlp, initialize)
