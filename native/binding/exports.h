#pragma once

#include <napi.h>

namespace ritzlp::binding {

void exportContext(Napi::Object exports);
void exportBasis(Napi::Object exports);
void exportCholesky(Napi::Object exports);
void exportKrylov(Napi::Object exports);
void exportPath(Napi::Object exports);
void exportText(Napi::Object exports);

}  // namespace ritzlp::binding
