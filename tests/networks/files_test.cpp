#include <sstream>

#include "networks/files/network_file.hpp"
#include "networks/files/network_writer.hpp"
#include "networks/generators/generators.hpp"
#include "tests/catch.hpp"
#include "tests/fixtures.hpp"

namespace syncscape {
namespace {

LoadedNetwork read(const std::string& text, const FileOptions& options = {}) {
  const ScratchFolder folder;
  return read_network(write_file("n.txt", text), options);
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
      "Grid of 2020\n1 2 0.5\n2 3 -2\n3 4 1\n1 4 3\n", "1 2 0,5\n2 3 -2,0\n3 4 1,0\n1 4 3,0\n",
      "1 2\t0.5\n2 3\t-2\n3 4\t1\n1 4\t3\n", "# target source weight\n2 1 0.5\n3 2 -2\n4 3 1\n4 1 3\n",
      "1 2 {'weight': 0.5}\n2 3 {'km': 7, 'weight': -2}\n3 4 {}\n1 4 {'weight': np.float64(3.0)}\n",
      "from,to,weight\n1,2,\"0,5\"\n2,3,−2\nfrom,to,weight\n3,4,1\n1,4,3\n",
      "node,a,b,c,d\na,0,0,0,0\nb,0.5,0,0,0\nc,0,-2,0,0\nd,3,0,1,0\n",
      "The grid in 2020, as planned\n0 0 0 0\n0.5 0 0 0\n0 -2 0 0\n3 0 1 0\n",
      "%%MatrixMarket matrix coordinate real general\n% note\n4 4 4\n2 1 .5\n3 2 -2\n4 3 1\n4 1 3\n",
      "%%MatrixMarket matrix array real general\n4 4\n0\n.5\n0\n3\n0 0 -2 0\n0 0 0 1\n0 0 0 0\n",
      "*Network x\n*Vertices 4\n1 \"a b\" 0.1 0.2\n*Arcs\n\"a b\" 2 0.5\n2 3 -2 c Red\n3 4 c Red\n1 4 "
      "3\n*Edges\n",
      "*vertices 4\n*matrix\n0 .5 0 3\n0 0 -2 0\n0 0 0 1\n0 0 0 0\n",
      R"(Creator "me" # a comment
         graph [ edge [ source 7 target 5 value 0.5 ] node [ id 7 graphics [ id 5 ] ] node [ id 5 label "]" ]
         node [ id 1 ] node [ id 0 ] edge [ source 5 target 1 value -2 ] edge [ source 1 target 0 ]
         edge [ target 0 source 7 value 3 ] directed 1 ])",
      R"(<graphml><key id="k" for="edge" attr.name="Weight"><default>3</default></key>
         <graph edgedefault="directed"><node id="a"/><node id="b"/><node id="c"/><node id="d"/>
         <edge source="a" target="b"><data key="k">0.5</data></edge><edge source="a" target="d"/>
         <edge source="b" target="c"><data key="k">-2</data></edge>
         <edge source="c" target="d"><data key="k">1</data></edge></graph></graphml>)",
      R"(<?xml version="1.0"?><gexf><graph defaultedgetype="directed">
         <nodes><node id="a"/><node id="b"/><node id="c"/><node id="d"/></nodes><edges>
         <edge source="a" target="b" weight="0.5"/><edge source="b" target="c" weight="-2"/>
         <edge source="c" target="d"/><edge source="a" target="d" weight="3"/></edges></graph></gexf>)",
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
  CHECK(dense(read("source,target,type\na,b,Undirected\nb,c,Directed\nc,b,Directed\n").network) == path);
  CHECK(dense(read("*Vertices 3\n*Edgeslist\n1 2\n2 1 3\n3 2\n").network) == path);
  CHECK(dense(read("%MatrixMarket matrix coordinate pattern symmetric\n3 3 2\n2 1\n3 2\n").network) == path);
  CHECK(dense(read("%%MatrixMarket matrix array real symmetric\n3 3\n0 1 0\n0 1\n0\n").network) == path);
  CHECK(dense(read("%%MatrixMarket matrix array real skew-symmetric\n2 2\n5\n").network) ==
        DenseMatrix{{0, -5}, {5, 0}});
}

