// MATLAB's .mat, versions 5 to 7.3. The matrix is dense or sparse, and may be a field of a structure.
#include <fmt/core.h>
#include <matio.h>
#include <unistd.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <memory>
#include <system_error>

#include "networks/files/binary_number.hpp"
#include "networks/files/file_links.hpp"
#include "support/text.hpp"

namespace syncscape {
namespace {

using MatVariable = std::unique_ptr<matvar_t, void (*)(matvar_t*)>;

/// matio tells of damage only through its log, and may still return zeros.
thread_local bool mat_is_damaged = false;

/// Later releases of matio make the message const.
template <class Letter>
void note_mat_problem(int level, Letter* /*message*/) {
  if (level == MATIO_LOG_LEVEL_ERROR || level == (MATIO_LOG_LEVEL_CRITICAL)) mat_is_damaged = true;
}

[[noreturn]] void refuse_damaged(const std::string& path) {
  throw InputError({path}, "the MATLAB file is cut short or damaged", "Get the whole file again.");
}

/// Before version 7.3, each variable follows a tag that gives its length.
bool has_whole_variables(std::string_view bytes) {
  if (bytes.size() < 128) return false;
  const std::endian order = bytes[126] == 'I' ? std::endian::little : std::endian::big;
  if (decode_number<std::uint16_t>(&bytes[124], order) != double{MAT_FT_MAT5}) return true;
  std::size_t at = 128;
  while (at + 8 <= bytes.size())
    at += 8 + static_cast<std::size_t>(decode_number<std::uint32_t>(&bytes[at + 4], order));
  return at <= bytes.size();
}

/// matio reads only from a path, so the bytes are put in a file for as long as this lives.
class TemporaryCopy {
 public:
  explicit TemporaryCopy(std::string_view bytes)
      : path_((std::filesystem::temp_directory_path() / "syncscape-XXXXXX").string()) {
    const int descriptor = mkstemp(path_.data());
    if (descriptor >= 0) {
      close(descriptor);
      if (std::ofstream(path_, std::ios::binary) << bytes << std::flush) return;
    }
    const int cause = errno;
    if (descriptor >= 0) unlink(path_.c_str());
    throw std::system_error(cause, std::generic_category(), "cannot copy the MATLAB file to " + path_);
  }
  TemporaryCopy(const TemporaryCopy&) = delete;
  TemporaryCopy& operator=(const TemporaryCopy&) = delete;
  ~TemporaryCopy() { unlink(path_.c_str()); }

  const char* path() const { return path_.c_str(); }

