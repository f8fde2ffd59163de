// Reads a whole result into memory, with the axes and the type of each array.
#include <hdf5_hl.h>

#include <algorithm>
#include <numeric>

#include "app/store/hdf5_result.hpp"
#include "support/hdf5_handle.hpp"
#include "support/work_scope.hpp"

namespace syncscape {
namespace {

std::vector<std::string> dataset_paths(hid_t file) {
  std::vector<std::string> paths;
  const auto add = [](hid_t root, const char* path, const H5L_info_t* link, void* found) {
    if (link->type == H5L_TYPE_HARD &&
        H5Iget_type(Hdf5Handle(H5Oopen(root, path, H5P_DEFAULT))) == H5I_DATASET)
      static_cast<std::vector<std::string>*>(found)->emplace_back(path);
    return 0;
  };
  H5Lvisit(file, H5_INDEX_NAME, H5_ITER_INC, add, &paths);
  return paths;
}

std::vector<std::string> attribute_names(hid_t file) {
  std::vector<std::string> names;
  const auto add = [](hid_t /*root*/, const char* name, const H5A_info_t* /*about*/, void* found) {
    static_cast<std::vector<std::string>*>(found)->emplace_back(name);
    return 0;
  };
  H5Aiterate2(file, H5_INDEX_NAME, H5_ITER_INC, nullptr, add, &names);
  return names;
}

/// Empty unless each dimension has one, as in every array that syncscape writes.
std::vector<std::string> axes_of(hid_t dataset, const std::string& path) {
  const int rank = H5Sget_simple_extent_ndims(Hdf5Handle(H5Dget_space(dataset)));
  if (rank == 1 && H5DSis_scale(dataset) > 0) return {path};
  std::vector<std::string> axes;
  const auto add = [](hid_t /*dataset*/, unsigned /*dimension*/, hid_t scale, void* found) {
    std::string name(std::max<ssize_t>(H5Iget_name(scale, nullptr, 0), 1), '/');
    H5Iget_name(scale, name.data(), name.size() + 1);
    static_cast<std::vector<std::string>*>(found)->push_back(name.substr(1));
    return 1;
  };
  for (int dimension = 0; dimension < rank; ++dimension) {
    if (H5DSget_num_scales(dataset, dimension) > 0)
      H5DSiterate_scales(dataset, dimension, nullptr, add, &axes);
  }
  return std::ssize(axes) == rank ? axes : std::vector<std::string>();
}

}  // namespace

MemoryResult::Content Hdf5Result::content(
    const std::function<bool(const std::string& name, double bytes)>& has_room) const {
  MemoryResult::Content whole;
  for (const std::string& name : attribute_names(file_)) {
    const Hdf5Handle stored(H5Aopen(file_, name.c_str(), H5P_DEFAULT));
    const Hdf5Handle type(H5Aget_type(stored));
    if (H5Sget_simple_extent_npoints(Hdf5Handle(H5Aget_space(stored))) != 1) continue;
    std::int64_t number = 0;
    if (H5Tis_variable_str(type) > 0) whole.attributes[name] = std::vector{attribute(name)};
    if (H5Tget_class(type) == H5T_INTEGER && H5Aread(stored, H5T_NATIVE_INT64, &number) >= 0)
      whole.attributes[name] = std::vector{number};
  }
  for (const std::string& path : dataset_paths(file_)) {
    throw_if_stopped();
    const Hdf5Handle dataset(H5Dopen2(file_, path.c_str(), H5P_DEFAULT));
    const Hdf5Handle type(H5Dget_type(dataset));
    MemoryResult::Array array{axes_of(dataset, path)};
    if (array.axes.empty()) continue;
    array.shape = shape(path);
    if (H5Tequal(type, H5T_NATIVE_UINT8) > 0) {
      whole.byte_strings[path] = bytes(path, 0, array.shape[0]);
      continue;
    }
    if (!has_room(path,
                  std::accumulate(array.shape.begin(), array.shape.end(), 8.0, std::multiplies<double>())))
      continue;
    if (is_text(path)) {
      array.values = texts(path);
    } else if (H5Tget_class(type) == H5T_INTEGER) {
      auto& wholes = array.values.emplace<std::vector<std::int64_t>>();
      read(path, H5T_NATIVE_INT64, {}, {}, [&](std::size_t size) {
        wholes.resize(size);
        return wholes.data();
      });
    } else {
      array.values = numbers(path);
    }
    whole.arrays[path] = std::move(array);
  }
  return whole;
}

}  // namespace syncscape
