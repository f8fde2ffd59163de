#include "networks/files/network_file.hpp"
#include "tests/catch.hpp"
#include "tests/fixtures.hpp"

namespace syncscape {
namespace {

LoadedNetwork read(const std::string& text, const FileOptions& options = {}) {
  const ScratchFolder folder;
  return read_network(write_file("n.txt", text), options, {});
}

}  // namespace

TEST_CASE("One network reads the same in every form") {
  const std::string text = GENERATE(
      "1 2 0.5\n2 3 -2\n3 4 1\n1 4 3\n", "# comment\n\n 40\t70\t1\n10\t70\t3\n10\t20\t.5\n20\t40\t-2e0",
      "Source,Target,Type,Id,Weight\r\na,b,Directed,0,0.5\r\nb,\"c, \"\"d\"\"\",Directed,1,-2\r\n\"c, "
      "\"\"d\"\"\",e,Directed,2,1\r\na,e,Directed,3,3\r\n",
      "My network\nWEIGHT;TO;FROM\n0,5;2;1\n-2;3;2\n;;\n1;4;3\n3;4;1\n",
      "1.0 2.0 0.5\n2 3 -2\n3 4 1\n1 4 1\n1 4 2\n2 2 9\n", "0 0 0 0\n0.5 0 0 0\n0 -2 0 0\n3 0 1 0\n",
      "0, 0, 0, 0,\n0.5, 0, 0, 0,\n0, -2, 7, 0,\n3, 0, 1, 0,\n",
      ",a,b,c,d\na,0,0,0,0\nb,0.5,0,0,0\nc,0,-2,0,0\nd,3,0,1,0\n",
      "\tc\ta\tb\na\t\t\t\nb\t\t0,5\t\nc\t\t\t-2\nd\t1\t3\t\n");
  CAPTURE(text);
  CHECK(dense(read(text).network) == DenseMatrix{{0, 0, 0, 0}, {0.5, 0, 0, 0}, {0, -2, 0, 0}, {3, 0, 1, 0}});
}

TEST_CASE("An undirected file may name each edge once or from both ends") {
  const DenseMatrix path{{0, 1, 0}, {1, 0, 1}, {0, 1, 0}};
  CHECK(dense(read("a b\nb c\n", {.directed = false}).network) == path);
  CHECK(dense(read("a b\nb c\nb a\nc b\n", {.directed = false}).network) == path);
  CHECK(dense(read("% sym unweighted\na b\nc b\n").network) == path);
  CHECK(dense(read("source,target,type\na,b,Undirected\nb,c,Undirected\n").network) == path);
}

TEST_CASE("What was assumed about a file is said") {
  const std::string matrix = "0 0 0 0\n1 0 0 0\n0 1 0 0\n0 0 1 1\n";
  CHECK_THAT(read(matrix).warnings.at(0), mentions("network.rows"));
  CHECK_THAT(read(matrix).reading, mentions("4 nodes and 3 links, directed. Dropped 1 self-loop."));
  CHECK(read(matrix, {.rows = MatrixRows::source}).warnings.empty());
  CHECK(dense(read(matrix, {.rows = MatrixRows::source}).network)[0][1] == 1);
  CHECK_THAT(read("a b\nb c\n").warnings.at(0), mentions("network.directed"));
  CHECK(read("a b\nb c\n").network.labels == std::vector<std::string>{"a", "b", "c"});
}

TEST_CASE("A file that is ambiguous or broken is refused, with its line") {
  const auto [text, message] = GENERATE(table<std::string, std::string>(
      {{"0 1 1\n1 0 1\n1 2 0\n", "network.format"},
       {"from,to,km\n1,2,30\n", "network.weight"},
       {"a b 1\n\nb c heavy\n", "n.txt:3: 'heavy' in column 3 is not a finite number"},
       {"a b 1\nb c nan\n", "n.txt:2:"},
       {"a b 1\nb c\n", "n.txt:2: column 3 is empty"},
       {"a b\nc\n", "n.txt:2: column 2 names no node"},
       {"0 1 0 0 0\n1 0 0 0 0\n", "n.txt:1: this row has 5 numbers, but the matrix has 2 rows"},
       {"a,\"b\nc,d\n", "n.txt:1: a quotation mark is never closed"},
       {"# nothing\n", "holds no network"}}));
  CHECK_THROWS_WITH(read(text), mentions(message));
}

TEST_CASE("Keys settle what a file leaves open") {
  CHECK(read("0 1 1\n1 0 1\n1 2 0\n", {.format = TableFormat::matrix}).network.links() == 6);
  CHECK(read("0 1 1\n1 0 1\n1 2 0\n", {.format = TableFormat::edges}).network.links() == 2);
  CHECK(total_weight(read("from,to,km\n1,2,30\n", {.weight = std::string("KM")}).network) == 30);
  CHECK(total_weight(read("from,to,km\n1,2,30\n", {.weight = false}).network) == 1);
  CHECK(total_weight(read("1 2 30 4\n", {.weight = std::size_t{4}}).network) == 4);
}

TEST_CASE("Published files give their published counts") {
  const auto [name, nodes, links, weight] = GENERATE(table<std::string, std::size_t, std::size_t, double>(
      {{"Norm_G_DTI.txt", 90, 7793, 85.54208416},
       {"tvb76_weights.txt", 76, 1494, 2852.84566212},
       {"out.opsahl-powergrid", 4941, 13188, 13188},
       {"soc-sign-bitcoinalpha.csv", 3783, 24186, 35407}}));
  const std::string path = published_network(name);
  if (path.empty()) return;
  const Network network = read_network(path, {}, {}).network;
  CHECK(network.nodes() == nodes);
  CHECK(network.links() == links);
  CHECK_THAT(total_weight(network), WithinRel(weight, 1e-9));
}

}  // namespace syncscape
