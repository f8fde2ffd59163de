// A square dataset of numbers, anywhere in an HDF5 file.
#include <fmt/core.h>

#include <array>

#include "networks/files/file_links.hpp"
#include "support/hdf5_handle.hpp"
#include "support/text_file.hpp"

namespace syncscape {
namespace {

[[noreturn]] void refuse_damaged_hdf5(const std::string& path) {
  throw InputError({path},
                   "the HDF5 file is cut short or damaged, or is packed by a filter that is not installed",
                   "Get the whole file again, or save the matrix with gzip or without compression.");
}

/// 0 unless it is a square matrix of numbers that lie in this file.
hsize_t square_side(hid_t dataset) {
  const Hdf5Handle space(H5Dget_space(dataset));
  const H5T_class_t kind = H5Tget_class(Hdf5Handle(H5Dget_type(dataset)));
  const Hdf5Handle creation(H5Dget_create_plist(dataset));
  std::array<hsize_t, 2> sides{};
  // h5py saves True and False as an enumeration.
  if ((kind != H5T_FLOAT && kind != H5T_INTEGER && kind != H5T_ENUM) ||
      H5Sget_simple_extent_ndims(space) != 2 || H5Pget_external_count(creation) != 0 ||
      H5Pget_layout(creation) == H5D_VIRTUAL)
    return 0;
  H5Sget_simple_extent_dims(space, sides.data(), nullptr);
  return sides[0] == sides[1] && sides[0] > 1 ? sides[0] : 0;
}

std::vector<std::string> square_datasets(hid_t file, const std::string& path) {
  std::vector<std::string> names;
  const auto visit = [](hid_t root, const char* name, const H5L_info_t* link, void* found) {
    if (link->type != H5L_TYPE_HARD) return 0;
    const Hdf5Handle object(H5Oopen(root, name, H5P_DEFAULT));
    if (H5Iget_type(object) == H5I_DATASET && square_side(object) > 0)
      static_cast<std::vector<std::string>*>(found)->emplace_back(name);
    return 0;
  };
  if (H5Lvisit(file, H5_INDEX_NAME, H5_ITER_INC, visit, &names) < 0) refuse_damaged_hdf5(path);
  return names;
}

}  // namespace

FileLinks read_hdf5(std::string_view content, const std::string& path, const FileOptions& options) {
  const Hdf5Handle access = hdf5_access();
  H5Pset_fapl_core(access, 65536, false);
  H5Pset_file_image(access, const_cast<char*>(std::to_address(content.begin())), content.size());
  // The library knows a file in memory by its name, which must not be that of another or of one on disk.
  const std::string image = fmt::format("/dev/null/{}", static_cast<const void*>(&access));
  const Hdf5Handle stored(H5Fopen(image.c_str(), H5F_ACC_RDONLY, access));
  if (stored < 0) refuse_damaged_hdf5(path);
  if (H5Aexists(stored, "scenario") > 0 && H5Aexists(stored, "format") > 0) {
    throw InputError({path}, "this is a result of syncscape, and not a matrix",
                     "Save its network with 'syncscape network RESULT.h5 -o links.csv', and name that file.");
  }
  FileOptions choice = options;
  if (choice.variable && choice.variable->starts_with('/')) choice.variable->erase(0, 1);
  const std::string name = choose_variable(square_datasets(stored, path), "square matrix", path, choice);
  const Hdf5Handle dataset(H5Dopen2(stored, name.c_str(), H5P_DEFAULT));
  FileLinks file = start_matrix(fmt::format("the HDF5 matrix '{}'", name), options, {path});
  const std::size_t size = file.nodes = claimed_nodes(static_cast<double>(square_side(dataset)), {path});
  limit_file_size(static_cast<double>(size * size * sizeof(double)), path);
  std::vector<double> entries(size * size);
  if (H5Dread(dataset, H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL, H5P_DEFAULT, entries.data()) < 0)
    refuse_damaged_hdf5(path);
  for (std::size_t k = 0; k < entries.size(); ++k)
    add_binary_entry(file, k / size, k % size, entries[k], options, path);
  return file;
}

}  // namespace syncscape
