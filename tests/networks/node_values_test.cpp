// Files with a value for each node. tests/python/values_test.py has random ones from real writers.
#include "networks/files/node_values.hpp"

#include "tests/catch.hpp"
#include "tests/fixtures.hpp"

namespace syncscape {
namespace {

NodeValues values_on(const std::string& links, const std::string& text, const ValueKeys& keys = {}) {
  const Network network = parse_network(links, "links.csv", {}).network;
  return NodeValueFile(text, "p.csv", keys, {}).values_for(&network);
}

constexpr const char* three_areas = "from,to\nV1,MT\nMT,7a\n";
constexpr const char* three_numbers = "from,to\n1,2\n2,3\n";

}  // namespace

TEST_CASE("The values of a parameter are found among headers, row numbers and names") {
  const auto [text, column] = GENERATE(table<std::string, std::optional<ColumnChoice>>(
      {{"node,c\n7a,9\nV1,5.7\nMT,5.8\n", "c"},
       {"MT 5.8\nother 1\n7a 9\nV1 5.7\n", {}},
       {"c,a,region\n9,1,7a\n5.8,1,MT\n5.7,1,V1\n", "C"},
       {"MT,7a,V1\n5.8,9,5.7\n", {}},
       {"MT\tX7a\tV1\n1\t5.8\t9\t5.7\n", {}},
       {"\"c\" \"a\"\n\"1\" 5.7 0\n\"2\" 5.8 0\n\"3\" 9 0\n", "c"},
       {"c a\n1 5.7 0\n2 5.8 0\n3 9 0\n", "c"},
       {"\"x\"\n\"7a\" 9\n\"MT\" 5.8\n\"V1\" 5.7\n", {}},
       {"\"x\"\n5,7\n5,8\n9\n", "x"},
       {"# a c\n1.5 5.7\n1.5 5.8\n1.5 9\n", "c"},
       {"node,2019,2020\nMT,1,5.8\nV1,1,5.7\n7a,1,9\n", "2020"},
       {"Fit of 3 May\nc\n5.7\n5.8\n9\n", {}},
       {",0\n0,5.7\n1,5.8\n2,9\n", std::size_t{2}},
       {",5.7\n,5.8\n,9\n", std::size_t{2}},
       {"3\n5.7\n5.8\n9\n", {}},
       {"0\n5.7\n5.8\n9\n", {}}}));
  CAPTURE(text);
  const NodeValues found = values_on(three_areas, text, {column});
  CHECK(found.values == std::vector{5.7, 5.8, 9.0});
  CHECK(found.warning.empty());
}

TEST_CASE("Names that do not match the nodes are not passed over in silence") {
  const std::string text = "node,c\nmt,1\nV1,2\n7a,3\n";
  const NodeValues found = values_on(three_areas, text);
  CHECK(found.values == std::vector{1.0, 2.0, 3.0});
  CHECK_THAT(found.warning, mentions("does not name the node 'MT'") && mentions("by_name = false"));
  CHECK(values_on(three_areas, text, {.by_name = false}).warning.empty());
  CHECK_THROWS_WITH(values_on(three_areas, text, {.by_name = true}), mentions("does not name the node 'MT'"));
  CHECK_THROWS_WITH(values_on(three_areas, "node,c\nV1,2\n7a,3\n"), mentions("does not name the node 'MT'"));
}

TEST_CASE("Where values can be read in two ways, the customary one stands, and a key settles it") {
  const std::string ranks = "rank,c\n3,0.5\n1,1.5\n2,2.5\n";
  const NodeValues open = values_on(three_numbers, ranks, {"c"});
  CHECK(open.values == std::vector{0.5, 1.5, 2.5});
  CHECK_THAT(open.warning, mentions("by_name = true for the second"));
  const NodeValues settled = values_on(three_numbers, ranks, {.column = "c", .by_name = true});
  CHECK(settled.values == std::vector{1.5, 2.5, 0.5});
  CHECK(settled.warning.empty());

  const auto alone = [](const ValueKeys& keys) {
    return NodeValueFile("0\n5.7\n5.8\n", "p.csv", keys, {}).values_for(nullptr);
  };
  CHECK(alone({}).values.size() == 3);
  CHECK(NodeValueFile(",5.7\n,5.8\n,9\n", "p.csv", {2U}, {}).values_for(nullptr).values.size() == 3);
  CHECK_THAT(alone({}).warning, mentions("header = true for the second"));
  CHECK(alone({.header = true}).values == std::vector{5.7, 5.8});
  CHECK(alone({.header = false}).warning.empty());
  CHECK(values_on(three_numbers, "0\n5.7\n5.8\n").warning.empty());
}

TEST_CASE("Numbers of nodes are matched before a colon, and in a column of an array") {
  CHECK(values_on(three_numbers, "3: 9\n1: 5.7\n2: 5.8\n").values == std::vector{5.7, 5.8, 9.0});
  const std::string header = "{'descr': '|i1', 'fortran_order': False, 'shape': (3, 2)}";
  const std::string array = std::string("\x93NUMPY\x01") + '\0' + static_cast<char>(header.size()) + '\0' +
                            header + "\3\x1E\1\x0A\2\x14";
  CHECK(values_on(three_numbers, array, {.column = 2U, .by_name = true}).values ==
        std::vector{10.0, 20.0, 30.0});
  CHECK(values_on(three_numbers, array, {2U}).values ==
        values_on(three_numbers, "3 30\n1 10\n2 20\n", {2U}).values);
}

TEST_CASE("A first 0 that is unlike the other values is not one of them in silence") {
  const std::string links = "from,to\n1,2\n2,3\n3,4\n";
  CHECK_THAT(values_on(links, "0\n5.7\n5.8\n5.1\n").warning, mentions("header = true"));
  CHECK_THAT(values_on(links, "0\n-0.5\n2.0\n0.1\n").warning, mentions("header = true"));
  CHECK(values_on(links, "0\n5.7\n5.8\n5.1\n", {.header = false}).warning.empty());
  CHECK(values_on(links, "0\n0.3\n-0.2\n0.7\n").warning.empty());
}

TEST_CASE("An error in a file of values names its own cause") {
  CHECK_THROWS_WITH(values_on(three_numbers, ",c\n2,0.5\n1,0.7\n3,0.1\n3,0.2\n"), mentions("'3' twice"));
  CHECK_THROWS_WITH(values_on(three_areas, "node,c,a\nV1,1.5,2\nMT,2.5,3\n7a,3.5,4\n"),
                    mentions("c, a") && !mentions("comma"));
  CHECK_THROWS_WITH(values_on(three_numbers, "5,1\n5,9\n5,3\n"), mentions("For decimal commas"));
  CHECK(values_on(three_numbers, "c\n5,1\n5,9\n5,3\n").values == std::vector{5.1, 5.9, 5.3});
}

TEST_CASE("No value is left out or picked to make a file fit") {
  const NodeValues ramp = values_on(three_numbers, "0\n0.5\n1\n1.5\n");
  CHECK(ramp.values.size() == 4);
  CHECK_THAT(ramp.warning, mentions("header = true"));
  const NodeValues longer = values_on(three_numbers, ",c\n0,0.5\n1,0.7\n2,0.1\n3,0.2\n");
  CHECK(longer.values.size() == 4);
  CHECK_THAT(longer.warning, mentions("by_name = true"));
  CHECK_THROWS_WITH(values_on(three_numbers, "0.5 1.5\n0.7 2.5\n0.1 3.5\n"), mentions("column = 2"));
  CHECK_THROWS_WITH(values_on(three_numbers, "1,5\n2,5\n3,5\n"), mentions("decimal comma"));
  CHECK_THROWS_WITH(values_on(three_numbers, "c\n1,500\n4,250\n2,000\n"), mentions("thousands"));
  CHECK_THROWS_WITH(values_on(three_numbers, "0.5\nNA\n1\n2\n3\n"), mentions("'NA'"));
  CHECK_THROWS_WITH(values_on(three_numbers, "c\nNA\n1\n2\n3\n"), mentions("'NA'"));
}

}  // namespace syncscape
