// Formats other than plain tables: those that are read, and those that are refused by name.
#include <zlib.h>

#include "networks/files/network_file.hpp"
#include "support/text_file.hpp"
#include "tests/catch.hpp"
#include "tests/fixtures.hpp"

namespace syncscape {
namespace {

using namespace std::string_literals;

Network parsed(const std::string& bytes, const FileOptions& options = {}) {
  return parse_network(bytes, "n", options).network;
}

std::string seed_file(const std::string& name) {
  return read_file_bytes(SYNCSCAPE_SOURCE "/tests/fuzz/seeds/network/" + name, "sample", {});
}

std::string gzipped(const char* text) {
  gzFile file = gzopen("packed", "wb");
  gzputs(file, text);
  gzclose(file);
  return read_file("packed");
}

}  // namespace

TEST_CASE("One directed network reads the same in each further format") {
  const std::string bytes = GENERATE(
      seed_file("graph.dot"), seed_file("graph.json"), seed_file("graph.lgl"), seed_file("graph.dimacs"),
      seed_file("ucinet.dl"), seed_file("project.paj"), seed_file("matrix.h5"), seed_file("version4.mat"),
      seed_file("sparse.npz"), seed_file("sheet.xlsx"), seed_file("brain.zip"), seed_file("edges.txt.bz2"),
      seed_file("edges.tar.xz"), seed_file("links.npy"),
      "dl n=3 format=edgelist1 labels embedded\ndata:\na b 0.5\nb c -2\na c 1\n"s,
      "DL N = 3\nDIAGONAL ABSENT\nLABELS:\na,b,c\nDATA:\n.5 1\n0 -2\n0 0\n"s,
      R"({"directed": true, "nodes": [{"name": "a"}, {"name": "b"}, {"name": "c"}], "links": [{"source": 0, "target": 1, "value": 0.5},
          {"source": 1, "target": 2, "value": -2}, {"source": 0, "target": 2}]})"s,
      "graph [ directed 1 node [ id 0 ] node [ id 1 ] node [ id 2 ] edge [ source 0 target 1 weight "
      "NP.FLOAT64(0.5) ]"
      " edge [ source 1 target 2 weight -2 ] edge [ source 0 target 2 weight 1 ] ]"s);
  CAPTURE(bytes.substr(0, 60));
  CHECK(dense(parsed(bytes)) == DenseMatrix{{0, 0, 0}, {0.5, 0, 0}, {1, -2, 0}});
}

TEST_CASE("One undirected network reads the same in each further format") {
  const std::string bytes = GENERATE(
      seed_file("case.m"), seed_file("metis.graph"), "p edge 3 2\ne 1 2 4\ne 3 1 2\n"s,
      "strict graph { a -- b [weight=4]; c -- a [weight=2]; b -- a }"s, "*Vertices 3 1\n*Matrix\n4 2\n"s);
  CAPTURE(bytes);
  CHECK(dense(parsed(bytes)) == DenseMatrix{{0, 4, 2}, {4, 0, 0}, {2, 0, 0}});
}

TEST_CASE("Python's NaN may stand anywhere in JSON but in a weight") {
  const auto with_weight = [](const std::string& weight) {
    return parsed(R"({"directed": true, "nodes": [{"id": "NaN", "x": NaN}, {"id": "b", "x": -Infinity}],
                      "links": [{"source": "NaN", "target": "b", "weight": )" +
                  weight + "}]}");
  };
  CHECK(dense(with_weight("2")) == DenseMatrix{{0, 0}, {2, 0}});
  CHECK_THROWS_WITH(with_weight("NaN"), mentions("not a finite number"));
  CHECK_THROWS_WITH(parsed("// by hand\n{\"nodes\": [], \"links\": []}"), mentions("JSON with comments"));
}

TEST_CASE("Names come from a DOT label, from The Virtual Brain's centres, and from XML in any encoding") {
  using Names = std::vector<std::string>;
  CHECK(parsed(seed_file("graph.dot")).labels == Names{"say \"a\"", "b", "c"});
  CHECK(parsed(seed_file("brain.zip")).labels == Names{"rV1", "rV2", "rMT"});
  const auto with_label = [](const std::string& declaration, const std::string& label) {
    return parsed(
               declaration +
               R"(<graphml><key id="l" attr.name="label"/><graph edgedefault="directed"><node id="a"><data key="l">)" +
               label + "</data></node></graph></graphml>")
        .labels.at(0);
  };
  CHECK(with_label("", "x<![CDATA[&y]]>z") == "x&yz");
  CHECK(with_label(R"(<?xml version="1.0" encoding="ISO-8859-2"?>)",
                   "\xA3\xF3"
                   "d\xBC") == "Łódź");
  CHECK(with_label(R"(<?xml version="1.0" encoding="ISO-8859-2"?>)", "Łódź") == "Łódź");
}

TEST_CASE("A packed file is read to its end, or not at all") {
  const ScratchFolder folder;
  const bool is_gzip = GENERATE(true, false);
  const std::string stream = is_gzip ? gzipped("a b 0.5\nb c -2\na c 1\n") : seed_file("edges.txt.bz2");
  CHECK(total_weight(parsed(stream + stream + "\0\0\0"s)) == -1);
  if (is_gzip) CHECK(total_weight(parsed(stream + std::string(9, '\0') + stream)) == -1);
  for (const std::string& later :
       {stream.substr(0, 1), "?" + stream.substr(1), stream.substr(0, stream.size() - 4)})
    CHECK_THROWS_WITH(parsed(stream + later), mentions("cut short") || mentions("damaged"));
}

TEST_CASE("A known format that is not read, or is broken, is refused by name") {
  const auto [bytes, message] = GENERATE(table<std::string, std::string>(
      {{"nodedef>name VARCHAR\na\nedgedef>node1,node2\na,b\n", "GDF"},
       {"1 cod\n2 seal\n#\n1 2\n", "Trivial Graph Format"},
       {"DQc\n", "graph6"},
       {":Fa@x^\n", "sparse6"},
       {"  (0, 1)\t0.5\n  (1, 2)\t2.0\n", "as SciPy prints them"},
       {"     [,1] [,2]\n[1,]    0    1\n[2,]    1    0\n", "as R prints them"},
       {"{1 -> 2, 2 -> 3}", "Mathematica"},
       {"\x80\x04\x95 pickled", "pickles"},
       {"dl nr=2 nc=3\ndata:\n1 0 1\n0 1 0\n", "UCINET DL files with two sets"},
       {R"({"elements": {}})", "node_link_data"},
       {R"({"nodes": [)", "not valid JSON"},
       {"digraph {\na -> b\nb -> ", "n:3: this DOT graph has its end"},
       {"p edge 3 3\ne 1 2\n", "ends after 1 link"},
       {"function mpc = c\nmpc.bus = [1 1; 2 1];\nmpc.branch = [\n1 2 0", "no whole table mpc.branch"},
       {"function mpc = c\nmpc.bus = [1 1; 2 1];\nmpc.branch = [1 2 0 0 0 0 0 0 0 0 1];", "reactance 0"},
       {"%%MatrixMarket matrix coordinate pattern general\n%3 3 1\n2 1\n", "the line of sizes is missing"},
       {"*Partition p\n*Vertices 2\n1\n2\n", "holds no network"}}));
  CHECK_THROWS_WITH(parsed(bytes), mentions(message));
}

}  // namespace syncscape
