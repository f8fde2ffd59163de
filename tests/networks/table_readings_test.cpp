// Tables that allow several readings. tests/python/tables_test.py has random ones from real writers.
#include "networks/files/network_file.hpp"
#include "networks/files/node_values.hpp"
#include "tests/catch.hpp"
#include "tests/fixtures.hpp"

namespace syncscape {
namespace {

LoadedNetwork table_network(const std::string& text, FileOptions options = {}) {
  options.directed = true;
  return parse_network(text, "t.txt", options);
}

std::vector<double> node_values(const std::string& text, const std::optional<ColumnChoice>& column,
                                std::string& warning) {
  const Network network = table_network("from,to\nV1,MT\nMT,7a\n").network;
  NodeValues found = parse_node_values(text, "p.csv", column, {}, &network);
  warning = found.warning;
  return found.values;
}

}  // namespace

TEST_CASE("Row numbers, counts and unusual headers are not taken for links") {
  const std::string text =
      GENERATE("\"from\" \"to\" \"weight\"\n\"1\" 1 2 0.5\n\"2\" 2 3 -2\n\"3\" 3 4 1\n\"4\" 1 4 3\n",
               "\"V1\" \"V2\" \"V3\"\n\"1\" 1 2 0.5\n\"2\" 2 3 -2\n\"3\" 3 4 1\n\"4\" 1 4 3\n",
               "id,left,right,weight\n1,a,b,0.5\n2,b,c,-2\n3,c,d,1\n4,a,d,3\n",
               "line,bus0,bus1,w\nL0,1,2,0.5\nL1,2,3,-2\nL2,3,4,1\nL3,1,4,3\n",
               ",0,1,2\n0,1,2,0.5\n1,2,3,-2.0\n2,3,4,1.0\n3,1,4,3.0\n",
               "0,1,2\na,b,0.5\nb,c,-2\nc,d,1\na,d,3\n", "0,a,b,0.5\n1,b,c,-2\n2,c,d,1\n3,a,d,3\n",
               "4 4\n1 2 0.5\n2 3 -2\n3 4 1\n1 4 3\n", "1 2 5.0D-01\n2 3 -2.0D+00\n3 4 1.d0\n1 4 3.0D+00\n",
               "a,b,{'km': [1, 2], 'weight': 0.5}\nb,c,{'weight': -2}\nc,d,{}\na,d,{'note': \"it's, far\", "
               "'weight': 3}\n",
               "(0, 0) (0, 1) 0.5\n(0, 1) (1, 1) -2\n(1, 1) (1, 0) 1\n(0, 0) (1, 0) 3\n",
               "1 2\n2 {'weight': 0.5}\n4 {'weight': 3}\n2 1\n3 {'weight': -2}\n3 1\n4 {}\n4 0\n");
  CAPTURE(text);
  const LoadedNetwork loaded = table_network(text);
  CHECK(dense(loaded.network) == DenseMatrix{{0, 0, 0, 0}, {0.5, 0, 0, 0}, {0, -2, 0, 0}, {3, 0, 1, 0}});
  CHECK(loaded.warnings.empty());
  CHECK_THAT(loaded.reading, mentions("The first link is") && mentions("with weight 0.5"));
}

TEST_CASE("A matrix is found within its labels, whatever stands on its diagonal") {
  const std::string text = GENERATE(
      ",0.5,2\n3,,1\n-1,0,\n", "NaN 0.5 2\n3 Inf 1\n-1 0 NA\n", ",a,b,c\na,-,0.5,2\nb,3,-,1\nc,-1,0,-\n",
      "3\n0 0.5 2\n3 0 1\n-1 0 0\n", ",1,2,3\n1,,0.5,2\n2,3,,1\n3,-1,0,\n",
      "{{0, 1/2, 2}, {3, 0, 1.*^0},\n {-1, 0, 0}}", "[[0, 0.5, 2], [3, 0, 1], [-1, 0, 0]]",
      "0,0.0,0.5,2.0\n1,3.0,0.0,1.0\n2,-1.0,0.0,0.0\n", "4\t17\t3a\n0\t0.5\t2\n3\t0\t1\n-1\t0\t0\n",
      "\"V1\" \"V2\" \"V3\"\n\"1\" 0 0.5 2\n\"2\" 3 0 1\n\"3\" -1 0 0\n",
      "\"\",\"X7a\",\"Area.4\",\"MT\"\n\"Area 4\",0.5,0,2\n\"7a\",0,3,1\n\"MT\",0,-1,0\n");
  CAPTURE(text);
  const LoadedNetwork loaded = table_network(text, {.rows = MatrixRows::target});
  CHECK(dense(loaded.network) == DenseMatrix{{0, 0.5, 2}, {3, 0, 1}, {-1, 0, 0}});
  CHECK(loaded.warnings.empty());
}

TEST_CASE("Lists without weights are read in each of their forms") {
  const std::string text =
      GENERATE("a b c\nb c\nc\n", "a: b c\nb: c\n", "#x.py\n# GMT Mon\n# \na,b,c\nb,c\nc\n",
               "a pp b c\nb pd c\n", "prey,predator\na,b\na,c\nb,c\n", "a -> b\na -> c\nb -> c\n",
               ",a,b,c\na,False,False,False\nb,True,False,False\nc,TRUE,true,FALSE\n");
  CAPTURE(text);
  CHECK(dense(table_network(text).network) == DenseMatrix{{0, 0, 0}, {1, 0, 0}, {1, 1, 0}});
}

TEST_CASE(
    "Where no reading clearly wins, the customary one stands, and a warning names the key for the other") {
  const auto [text, key, options, links,
              settled_links] = GENERATE(table<std::string, std::string, FileOptions, std::size_t,
                                              std::size_t>(
      {{"4 3\n1 2\n2 3\n2 4\n", "network.header = true", {.header = true}, 4, 3},
       {"0,1\n1,2\n2,3\n3,4\n", "network.header = true", {.header = true}, 4, 3},
       {"0,1,2,3,4\n1,0,1,0,0\n2,1,0,0,0\n3,0,0,0,0\n4,0,0,0,0\n",
        "network.header = true",
        {.header = true},
        10,
        2},
       {"0 1 2\n1 2 3\n2 3 4\n3 4 0\n4 0 1\n", "network.", {.format = TableFormat::adjacency_list}, 4, 10},
       {"1 2 1082040961\n2 3 1082155839\n", "network.weight = false", {.weight = false}, 2, 2},
       {"1 2 {'k': 0}\n2 3 {'k': 2}\n", "network.weight = \"k\"", {.weight = std::string("k")}, 2, 1}}));
  CAPTURE(text);
  const LoadedNetwork open = table_network(text);
  CHECK(open.network.links() == links);
  CHECK_THAT(open.warnings.at(0), mentions(key));
  const LoadedNetwork settled = table_network(text, options);
  CHECK(settled.network.links() == settled_links);
  CHECK(settled.warnings.empty());
}

TEST_CASE("Chains, rings and stars with whole weights are read without a warning, also below their counts") {
  const std::string above = GENERATE("", "a b w\n", "7 6\n", "7\n6\n");
  const std::string links =
      GENERATE("1 2 1\n2 3 1\n3 4 1\n4 5 1\n5 6 1\n6 7 1\n", "1 2 9\n2 3 6\n3 4 9\n4 5 2\n5 6 2\n6 7 1\n",
               "2 1 3\n3 1 9\n4 1 9\n5 1 2\n6 1 9\n7 1 4\n");
  CAPTURE(above, links);
  const LoadedNetwork loaded = table_network(above + links);
  CHECK(loaded.network == table_network("from to weight\n" + links).network);
  CHECK(loaded.warnings.empty());
}

TEST_CASE("Keys choose the columns of an edge list") {
  const std::string text = "year,buyer,note,seller,weight\n2020,a,-,b,5\n2020,c,-,a,7\n";
  const LoadedNetwork loaded = table_network(text, {.source = "Seller", .target = std::size_t{2}});
  CHECK(loaded.network.labels == std::vector<std::string>{"b", "a", "c"});
  CHECK(dense(loaded.network) == DenseMatrix{{0, 0, 0}, {5, 0, 0}, {0, 7, 0}});
  CHECK_THAT(loaded.reading,
             mentions("sources in column 4, 'seller'; targets in column 2, 'buyer'") && mentions("b → a"));
  CHECK_THROWS_WITH(table_network(text, {.source = "seler"}),
                    mentions("network.source") && mentions("seller"));
  CHECK_THROWS_WITH(table_network(text, {.source = std::size_t{9}}), mentions("column 9 names no node"));
}

TEST_CASE("The values of a parameter find their nodes by name") {
  const auto [text, column] = GENERATE(table<std::string, std::optional<ColumnChoice>>(
      {{"node,c\n7a,9\nV1,5.7\nMT,5.8\n", "c"},
       {"MT 5.8\nother 1\n7a 9\nV1 5.7\n", {}},
       {"c,a,region\n9,1,7a\n5.8,1,MT\n5.7,1,V1\n", "C"},
       {"MT,7a,V1\n5.8,9,5.7\n", {}},
       {"\"c\" \"a\"\n\"1\" 5.7 0\n\"2\" 5.8 0\n\"3\" 9 0\n", "c"},
       {"\"x\"\n\"7a\" 9\n\"MT\" 5.8\n\"V1\" 5.7\n", {}},
       {",0\n0,5.7\n1,5.8\n2,9\n", std::size_t{2}},
       {"0\n5.7\n5.8\n9\n", {}}}));
  CAPTURE(text);
  std::string warning;
  CHECK(node_values(text, column, warning) == std::vector{5.7, 5.8, 9.0});
  CHECK(warning.empty());
}

TEST_CASE("Names that do not match the nodes are not passed over in silence") {
  std::string warning;
  CHECK(node_values("node,c\nmt,1\nV1,2\n7a,3\n", "c", warning) == std::vector{1.0, 2.0, 3.0});
  CHECK_THAT(warning, mentions("does not name the node 'MT'"));
  CHECK_THROWS_WITH(node_values("node,c\nV1,2\n7a,3\n", "c", warning),
                    mentions("does not name the node 'MT'"));
}

}  // namespace syncscape
