#pragma once

#include <hdf5.h>

#include <utility>

namespace syncscape {

/// Owns any HDF5 identifier.
class Hdf5Handle {
 public:
  explicit Hdf5Handle(hid_t id) : id_(id) {}
  Hdf5Handle(Hdf5Handle&& other) noexcept : id_(std::exchange(other.id_, -1)) {}
  ~Hdf5Handle() {
    if (id_ >= 0) H5Idec_ref(id_);
  }
  operator hid_t() const { return id_; }

 private:
  hid_t id_;
};

/// Readies the library, and gives the properties with which every file is opened.
inline Hdf5Handle hdf5_access() {
  // After a failed write the library's clean-up at exit can crash.
  H5dont_atexit();
  H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
  // No file is changed once it has its name, and many cluster file systems have no locks.
  Hdf5Handle access(H5Pcreate(H5P_FILE_ACCESS));
  H5Pset_file_locking(access, false, true);
  return access;
}

inline Hdf5Handle hdf5_text_type() {
  Hdf5Handle text(H5Tcopy(H5T_C_S1));
  H5Tset_size(text, H5T_VARIABLE);
  H5Tset_cset(text, H5T_CSET_UTF8);
  return text;
}

}  // namespace syncscape
