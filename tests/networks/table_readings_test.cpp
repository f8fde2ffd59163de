// Tables that allow several readings. tests/python/tables_test.py has random ones from real writers.
#include "networks/files/network_file.hpp"
#include "support/text.hpp"
#include "tests/catch.hpp"
#include "tests/fixtures.hpp"

namespace syncscape {
namespace {

LoadedNetwork table_network(const std::string& text, FileOptions options = {}) {
  options.directed = true;
  return parse_network(text, "t.txt", options);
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

TEST_CASE("A first line of 0 and 1 is a link in silence only where the other links speak for it") {
  const auto [text, is_silent] =
      GENERATE(table<std::string, bool>({{"0 1\n1 2\n2 3\n3 4\n", true},
                                         {"0 1\n0 2\n0 3\n0 4\n0 5\n", true},
                                         {"0 1\n0 4\n1 2\n2 3\n3 4\n", true},
                                         {"0,1\n0,4\n1,2\n2,3\n3,4\n", true},
                                         {"0 1\n0 2\n1 3\n1 4\n2 5\n2 6\n", true},
                                         {"0 1\n0 2\n0 3\n0 7\n1 5\n3 9\n5 9\n", true},
                                         {"0 1\n3 7\n1 5\n7 2\n5 3\n", false},
                                         {"0 1\n0 4\n0 6\n2 6\n4 7\n", false}}));
  CAPTURE(text);
  const LoadedNetwork loaded = table_network(text);
  CHECK(loaded.network == table_network("from to\n" + replace_all(text, ",", " ")).network);
  REQUIRE(loaded.warnings.empty() == is_silent);
  if (!is_silent) CHECK_THAT(loaded.warnings[0], mentions("network.header = true"));
}

TEST_CASE("R's names of columns are not a link in silence where a node has one of them") {
  const std::string text = "\"V1\";\"V2\"\n\"x\";\"n1\"\n\"Bern\";\"cod\"\n\"V1\";\"n1\"\n";
  CHECK_THAT(table_network(text).warnings.at(0), mentions("network.header = true"));
  CHECK_THAT(table_network("V1;V2\nV1;cod\nseal;V2\nV2;cod\n").warnings.at(0),
             mentions("network.header = true"));
  CHECK(table_network("V1 V2\nV2 V3\nV3 V4\nV4 V5\nV1 V5\n").warnings.empty());
}

TEST_CASE("Names that put the target first are not passed over in silence") {
  const std::string header = GENERATE("child,parent", "targetGene,factor", "gene,regulator", "payee,payer");
  const std::string text = header + ",weight\nb,a,1\nc,a,1\n";
  CHECK_THAT(table_network(text).warnings.at(0),
             mentions("network.source = 2 and network.target = 1 for the second"));
  const LoadedNetwork settled = table_network(text, {.source = std::size_t{2}});
  CHECK_THAT(settled.reading, mentions("a → b"));
  CHECK(settled.warnings.empty());
}

TEST_CASE("A line of counts above a single link is no link") {
  const std::string text =
      GENERATE("2 1\n1 2 3\n", "2 2 1\n1 2 3\n", "2\n1\n1 2 3\n", "1\na b 3\n", "2 1\na b 3\n");
  CAPTURE(text);
  CHECK(dense(table_network(text).network) == DenseMatrix{{0, 0}, {3, 0}});
  CHECK_THROWS_WITH(table_network("2 1\n1 2\n"), mentions("network.header = true"));
  CHECK(table_network("2 1\n1 2\n", {.format = TableFormat::edges, .header = true}).network.links() == 1);
}

TEST_CASE("The columns V10 and V11 of a matrix are not the ends of links") {
  std::string text;
  for (int row = -1; row < 12; ++row) {
    for (int column = 0; column < 12; ++column)
      text += row < 0 ? "V" + std::to_string(column + 1) + " " : column == row + 1 ? "1 " : "0 ";
    text += "\n";
  }
  const LoadedNetwork loaded = table_network(text, {.rows = MatrixRows::source});
  CHECK(loaded.network.links() == 11);
  CHECK(loaded.warnings.empty());
}

TEST_CASE("A name in quotation marks may hold what looks like a dictionary") {
  CHECK(table_network("source,target\n\"a {'k': 1}\",b\n").network.labels ==
        std::vector<std::string>{"a {'k': 1}", "b"});
}

TEST_CASE("The ends are the two columns that share their names, whatever stands between them") {
  const std::string text = GENERATE(
      "who,verb,whom,weight\na,aids,b,2\na,aids,c,7\na,harms,d,9\nb,aids,c,8\nb,aids,d,6\nc,harms,d,5\n",
      "a + b 2\na + c 7\na - d 9\nb + c 8\nb + d 6\nc - d 5\n",
      "p,kind,q,weight\n1,on,2,2\n1,on,3,7\n1,off,4,9\n2,on,3,8\n2,on,4,6\n3,off,4,5\n",
      "1,on,2,2\n1,on,3,7\n1,off,4,9\n2,on,3,8\n2,on,4,6\n3,off,4,5\n",
      "cell1,area1,cell2,area2,w\na,X,b,X,2\na,X,c,Y,7\na,X,d,Y,9\nb,X,c,Y,8\nb,X,d,Y,6\nc,Y,d,Y,5\n");
  CAPTURE(text);
  const DenseMatrix expected{{0, 0, 0, 0}, {2, 0, 0, 0}, {7, 8, 0, 0}, {9, 6, 5, 0}};
  const LoadedNetwork open = table_network(text);
  if (dense(open.network) != expected) CHECK_THAT(open.warnings.at(0), mentions("network.target = 3"));
  const LoadedNetwork settled = table_network(text, {.source = std::size_t{1}, .target = std::size_t{3}});
  CHECK(dense(settled.network) == expected);
  CHECK(settled.warnings.empty());
}

TEST_CASE("Bipartite networks, stars and names of several words are ordinary edge lists") {
  const auto [text, nodes] = GENERATE(table<std::string, std::size_t>(
      {{"plant,bee,site,weight\np,x,north,1\np,y,north,2\nq,x,south,1\nr,y,south,4\n", 5},
       {"source,kind,target\nhub,on,a\nhub,off,b\nhub,on,c\n", 4},
       {"predator,prey\nseal,cod\ncod,krill\n", 3},
       {"New York,New York City\nYork,New York\nBath,York\n", 4},
       {"Wu, J\tLee, K\nLee, K\tKim, J\nKim, J\tWu, J\n", 3},
       {"GO:1,GO:2\nGO:2,GO:3\n", 3},
       {"from,to\nacid,base\nbase,[H+]\n", 3}}));
  CAPTURE(text);
  const LoadedNetwork loaded = table_network(text);
  CHECK(loaded.network.nodes() == nodes);
  CHECK(loaded.warnings.empty());
  CHECK_THAT(table_network("1,bee,3\n1,fly,1\n2,bee,2\n3,fly,5\n3,bee,1\n4,ant,2\n4,bee,7\n").reading,
             mentions("1 → bee, with weight 3"));
}

TEST_CASE("A column that says where the data came from is not the source in silence") {
  const std::string text = GENERATE("gene,target,source\na,b,atlas\nb,c,atlas\na,c,screen\n",
                                    "TF,target,source\na,b,atlas\nx,b,atlas\na,c,screen\n");
  CHECK_THAT(table_network(text).warnings.at(0), mentions("network.source = 1 and network.target = 2"));
  const LoadedNetwork settled = table_network(text, {.source = std::size_t{1}, .target = std::size_t{2}});
  CHECK_THAT(settled.reading, mentions("a → b"));
  CHECK(settled.warnings.empty());
}

TEST_CASE("Weights before the ends or between them are not dropped in silence") {
  const std::string named = "0.5,a,b\n2.5,b,c\n1.5,a,c\n4.5,c,d\n";
  CHECK_THROWS_WITH(table_network(named), mentions("network.weight = 1"));
  CHECK_THAT(table_network(named, {.weight = std::size_t{1}}).reading, mentions("a → b, with weight 0.5"));
  CHECK_THAT(table_network(named, {.weight = false}).reading, mentions("a → b, with weight 1"));
  const std::string between = "a,0.5,b\nb,2,c\nc,1.5,a\na,3,d\n";
  CHECK_THROWS_WITH(table_network(between), mentions("network.weight = 2"));
  CHECK_THAT(table_network(between, {.weight = std::size_t{2}}).reading, mentions("a → b, with weight 0.5"));
  const std::string numbered =
      "3 0 1\n1 0 2\n1 1 0\n1 1 2\n2 2 0\n2 2 1\n1 3 0\n1 3 1\n1 3 2\n3 0 3\n3 1 3\n";
  CHECK_THAT(table_network(numbered).warnings.at(0), mentions("network.weight = 1"));
  const LoadedNetwork settled = table_network(numbered, {.weight = std::size_t{1}});
  CHECK_THAT(settled.reading, mentions("11 links") && mentions("0 → 1, with weight 3"));
  CHECK(settled.warnings.empty());
}

TEST_CASE("Adjacency lists are read with two separators, under a header, and padded") {
  const std::string text =
      GENERATE("a: b, c, d\nb: c\nc: a, d\nd:\n", "0: [1, 2, 3]\n1: [2]\n2: [0, 3]\n3: []\n",
               "a\tb,c,d\nb\tc\nc\ta,d\nd\t\n", "name,knows\na,b;c;d\nb,c\nc,a;d\nd,\n",
               ",name,knows\n0,a,\"['b', 'c', 'd']\"\n1,b,['c']\n2,c,\"['a', 'd']\"\n3,d,[]\n",
               "pupil,pick1,pick2,pick3\na,b,c,d\nb,c,,\nc,a,d,\nd,,,\n",
               ",0,1,2\n0,1.0,2.0,3.0\n1,2.0,,\n2,0.0,3.0,\n3,,,\n");
  CAPTURE(text);
  const LoadedNetwork loaded = table_network(text);
  CHECK(dense(loaded.network) == DenseMatrix{{0, 0, 1, 0}, {1, 0, 0, 0}, {1, 1, 0, 0}, {1, 0, 1, 0}});
  CHECK(loaded.warnings.empty());
  CHECK(table_network("pupil,pick1,pick2,pick3\na,b,c,d\nb,c,d,e\nc,a,e,b\nd,e,a,b\ne,a,b,c\n")
            .network.links() == 15);
}

TEST_CASE("Lists of targets that have no rows could be names, and a key settles that") {
  const std::string text = "from\tto\na\tx,y,z\nb\tx\nc\ty,w\n";
  CHECK_THAT(table_network(text).warnings.at(0), mentions("\"adjacency_list\""));
  CHECK(table_network(text, {.format = TableFormat::adjacency_list, .header = true}).network.links() == 6);
  CHECK(table_network(text, {.format = TableFormat::edges}).warnings.empty());
}

TEST_CASE("A footnote below a matrix is not a node in silence") {
  const LoadedNetwork full = table_network(",a,b\na,0,1\nb,1,0\nData: our survey,,\n");
  CHECK(full.network.labels == std::vector<std::string>{"a", "b"});
  CHECK_THAT(full.reading, mentions("line 4 is a footnote"));
  const LoadedNetwork sparse = table_network(",a,b,c\na,,1,1\nb,1,,\nc,1,,\nsea otter,,,\n");
  CHECK(sparse.network.nodes() == 4);
  CHECK_THAT(sparse.warnings.at(0), mentions("'sea otter'") && mentions("footnote"));
}

TEST_CASE("Rules, frames and titles are no part of a table") {
  const std::string text =
      GENERATE("| from | to |\n|---|:-:|\n| a | b |\n| b | c |\n| a | c |\n",
               "+---+---+---+\n| p | q | weight |\n+===+===+===+\n| a | b | 1 |\n| b | c | 1 |\n| a | c | 1 "
               "|\n+---+\n",
               "from  to\n----  ---\na  b\nb  c\na  c\n", "Table 2,Loans\n\nlender,debtor\na,b\nb,c\na,c\n");
  CAPTURE(text);
  CHECK(dense(table_network(text, {.header = true}).network) == DenseMatrix{{0, 0, 0}, {1, 0, 0}, {1, 1, 0}});
}

TEST_CASE("The long first row of a hub is no title") {
  std::string text = "hub";
  for (int leaf = 0; leaf < 40; ++leaf) text += " " + std::to_string(leaf);
  for (int leaf = 0; leaf < 40; ++leaf) text += "\n" + std::to_string(leaf);
  CHECK(table_network(text, {.format = TableFormat::adjacency_list}).network.links() == 40);
}

}  // namespace syncscape
