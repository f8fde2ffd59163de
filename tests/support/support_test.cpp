#include <atomic>

#include "support/random.hpp"
#include "support/statistics.hpp"
#include "support/tasks.hpp"
#include "support/text.hpp"
#include "support/text_file.hpp"
#include "tests/catch.hpp"

namespace syncscape {

using namespace std::string_view_literals;

TEST_CASE("Text is the same however it was saved") {
  const auto bytes = GENERATE("é -1\nb\n"sv, "\xEF\xBB\xBFé -1\r\nb\r\n"sv, "\xE9\xA0-1\rb\r"sv,
                              "é \u22121\nb\n"sv, "\xFF\xFE\xE9\0 \0-\0001\0\n\0b\0\n\0"sv,
                              "\xFE\xFF\0\xE9\0 \0-\0001\0\n\0b\0\n"sv, "\xE9\0 \0-\0001\0\n\0b\0\n\0"sv);
  CHECK(decode_text(bytes, {}) == "é -1\nb\n");
}

TEST_CASE("A binary file is not taken for text") {
  CHECK_THROWS_WITH(decode_text("\x1F\x8B\x08\0\0\0\0\0\0\x03 data"sv, {"a.gz"}),
                    mentions("a.gz: this is not a text file"));
}

TEST_CASE("A number is the whole text or nothing") {
  CHECK(parse_number("+1.5e2") == 150);
  CHECK(parse_number("1e999") == infinity);
  for (const char* text : {"", "1x", "1 2", "+-1", "1,5"}) CHECK_FALSE(parse_number(text));
}

TEST_CASE("A misspelt word gets the nearest choice") {
  const std::vector<std::string> choices{"strength", "signal"};
  CHECK(suggest("strenght", choices) == "Did you mean 'strength'?");
  CHECK(suggest("colour", choices) == "Use one of: strength, signal.");
}

TEST_CASE("Normal numbers have the right moments, and streams are addressed") {
  RandomStream random(7, Purpose::offset, 2, 3);
  RunningMean first;
  RunningMean second;
  RunningMean fourth;
  for (int k = 0; k < 100000; ++k) {
    const double x = random.normal();
    first.add(x);
    second.add(x * x);
    fourth.add(x * x * x * x);
  }
  CHECK_THAT(first.mean(), WithinAbs(0, 0.013));
  CHECK_THAT(first.standard_error(), WithinRel(std::sqrt(1e-5), 0.01));
  CHECK_THAT(second.mean(), WithinAbs(1, 0.018));
  CHECK_THAT(fourth.mean(), WithinAbs(3, 0.13));
  CHECK(RandomStream(7, Purpose::offset, 2, 3).bits() == RandomStream(7, Purpose::offset, 2, 3).bits());
  CHECK(RandomStream(7, Purpose::offset, 2, 3).bits() != RandomStream(7, Purpose::offset, 3, 2).bits());
}

TEST_CASE("Nested tasks each run once, and an exception comes out") {
  std::vector<std::atomic<int>> calls(60);
  run_tasks(3, 4, [&](std::size_t outer) {
    run_tasks(20, 4, [&](std::size_t inner) { ++calls[20 * outer + inner]; });
  });
  for (const std::atomic<int>& count : calls) CHECK(count == 1);
  CHECK_THROWS_WITH(run_tasks(5, 2, [](std::size_t) { throw std::runtime_error("inside"); }), "inside");
}

}  // namespace syncscape
