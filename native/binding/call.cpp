#include "binding/call.h"

#include <algorithm>
#include <cmath>
#include <new>

namespace ritzlp::binding {
namespace {

constexpr int kLargestDimension = 1 << 29;  // rows + columns, doubled, still fits an int

Napi::Value dispatch(const Napi::CallbackInfo& info) {
  try {
    Call call(info);
    const Napi::Value value = reinterpret_cast<Napi::Value (*)(Call&)>(info.Data())(call);
    call.reportSize();
    return value;
  } catch (const Napi::Error&) {
    throw;
  } catch (const Stopped& stopped) {
    napi_throw_error(info.Env(), stopped.what(), stopped.what());
  } catch (const std::bad_alloc&) {
    napi_throw_error(info.Env(), "memory-limit", "the system is out of memory");
  } catch (const std::exception& error) {
    napi_throw_error(info.Env(), nullptr, error.what());
  }
  return {};
}

}  // namespace

void expose(Napi::Object exports, const char* name, Napi::Value (*function)(Call&)) {
  exports.Set(name, Napi::Function::New<dispatch>(exports.Env(), name, reinterpret_cast<void*>(function)));
}

Call::Call(const Napi::CallbackInfo& info) : info_(info), registry_(*info.Env().GetInstanceData<Registry>()) {}

void Call::reject(const std::string& expected) const {
  throw Napi::TypeError::New(env(), "argument " + std::to_string(next_) + " must be " + expected);
}

double Call::number() {
  double value = 0;
  if (napi_get_value_double(env(), raw(), &value) != napi_ok || std::isnan(value)) reject("a number");
  return value;
}

int Call::integer(int least, int most) {
  const double value = number();
  if (value < least || value > most || value != std::floor(value)) {
    reject("an integer from " + std::to_string(least) + " to " + std::to_string(most));
  }
  return static_cast<int>(value);
}

bool Call::boolean() {
  bool value = false;
  if (napi_get_value_bool(env(), raw(), &value) != napi_ok) reject("a boolean");
  return value;
}

std::string Call::text() {
  const Napi::Value value = raw();
  if (!value.IsString()) reject("a string");
  return value.As<Napi::String>();
}

bool Call::skipNull() {
  if (!info_[next_].IsNull()) return false;
  ++next_;
  return true;
}

void* Call::array(napi_typedarray_type type, size_t length) {
  napi_typedarray_type actualType = napi_int8_array;
  size_t actualLength = 0;
  void* data = nullptr;
  napi_value buffer = nullptr;
  bool unshared = false;
  if (napi_get_typedarray_info(env(), raw(), &actualType, &actualLength, &data, &buffer, nullptr) != napi_ok ||
      napi_is_arraybuffer(env(), buffer, &unshared) != napi_ok || !unshared || actualType != type ||
      actualLength != length) {
    const char* name = type == napi_float64_array ? "Float64" : type == napi_int32_array ? "Int32" : "Uint8";
    reject(std::string("an unshared ") + name + "Array of length " + std::to_string(length));
  }
  return data;
}

std::vector<int> Call::permutation(int length) {
  const int* data = integers(length);
  std::vector<bool> seen(length);
  for (int k = 0; k < length; ++k) {
    if (data[k] < 0 || data[k] >= length || seen[data[k]]) reject("a permutation");
    seen[data[k]] = true;
  }
  return {data, data + length};
}

Matrix Call::matrix() {
  Matrix a;
  a.rows = integer(0, kLargestDimension);
  a.columns = integer(0, kLargestDimension);
  const int* start = integers(a.columns + 1);
  a.start.assign(start, start + a.columns + 1);
  if (start[0] != 0 || !std::is_sorted(a.start.begin(), a.start.end())) reject("column starts that rise from 0");
  const int* index = integers(a.nonzeros());
  a.index.assign(index, index + a.nonzeros());
  for (int j = 0; j < a.columns; ++j) {
    for (int p = start[j], previous = -1; p < start[j + 1]; previous = index[p++]) {
      if (index[p] <= previous || index[p] >= a.rows) reject("row indices in range that rise within each column");
    }
  }
  const double* value = doubles(a.nonzeros());
  a.value.assign(value, value + a.nonzeros());
  return a;
}

Matrix Call::hessian(int columns) {
  Matrix square = matrix();
  if (square.rows != columns || square.columns != columns) reject("a Hessian with a row for each column");
  return square;
}

const std::shared_ptr<Resource>& Call::resource() {
  int64_t handle = 0;
  if (napi_get_value_int64(env(), raw(), &handle) != napi_ok) reject("a handle");
  const auto found = registry_.resources.find(handle);
  if (found == registry_.resources.end()) reject("a handle that has not been released");
  if (subject_ == nullptr) subject_ = found->second.get();
  return found->second;
}

Napi::Value Call::add(const std::shared_ptr<Resource>& resource, const std::shared_ptr<Context>& context) {
  resource->context = context;
  registry_.resources.emplace(registry_.nextHandle, resource);
  report(*resource, static_cast<int64_t>(resource->bytes()));
  return result(static_cast<double>(registry_.nextHandle++));
}

void Call::release() {
  report(*resource(), 0);
  subject_ = nullptr;
  registry_.resources.erase(info_[next_ - 1].As<Napi::Number>().Int64Value());
}

void Call::reportSize() {
  if (subject_ != nullptr) report(*subject_, static_cast<int64_t>(subject_->bytes()));
}

void Call::report(Resource& resource, int64_t bytes) const {
  const int64_t change = bytes - resource.reported;
  if (change == 0) return;
  resource.reported = bytes;
  resource.context->held += change;
  Napi::MemoryManagement::AdjustExternalMemory(env(), change);
}

Napi::Value Call::result(std::initializer_list<std::pair<const char*, double>> fields) const {
  std::vector<std::pair<const char*, Napi::Value>> values;
  for (const auto& [name, value] : fields) values.emplace_back(name, result(value));
  return record(values);
}

Napi::Value Call::output(std::initializer_list<double> values) {
  std::copy(values.begin(), values.end(), doubles(values.size()));
  return nothing();
}

Napi::Value Call::record(const std::vector<std::pair<const char*, Napi::Value>>& fields) const {
  Napi::Object object = Napi::Object::New(env());
  for (const auto& [name, value] : fields) {
    // Defined, not set: a setter on Object.prototype must not run inside a call.
    object.DefineProperty(Napi::PropertyDescriptor::Value(name, value, napi_default_jsproperty));
  }
  return object;
}

Napi::Value Call::result(const std::vector<int>& values) const {
  Napi::Int32Array array = Napi::Int32Array::New(env(), values.size());
  std::copy(values.begin(), values.end(), array.Data());
  return array;
}

Napi::Value Call::result(const std::vector<double>& values) const {
  Napi::Float64Array array = Napi::Float64Array::New(env(), values.size());
  std::copy(values.begin(), values.end(), array.Data());
  return array;
}

}  // namespace ritzlp::binding
