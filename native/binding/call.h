#pragma once

#include <napi.h>

#include <initializer_list>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "binding/registry.h"
#include "sparse/matrix.h"

namespace ritzlp::binding {

// One call from JavaScript. Each reader takes the next argument, and throws unless it is what was asked for.
// Nothing here runs JavaScript (no getters, no conversions), so an array cannot be detached once it is checked.
class Call {
 public:
  explicit Call(const Napi::CallbackInfo& info);

  Napi::Env env() const { return info_.Env(); }

  double number();  // not NaN
  int integer(int least, int most);
  bool boolean();
  std::string text();
  bool skipNull();  // takes the next argument only if it is null
  Napi::Value raw() { return info_[next_++]; }

  // Typed arrays of exactly this length, used in place. Shared memory is refused: another thread could change it.
  double* doubles(size_t length) { return static_cast<double*>(array(napi_float64_array, length)); }
  int* integers(size_t length) { return static_cast<int*>(array(napi_int32_array, length)); }
  uint8_t* flags(size_t length) { return static_cast<uint8_t*>(array(napi_uint8_array, length)); }

  // A copy of a permutation of [0, length).
  std::vector<int> permutation(int length);

  // A copy of the matrix given as rows, columns, start, index, value.
  Matrix matrix();
  Matrix hessian(int columns);  // the same, and square

  // The kernel that a handle names.
  template <class Kernel>
  Kernel& kernel() {
    return *shared<Kernel>();
  }

  // The same, for a kernel that another will keep using after the handle's release.
  template <class Kernel>
  std::shared_ptr<Kernel> shared() {
    const std::shared_ptr<Resource>& found = resource();
    auto* holder = dynamic_cast<Holder<Kernel>*>(found.get());
    if (holder == nullptr) reject("a handle of the kind that this function takes");
    return std::shared_ptr<Kernel>(found, &holder->kernel);
  }

  // The context of any handle.
  Context& context() { return *resource()->context; }

  // Makes a kernel in the context of the first handle that was read, and returns its handle.
  template <class Kernel, class... Arguments>
  Napi::Value create(Arguments&&... arguments) {
    return add(std::make_shared<Holder<Kernel>>(std::forward<Arguments>(arguments)...), subject_->context);
  }

  Napi::Value add(const std::shared_ptr<Resource>& resource, const std::shared_ptr<Context>& context);
  void release();

  // Tells V8 and the context the present size of the first handle that was read.
  void reportSize();

  Napi::Value result(double value) const { return Napi::Number::New(env(), value); }
  Napi::Value result(std::initializer_list<std::pair<const char*, double>> fields) const;
  // Writes to the next argument, which is much quicker than making an object.
  Napi::Value output(std::initializer_list<double> values);
  Napi::Value record(const std::vector<std::pair<const char*, Napi::Value>>& fields) const;
  Napi::Value result(const std::vector<int>& values) const;
  Napi::Value result(const std::vector<double>& values) const;
  Napi::Value nothing() const { return env().Undefined(); }

  // Throws a TypeError that says what the last argument should have been.
  [[noreturn]] void reject(const std::string& expected) const;

 private:
  void* array(napi_typedarray_type type, size_t length);
  const std::shared_ptr<Resource>& resource();
  void report(Resource& resource, int64_t bytes) const;

  const Napi::CallbackInfo& info_;
  Registry& registry_;
  Resource* subject_ = nullptr;
  size_t next_ = 0;
};

// Exports `function`, turning each C++ exception into a JavaScript error. That of a limit has its status as `code`.
void expose(Napi::Object exports, const char* name, Napi::Value (*function)(Call&));

}  // namespace ritzlp::binding