TEST_CASE("What was assumed about a file is said") {
  const std::string matrix = "0 0 0 0\n1 0 0 0\n0 1 0 0\n0 0 1 1\n";
  CHECK_THAT(read(matrix).warnings.at(0), mentions("network.rows"));
  CHECK_THAT(read(matrix).reading, mentions("4 nodes and 3 links, directed. Dropped 1 self-loop."));
  CHECK(read(matrix, {.rows = MatrixRows::source}).warnings.empty());
  CHECK(dense(read(matrix, {.rows = MatrixRows::source}).network)[0][1] == 1);
  CHECK_THAT(read("My network\na b\nb c\n").warnings.at(0), mentions("a header in line 1"));
  CHECK(read("node1 node2\nnode2 node3\nnode3 node1\n").network.links() == 3);
  CHECK_THAT(read("Bern Chur\nbern. Chur\n").warnings.at(0),
             mentions("'Bern' and 'bern.' were read as two nodes"));
  CHECK_THAT(read("Gen\u00E8ve a\nGene\u0300ve b\n").warnings.at(0), mentions("two nodes"));
  CHECK_THAT(read("\xCE\xEC\xF1\xEA a\n").warnings.at(0), mentions("Windows-1252"));
  CHECK(read("\xE9t\xE9 x\nété y\n").network.labels == std::vector<std::string>{"été", "x", "y"});
  CHECK_THAT(read("a b\nb c\n").warnings.at(0), mentions("network.directed"));
  CHECK(read("a b\nb c\n").network.labels == std::vector<std::string>{"a", "b", "c"});
}

TEST_CASE("A file that is ambiguous or broken is refused, with its line") {
  const auto [text, message] = GENERATE(table<std::string, std::string>(
      {{"0 1 2\n1 2 1\n2 1 0\n", "this table could be"},
       {"from,to,km\n1,2,30\n", "network.weight"},
       {"a b 1\n\nb c heavy\n", "n.txt:3: 'heavy' in column 3 is not a finite number"},
       {"a b 1\nb c nan\n", "n.txt:2:"},
       {"a b 1\nb c\n", "n.txt:2: column 3 is empty"},
       {"a b\nc\n", "n.txt:2: column 2 names no node"},
       {"0 1 0 0 0\n1 0 0 0 0\n", "n.txt:2: the matrix ends after 2 rows, but its first has 5"},
       {"a,\"b\nc,d\n", "n.txt:1: a quotation mark is never closed"},
       {"1\t2\t1,500\n", "mark of thousands"},
       {"# Nodes: 3 Edges: 4\n1 2\n2 3\n3 1\n", "n.txt:4: the file ends after 3 links"},
       {"% sym unweighted\n% 3 3 3\n1 2\n2 3\n", "n.txt:4: the file ends after 2 links"},
       {"%%MatrixMarket matrix coordinate real general\n1000000000000 1000000000000 1\n",
        "n.txt:2: the header claims"},
       {"%%MatrixMarket matrix coordinate real general\n2 2 2\n1 2 1\n",
        "n.txt:3: the file ends after 1 value"},
       {"%%MatrixMarket matrix coordinate real general\n2 2 1\n1 3 1\n", "n.txt:3: there is no node 3"},
       {"*Vertices 1000000000000\n*Arcs\n", "n.txt:1: the header claims"},
       {"*Vertices 2\n*Arcs\n1 2 NaN c Red\n", "n.txt:3: 'NaN' is not a finite number"},
       {"graph [\nnode [ id 1 ]\nnode [", "n.txt:3: the file ends"},
       {"graph [ node [ id 1 ]\nedge [ source 1 target 2 ] ]", "n.txt:2: no node has the id '2'"},
       {"graph [ node [ id 1 ]\nedge [ source 1 target 1 km 4 ] ]", R"(network.weight = "km")"},
       {"<graphml>\n<graph>\n<node id", "n.txt:3: this is not valid XML"},
       {",a,b\na,0,1\nb,1,0\nTotal,1,1\n", "n.txt:4: the last row seems to hold sums"},
       {"1 2 5 1400\n2 3 5 1401\n3 1 2 1402\n3 4 1 1403\n", "or a matrix"},
       {"# nothing\n", "holds no network"}}));
  CHECK_THROWS_WITH(read(text), mentions(message));
}

TEST_CASE("Labels are decoded, and made distinct") {
  const std::string text = R"(graph [ node [ id 1 label "R&amp;D &#233;" ] node [ id 2 label "x" ]
                              node [ id 3 label "x" ] node [ id 4 ] ])";
  CHECK(read(text).network.labels == std::vector<std::string>{"R&D é", "x (2)", "x (3)", "4"});
}

