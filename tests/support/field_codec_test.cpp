#include "support/field_codec.hpp"
#include "tests/catch.hpp"

namespace syncscape {
namespace {

struct EarlierRecord {
  double value = 0;
  std::vector<std::string> words;
  std::size_t dropped = 0;

  SYNCSCAPE_NAMED_FIELDS(value, words, dropped)
};

struct LaterRecord {
  std::optional<double> added = 7;
  std::vector<std::string> words;
  NamedNumbers numbers;
  double value = 0;

  SYNCSCAPE_NAMED_FIELDS(added, words, numbers, value)
};

}  // namespace

TEST_CASE("Named fields can be added, dropped and reordered") {
  const EarlierRecord earlier{-0.1, {"", std::string(300, 'x')}, 5};
  auto later = decoded<LaterRecord>(encode_fields(earlier));
  CHECK(later.value == -0.1);
  CHECK(later.words == earlier.words);
  CHECK(later.added == 7);

  later.added.reset();
  later.numbers["gain"] = 2;
  const auto again = decoded<LaterRecord>(encode_fields(later));
  CHECK(!again.added);
  CHECK(again.numbers == NamedNumbers{{"gain", 2}});
  CHECK(decoded<EarlierRecord>(encode_fields(later)).words == earlier.words);
}

TEST_CASE("Named fields have the bytes that stored work relies on") {
  using namespace std::string_literals;
  const std::string bytes = "\5value\10\0\0\0\0\0\0\xf0\x3f\5words\3\2ab\7dropped\10\2\0\0\0\0\0\0\0"s;
  CHECK(encode_fields(EarlierRecord{1, {"ab"}, 2}) == bytes);
  CHECK_THROWS_WITH(decoded<EarlierRecord>(bytes.substr(0, bytes.size() - 1)), mentions("damaged"));
}

}  // namespace syncscape
