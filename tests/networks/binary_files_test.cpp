#include <matio.h>
#include <zlib.h>

#include "networks/files/file_links.hpp"
#include "tests/catch.hpp"
#include "tests/fixtures.hpp"

namespace syncscape {
namespace {

using namespace std::string_literals;

DenseMatrix matrix_in(const std::string& path, const FileOptions& options = {}) {
  return dense(read_network(path, options).network);
}

std::string npy_file(const std::string& type, const std::string& order, const std::string& shape,
                     const std::string& data) {
  const std::string header =
      "{'descr': '" + type + "', 'fortran_order': " + order + ", 'shape': (" + shape + "), }\n";
  return write_file("a.npy", "\x93NUMPY\x01\0"s + static_cast<char>(header.size()) + '\0' + header + data);
}

/// Writes the matrix [[0, 5], [-2, 0]] twice.
void write_mat_file(const char* path, mat_ft version, matio_compression compression) {
  std::array<std::size_t, 2> size{2, 2};
  std::array<std::int16_t, 4> by_column{0, -2, 5, 0};
  std::array<double, 2> entries{-2, 5};
  std::array<mat_uint32_t, 2> rows{1, 0};
  std::array<mat_uint32_t, 3> column_starts{0, 1, 2};
  mat_sparse_t sparse{2, rows.data(), 2, column_starts.data(), 3, 2, entries.data()};
  mat_t* file = Mat_CreateVer(path, nullptr, version);
  for (matvar_t* variable :
       {Mat_VarCreate("full", MAT_C_INT16, MAT_T_INT16, 2, size.data(), by_column.data(), 0),
        Mat_VarCreate("thin", MAT_C_SPARSE, MAT_T_DOUBLE, 2, size.data(), &sparse, 0)}) {
    Mat_VarWrite(file, variable, compression);
    Mat_VarFree(variable);
  }
  Mat_Close(file);
}

}  // namespace

TEST_CASE("A NumPy file is read in either order of entries and of bytes") {
  const ScratchFolder folder;
  const DenseMatrix expected{{0, 5}, {-2, 0}};
  CHECK(matrix_in(npy_file("|i1", "False", "2, 2", "\0\x05\xFE\0"s)) == expected);
  CHECK(matrix_in(npy_file(">i2", "True", "2, 2", "\0\0\xFF\xFE\0\x05\0\0"s)) == expected);
  CHECK(matrix_in(npy_file("<f4", "False", "2, 2", "\0\0\0\0\0\0\xA0\x40\0\0\0\xC0\0\0\0\0"s)) == expected);
  CHECK_THROWS_WITH(matrix_in(npy_file("|i1", "False", "2, 2", "abc")), mentions("ends after 3 values"));
  CHECK_THROWS_WITH(matrix_in(npy_file("|i1", "False", "1, 4", "abcd")), mentions("1 rows and 4 columns"));
  CHECK_THROWS_WITH(matrix_in(npy_file("<f2", "False", "2, 2", "\0\0\0\x7E\0\0\0\0"s)),
                    mentions("holds nan"));
  CHECK(matrix_in(npy_file("<f2", "False", "2, 2", "\0\x7E\0\x45\0\xC0\0\x7C"s)) == expected);
  CHECK_THROWS_WITH(matrix_in(npy_file("|O", "False", "1, 1", "a")), mentions("astype(float)"));
}

TEST_CASE("A NumPy array can list links, in rows or in columns") {
  const ScratchFolder folder;
  const DenseMatrix chain{{0, 0, 0}, {5, 0, 0}, {0, -2, 0}};
  CHECK(matrix_in(npy_file("|i1", "False", "2, 3", "\0\1\5\1\2\xFE"s)) == chain);
  CHECK(matrix_in(npy_file("|i1", "False", "2, 4", "\0\1\2\0\1\2\0\2"s)) ==
        DenseMatrix{{0, 0, 1}, {1, 0, 0}, {1, 1, 0}});
  CHECK_THROWS_WITH(matrix_in(npy_file("|i1", "False", "4, 3", "\1\1\0\0\1\1\1\1\0\0\0\1"s)),
                    mentions("does not look like a list of links"));

  const std::string square = npy_file("|i1", "False", "3, 3", "\0\1\5\1\2\xFE\2\0\1"s);
  CHECK_THAT(read_network(square).warnings.at(0), mentions(R"(network.format = "edges")"));
  CHECK(matrix_in(square, {.format = TableFormat::edges}) == DenseMatrix{{0, 0, 1}, {5, 0, 0}, {0, -2, 0}});
  CHECK(read_network(square, {.format = TableFormat::matrix, .rows = MatrixRows::target}).warnings.empty());
}

TEST_CASE("Of several sheets or variables, only one whose name speaks of links is suggested") {
  CHECK_THROWS_WITH(choose_variable({"Nodes", "Edges"}, "sheet", "a", {}), mentions(R"(= "Edges")"));
  CHECK_THROWS_WITH(choose_variable({"Sheet1", "Sheet2"}, "sheet", "a", {}), mentions(R"(= "NAME")"));
}

TEST_CASE("A MATLAB file is read dense or sparse, in each version") {
  const ScratchFolder folder;
  write_mat_file("a.mat", GENERATE(MAT_FT_MAT5, MAT_FT_MAT73),
                 GENERATE(MAT_COMPRESSION_NONE, MAT_COMPRESSION_ZLIB));
  for (const char* name : {"full", "thin"})
    CHECK(matrix_in("a.mat", {.variable = name}) == DenseMatrix{{0, 5}, {-2, 0}});
  CHECK_THROWS_WITH(matrix_in("a.mat"), mentions("full, thin") && mentions("network.variable"));
  const std::string bytes = read_file("a.mat");
  write_file("cut.mat", bytes.substr(0, bytes.size() - 10));
  CHECK_THROWS_WITH(matrix_in("cut.mat", {.variable = "thin"}), mentions("cut short"));
}

TEST_CASE("A gzipped file is read whole, or not at all") {
  const ScratchFolder folder;
  for (const char* member : {"a b 5\n", "b a -2\n"}) {
    gzFile file = gzopen("links", "ab");
    gzputs(file, member);
    gzclose(file);
  }
  CHECK(matrix_in("links") == DenseMatrix{{0, -2}, {5, 0}});
  const std::string bytes = read_file("links");
  CHECK_THROWS_WITH(matrix_in(write_file("cut", bytes.substr(0, bytes.size() - 3))), mentions("cut short"));
}

}  // namespace syncscape
