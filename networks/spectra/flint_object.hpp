// Owns one of FLINT's C objects.
#pragma once

namespace syncscape {

template <class Object, auto Initialize, auto Clear>
class FlintObject {
 public:
  template <class... Arguments>
  explicit FlintObject(Arguments... arguments) {
    Initialize(&object_, arguments...);
  }
  FlintObject(const FlintObject&) = delete;
  FlintObject& operator=(const FlintObject&) = delete;
  ~FlintObject() { Clear(&object_); }

  operator Object*() { return &object_; }
  Object* operator->() { return &object_; }

 private:
  Object object_;
};

}  // namespace syncscape
