// Tells formats apart by their content. One that is known is never left to be read as a plain table.
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <set>

#include "networks/files/numpy_array.hpp"
#include "networks/files/word_lines.hpp"
#include "support/text.hpp"

namespace syncscape {
namespace {

struct UnreadFormat {
  std::string_view mark;
  std::string_view name;
  std::string_view remedy;
};

[[noreturn]] void refuse_format(const UnreadFormat& format, const std::string& path) {
  throw InputError({path}, fmt::format("syncscape does not read {}", format.name), format.remedy);
}

constexpr std::string_view by_gephi = "Open it in Gephi, and export it as GraphML.";
constexpr std::string_view by_graph6 =
    "Convert it with NetworkX: write_graphml(read_graph6(path), new_path), or read_sparse6.";

/// Their marks begin a line, in lower case and without blanks.
constexpr std::array unread_text_formats{
    UnreadFormat{"nodedef>", "GDF files", by_gephi},
    UnreadFormat{"(tlp\"", "Tulip's TLP files", by_gephi},
    UnreadFormat{"*nodedata", "Netdraw's VNA files", by_gephi},
    UnreadFormat{"*tiedata", "Netdraw's VNA files", by_gephi},
    UnreadFormat{"leda.graph", "LEDA graphs",
                 "Convert it with NetworkX: write_graphml(read_leda(path), new_path)."},
    UnreadFormat{">>graph6<<", "graph6 files", by_graph6},
    UnreadFormat{">>sparse6<<", "sparse6 files", by_graph6},
    UnreadFormat{"[,1]", "matrices as R prints them", "Save the matrix with write.csv."},
    UnreadFormat{"sparsearray[", "Mathematica's sparse arrays", R"(Save it with Export["a.mtx", array].)"}};

bool is_word_of_digits(std::string_view word) {
  return word.find_first_not_of("0123456789") == std::string_view::npos;
}

std::string_view after_comments(std::string_view text) {
  while (text.starts_with("/*") || text.starts_with("//") || text.starts_with('#')) {
    const std::string_view end = text.starts_with("/*") ? "*/" : "\n";
    text = text.find(end) == std::string_view::npos ? "" : trim(text.substr(text.find(end) + end.size()));
  }
  return text;
}

/// Such as: strict digraph name {
bool is_dot(std::string_view text) {
  const std::size_t brace = text.substr(0, 300).find('{');
  if (brace == std::string_view::npos || text.substr(brace).starts_with("{'")) return false;
  const std::string head = lower_case(on_one_line(text.substr(0, brace)));
  std::string_view rest = trim(std::string_view(head).substr(head.starts_with("strict ") ? 7 : 0));
  if (!rest.starts_with("graph") && !rest.starts_with("digraph")) return false;
  rest.remove_prefix(rest.find('h') + 1);
  if (rest.empty() || trim(rest).starts_with('"')) return true;
  return rest[0] == ' ' && trim(rest).find(' ') == std::string_view::npos &&
         !text.substr(brace).starts_with("{}\n");
}

/// Comments that begin with c, and then such as: p edge 5 6
bool is_dimacs(std::string_view text) {
  WordLines lines(text, "");
  while (lines.next() && lines.words()[0] == "c") continue;
  const std::vector<std::string_view>& words = lines.words();
  if (lines.text().empty() || words.size() != 4 || words[0] != "p" || !is_word_of_digits(words[2]) ||
      !is_word_of_digits(words[3]))
    return false;
  return !lines.next() ||
         (words[0].size() == 1 && std::string_view("acen").find(words[0]) != std::string_view::npos);
}

/// A line for each node, a line with only #, and a line for each link between those nodes.
bool is_trivial_graph_format(std::string_view text) {
  WordLines lines(text, "");
  std::set<std::string_view> nodes;
  while (lines.next_with_comments() && !lines.is_comment()) {
    if (!nodes.insert(lines.words()[0]).second || lines.words().size() < 2 || parse_decimal(lines.words()[1]))
      return false;
  }
  return lines.text() == "#" && lines.next() && lines.words().size() > 1 &&
         nodes.contains(lines.words()[0]) && nodes.contains(lines.words()[1]) &&
         is_word_of_digits(lines.words()[0]);
}

/// Each line is a graph, in letters that hold six bits each. In graph6, the number of nodes fixes the length.
bool is_graph6(std::string_view text) {
  WordLines lines(text, "");
  bool has_graph = false;
  while (lines.next()) {
    const bool is_sparse = lines.text().starts_with(':');
    const std::string_view code = lines.text().substr(is_sparse ? 1 : 0);
    if (code.size() < 2 ||
        std::ranges::any_of(code, [](char letter) { return letter < '?' || letter > '~'; }))
      return false;
    const auto bits = [&](std::size_t at) { return static_cast<std::size_t>(code[at] - '?'); };
    const bool is_large = code[0] == '~' && code.size() > 4;
    const std::size_t nodes = is_large ? 4096 * bits(1) + 64 * bits(2) + bits(3) : bits(0);
    if (!is_sparse && code.size() != (is_large ? 4 : 1) + (nodes * (nodes - 1) / 2 + 5) / 6) return false;
    // D|E is a link.
    has_graph = has_graph || code.size() > 8 || code.find('|') == std::string_view::npos;
  }
  return has_graph;
}

/// Lines such as "(0, 1)", a tab and a number, which newer releases of SciPy put below "Coords" and "Values".
bool is_printed_sparse_matrix(std::string_view text) {
  if (text.starts_with('<') && text.substr(0, 300).find("Coords\tValues") != std::string_view::npos)
    return true;
  WordLines lines(text, "");
  bool has_entry = false;
  while (lines.next()) {
    if (lines.text() == ":\t:") continue;
    const std::vector<std::string_view>& words = lines.words();
    if (words.size() != 3 || !words[0].starts_with('(') || !words[0].ends_with(',') ||
        !words[1].ends_with(')') || !is_word_of_digits(words[0].substr(1, words[0].size() - 2)) ||
        !is_word_of_digits(words[1].substr(0, words[1].size() - 1)) || !parse_entry(words[2]))
      return false;
    has_entry = true;
  }
  return has_entry;
}

bool is_matpower(std::string_view first_line, std::string_view text) {
  return (first_line.starts_with("function") || first_line.starts_with("mpc.")) &&
         first_line.find('=') != std::string_view::npos && text.find("branch") != std::string_view::npos;
}

bool is_ucinet(std::string_view first_line, std::string_view text) {
  return first_line.starts_with("dl") &&
         (first_line.size() == 2 || first_line.find('=') != std::string_view::npos) &&
         (text.find("data:") != std::string_view::npos || text.find("DATA:") != std::string_view::npos ||
          text.find("Data:") != std::string_view::npos);
}

FormatReader* find_by_start(std::string_view start, const std::string& path) {
  for (const char* mark : {"<?xml", "<!", "<graphml", "<gexf"}) {
    if (start.starts_with(mark)) return read_xml_graph;
  }
  if (is_dot(after_comments(start))) return read_dot;
  if (start.starts_with('/') && after_comments(start).starts_with('{'))
    refuse_format({"", "JSON with comments", "Remove the comments."}, path);
  if (!start.starts_with('{') && !start.starts_with('[')) return nullptr;
  if (trim(start.substr(1)).starts_with(start[0] == '{' ? "\"" : "{")) return read_node_link;
  const std::string_view head = start.substr(0, 100);
  if (head.find("->") != std::string_view::npos || head.find("irectedEdge[") != std::string_view::npos)
    refuse_format({"", "Mathematica's lists of edges", R"(Save it with Export["a.graphml", Graph[edges]].)"},
                  path);
  return nullptr;
}

}  // namespace

FormatReader* find_text_format(std::string_view text, const std::string& path) {
  if (FormatReader* reader = find_by_start(trim(text), path)) return reader;
  WordLines lines(text, path);
  bool after_graph = false;
  for (int seen = 0; seen < 8 && lines.next_with_comments();) {
    const std::string line =
        replace_all(replace_all(lower_case(lines.text().substr(0, 200)), " ", ""), "\t", "");
    if (line.starts_with("%%matrixmarket") || line.starts_with("%matrixmarket")) return read_matrix_market;
    // Below this header, a name such as graph[1] is only a name.
    if (line.starts_with("source,target")) return nullptr;
    if (line.starts_with("*vertices")) return read_pajek;
    if (line.starts_with("graph[") || (after_graph && line.starts_with('['))) return read_gml;
    after_graph = line == "graph";
    if (lines.is_comment() || seen++ > 0) continue;
    if (is_matpower(line, text)) return read_matpower;
    if (is_ucinet(line, text)) return read_ucinet;
    for (const UnreadFormat& format : unread_text_formats) {
      if (line.starts_with(format.mark)) refuse_format(format, path);
    }
  }
  if (is_trivial_graph_format(text))
    refuse_format({"", "the Trivial Graph Format", "Open it in yEd or Gephi, and save it as GraphML."}, path);
  if (is_graph6(text)) refuse_format({"", "graph6 or sparse6 files", by_graph6}, path);
  if (is_printed_sparse_matrix(trim(text))) {
    refuse_format({"", "sparse matrices as SciPy prints them, which can leave entries out",
                   "Save the matrix with scipy.sparse.save_npz or scipy.io.mmwrite."},
                  path);
  }
  if (is_dimacs(text)) return read_dimacs;
  return is_lgl(text) ? read_lgl : nullptr;
}

FormatReader* find_binary_format(std::string_view bytes, const std::string& path) {
  using namespace std::string_view_literals;
  if (bytes.starts_with("MATLAB") && bytes.find('\0') < 140) return read_mat;
  if (is_matlab_4(bytes)) return read_mat4;
  if (is_npy(bytes)) return read_npy;
  if (bytes.starts_with("\x89HDF\r\n")) return read_hdf5;
  constexpr std::string_view by_r = "Load it in R, and save the matrix or the links with write.csv.";
  constexpr std::string_view by_pandas = "Load it with pandas, and save it with to_csv.";
  constexpr std::string_view by_python =
      "Load it in Python, and save it with networkx.write_graphml or numpy.save.";
  constexpr std::array unread{UnreadFormat{"\xD0\xCF\x11\xE0", "Excel's old .xls files, or locked workbooks",
                                           "Save the sheet as .xlsx or as CSV."},
                              UnreadFormat{"7z\xBC\xAF", "7z archives", "Unpack it."},
                              UnreadFormat{"Rar!\x1A", "RAR archives", "Unpack it."},
                              UnreadFormat{"X\n\0\0\0"sv, "R's .rds files", by_r},
                              UnreadFormat{"RDX2\nX", "R's .RData files", by_r},
                              UnreadFormat{"RDX3\nX", "R's .RData files", by_r},
                              UnreadFormat{"PAR1\x15", "Parquet files", by_pandas},
                              UnreadFormat{"ARROW1\0"sv, "Arrow and Feather files", by_pandas},
                              UnreadFormat{"\x80\x02", "Python's pickles", by_python},
                              UnreadFormat{"\x80\x03", "Python's pickles", by_python},
                              UnreadFormat{"\x80\x04", "Python's pickles", by_python},
                              UnreadFormat{"\x80\x05", "Python's pickles", by_python}};
  for (const UnreadFormat& format : unread) {
    if (bytes.starts_with(format.mark)) refuse_format(format, path);
  }
  return nullptr;
}

}  // namespace syncscape