TEST_CASE("A written network reads back the same") {
  const OutputFormat format = GENERATE(OutputFormat::csv, OutputFormat::matrix_market, OutputFormat::graphml);
  const std::vector<std::vector<std::string>> namings{
      {},
      {"1", "2", "3", "4", "5", "6"},
      {"9", "3", "03", "-1", "7", "2"},
      {"f", "e", "d", "c", "b", "a"},
      {"=1+1", "'a", "#b, \"c\"", "<é>&amp;", "two\nlines", "Source"}};
  for (std::uint64_t seed = 0; seed < 30; ++seed) {
    Network network =
        seed % 2 == 0 ? signed_network(6, seed, seed) : random_network(6, seed / 2, false, seed);
    network.labels = namings[seed % namings.size()];
    std::ostringstream text;
    write_network(text, network, format);
    CAPTURE(text.str());
    const LoadedNetwork again = read(text.str());
    CHECK(again.network == network);
    CHECK(again.warnings.empty());
    CHECK(("\n" + text.str()).find("\n=") == std::string::npos);
  }
}

TEST_CASE("Keys settle what a file leaves open") {
  CHECK(read("0 1 1\n1 0 1\n1 2 0\n", {.format = TableFormat::matrix}).network.links() == 6);
  CHECK(read("0 1 1\n1 0 1\n1 2 0\n", {.format = TableFormat::edges}).network.links() == 2);
  CHECK(total_weight(read("from,to,km\n1,2,30\n", {.weight = std::string("KM")}).network) == 30);
  CHECK(total_weight(read("from,to,km\n1,2,30\n", {.weight = false}).network) == 1);
  CHECK(total_weight(read("1 2 30 4\n", {.weight = std::size_t{4}}).network) == 4);
}

TEST_CASE("Published files give their published counts") {
  const FileOptions none;
  const auto [name, options, nodes, links, weight] =
      GENERATE_COPY(table<std::string, FileOptions, std::size_t, std::size_t, double>(
          {{"USpowerGrid.net", none, 4941, 13188, 13188},
           {"power-US-Grid.mtx", none, 4941, 13188, 13188},
           {"out.opsahl-powergrid", none, 4941, 13188, 13188},
           {"ieee39_branch.csv", FileOptions{.directed = false, .weight = false}, 39, 92, 92},
           {"ca-netscience.mtx", none, 379, 1828, 1828},
           {"karate.gml", none, 34, 156, 156},
           {"celegansneural.gml", none, 297, 2345, 8819},
           {"celegansneural.mtx", none, 297, 2345, 8819},
           {"celegansneu.csv", none, 297, 2345, 8819},
           {"herm_chem_adj.csv", none, 454, 4841, 27996},
           {"SAM_AFF4.NET", none, 18, 103, 17},
           {"soc-sign-bitcoinalpha.csv", none, 3783, 24186, 35407},
           {"asoiaf-book1-edges.csv", none, 187, 1368, 14732},
           {"tvb76_weights.txt", none, 76, 1494, 2852.84566212},
           {"Norm_G_DTI.txt", none, 90, 7793, 85.54208416},
           {"AAL_matrices.mat", FileOptions{.variable = "C"}, 90, 3164, 548559.140429},
           {"sc_weighted.npy", none, 100, 2272, 1258.35110963},
           {"lesmis.graphml", none, 77, 508, 1640},
           {"LesMiserables.gexf", none, 77, 254, 820}}));
  const std::string path = published_network(name);
  if (path.empty()) return;
  CAPTURE(path);
  const Network network = read_network(path, options).network;
  CHECK(network.nodes() == nodes);
  CHECK(network.links() == links);
  CHECK_THAT(total_weight(network), WithinRel(weight, 1e-9));
}

TEST_CASE("Three published files of one nervous system give one matrix") {
  const std::string path = published_network("celegansneural.mtx");
  if (path.empty()) return;
  const DenseMatrix matrix = dense(read_network(path, {.rows = MatrixRows::source}).network);
  for (const char* other : {"celegansneural.gml", "celegansneu.csv"}) {
    CHECK((dense(read_network(published_network(other), {}).network) == matrix));
  }
}

TEST_CASE("Names that look like the start of another format stay names") {
  const ScratchFolder folder;
  const Network network =
      read_network(write_file("n.csv", "Source,Target\ngraph[1],a\n*Vertices,a\n")).network;
  CHECK(network.labels == std::vector<std::string>{"graph[1]", "a", "*Vertices"});
}

TEST_CASE("A weight that no dictionary has is refused") {
  const ScratchFolder folder;
  write_file("n.txt", "1 2 {'cost': 0.5}\n2 3 {}\n");
  CHECK(total_weight(read_network("n.txt", {.directed = true, .weight = std::string("cost")}).network) ==
        1.5);
  CHECK_THROWS_WITH(read_network("n.txt", {.weight = std::string("cots")}), mentions("no link has 'cots'"));
}

}  // namespace syncscape