 private:
  std::string path_;
};

bool is_matpower_case(matvar_t* variable) {
  return variable->class_type == MAT_C_STRUCT && variable->rank == 2 &&
         variable->dims[0] * variable->dims[1] == 1 &&
         Mat_VarGetStructFieldByName(variable, "bus", 0) != nullptr &&
         Mat_VarGetStructFieldByName(variable, "branch", 0) != nullptr;
}

std::vector<std::vector<double>> rows_of_field(matvar_t* structure, const char* name,
                                               const std::string& path) {
  const matvar_t& table = *Mat_VarGetStructFieldByName(structure, name, 0);
  if (table.rank != 2 || table.class_type != MAT_C_DOUBLE || table.isComplex != 0 || table.data == nullptr ||
      table.dims[1] == 0 || table.nbytes / sizeof(double) / table.dims[1] < table.dims[0])
    refuse_damaged(path);
  std::vector<std::vector<double>> rows(table.dims[0]);
  for (std::size_t k = 0; k < rows.size() * table.dims[1]; ++k)
    rows[k % rows.size()].push_back(static_cast<const double*>(table.data)[k]);
  return rows;
}

/// The names of the square matrices and the MATPOWER cases, with a dot before a field.
void list_matrices(matvar_t* variable, const std::string& name, std::vector<std::string>& names) {
  if (variable == nullptr || variable->rank != 2 || variable->dims[0] != variable->dims[1]) return;
  if (is_matpower_case(variable)) return names.push_back(name);
  if (variable->class_type == MAT_C_STRUCT && variable->dims[0] == 1) {
    for (unsigned field = 0; field < Mat_VarGetNumberOfFields(variable); ++field) {
      list_matrices(Mat_VarGetStructFieldByIndex(variable, field, 0),
                    fmt::format("{}.{}", name, Mat_VarGetStructFieldnames(variable)[field]), names);
    }
  } else if (variable->class_type >= MAT_C_SPARSE && variable->class_type <= MAT_C_UINT64 &&
             variable->dims[0] > 1) {
    names.push_back(name);
  }
}

std::string choose_matrix(mat_t* mat, const std::string& path, const FileOptions& options) {
  std::vector<std::string> names;
  while (const MatVariable variable{Mat_VarReadNextInfo(mat), Mat_VarFree}) {
    if (variable->name != nullptr) list_matrices(variable.get(), variable->name, names);
  }
  if (names.empty() && mat_is_damaged) refuse_damaged(path);
  // A variable that matio does not know, such as a table, need not keep another from being read.
  mat_is_damaged = false;
  return choose_variable(names, "square matrix", path, options);
}

char kind_of(matio_types type) {
  if (type == MAT_T_DOUBLE || type == MAT_T_SINGLE) return 'f';
  return type == MAT_T_INT8 || type == MAT_T_INT16 || type == MAT_T_INT32 || type == MAT_T_INT64 ? 'i' : 'u';
}

void add_entries(const matvar_t& matrix, FileLinks& file, const std::string& path,
                 const FileOptions& options) {
  const std::size_t size = file.nodes;
  const std::size_t width = Mat_SizeOf(matrix.data_type);
  const NumberDecoder decode = number_decoder(kind_of(matrix.data_type), width);
  if (decode == nullptr || matrix.data == nullptr) refuse_damaged(path);
  const auto add = [&](std::size_t row, std::size_t column, const void* data, std::size_t index) {
    add_binary_entry(file, row, column,
                     decode(static_cast<const char*>(data) + index * width, std::endian::native), options,
                     path);
  };
  if (matrix.class_type != MAT_C_SPARSE) {
    if (matrix.nbytes < size * size * width) refuse_damaged(path);
    for (std::size_t column = 0; column < size; ++column) {
      for (std::size_t row = 0; row < size; ++row) add(row, column, matrix.data, column * size + row);
    }
    return;
  }
  const auto& sparse = *static_cast<const mat_sparse_t*>(matrix.data);
  if (sparse.njc != size + 1) refuse_damaged(path);
  for (std::size_t column = 0; column < size; ++column) {
    for (std::size_t k = sparse.jc[column]; k < sparse.jc[column + 1]; ++k) {
      if (k >= sparse.nir || k >= sparse.ndata || sparse.ir[k] >= size) refuse_damaged(path);
      add(sparse.ir[k], column, sparse.data, k);
    }
  }
}

}  // namespace

FileLinks read_mat(std::string_view bytes, const std::string& path, const FileOptions& options) {
  Mat_LogInitFunc("syncscape", note_mat_problem);
  mat_is_damaged = false;
  if (!has_whole_variables(bytes)) refuse_damaged(path);
  const TemporaryCopy copy(bytes);
  const std::unique_ptr<mat_t, int (*)(mat_t*)> mat(Mat_Open(copy.path(), MAT_ACC_RDONLY), Mat_Close);
  if (mat == nullptr) refuse_damaged(path);
  const std::string name = choose_matrix(mat.get(), path, options);
  const std::vector<std::string_view> steps = split(name, '.');
  const MatVariable variable{Mat_VarRead(mat.get(), std::string(steps[0]).c_str()), Mat_VarFree};
  matvar_t* matrix = variable.get();
  for (std::size_t k = 1; k < steps.size() && matrix != nullptr; ++k) {
    matrix = Mat_VarGetStructFieldByName(matrix, std::string(steps[k]).c_str(), 0);
  }
  if (matrix == nullptr || mat_is_damaged) refuse_damaged(path);
  if (is_matpower_case(matrix))
    return matpower_links(rows_of_field(matrix, "bus", path), rows_of_field(matrix, "branch", path), path,
                          options);
  if (matrix->isComplex != 0) {
    throw InputError({path}, fmt::format("the matrix '{}' is complex", name), "Save real weights.");
  }
  FileLinks file = start_matrix(fmt::format("the MATLAB matrix '{}'", name), options, {path});
  file.nodes = claimed_nodes(static_cast<double>(matrix->dims[0]), {path});
  add_entries(*matrix, file, path, options);
  file.labels = labels_from_one(file.nodes);
  return file;
}

}  // namespace syncscape
