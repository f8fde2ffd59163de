// Whatever a name holds, the files and the messages that show it stay well formed.
#include <fmt/core.h>

#include <sstream>

#include "app/figures/gnuplot_program.hpp"
#include "app/figures/gnuplot_script.hpp"
#include "networks/files/network_writer.hpp"
#include "networks/generators/generators.hpp"
#include "support/printable.hpp"
#include "support/random.hpp"
#include "tests/app/cli_session.hpp"
#include "tests/catch.hpp"

namespace syncscape {
namespace {

bool has_control_byte(std::string_view text) {
  return std::ranges::any_of(text,
                             [](unsigned char byte) { return byte < ' ' && byte != '\n' && byte != '\t'; });
}

/// A directed path in GML, whose labels may hold character references.
std::string path_named(const Words& labels) {
  std::string text = "graph [ directed 1\n";
  for (std::size_t node = 0; node < labels.size(); ++node) {
    text += fmt::format("node [ id {} label \"{}\" ]\n", node, labels[node]);
    if (node > 0) text += fmt::format("edge [ source {} target {} ]\n", node - 1, node);
  }
  return text + "]\n";
}

/// Reads a string as gnuplot does. In version 5 an octal escape that begins with 0 has up to 4 digits. In
/// version 6 it has up to 3, and none begins with more than 3.
std::string as_gnuplot_reads(std::string_view quoted, std::size_t digits_after_zero) {
  std::string text;
  for (std::string_view rest = quoted.substr(1, quoted.size() - 2); !rest.empty();) {
    const std::size_t digits =
        rest[0] == '\\' ? std::min(rest.find_first_not_of("01234567", 1), rest.size()) - 1 : 0;
    if (digits > 0 && digits_after_zero == 3 && rest[1] > '3') return "";
    const std::size_t taken = std::min<std::size_t>(digits, rest.starts_with("\\0") ? digits_after_zero : 3);
    if (rest[0] == '\\') rest.remove_prefix(1);
    text +=
        taken > 0 ? static_cast<char>(std::stoi(std::string(rest.substr(0, taken)), nullptr, 8)) : rest[0];
    rest.remove_prefix(std::max<std::size_t>(taken, 1));
  }
  return text;
}

}  // namespace

TEST_CASE("Printable text has no control character, and nothing that XML forbids") {
  CHECK(printable("a\tb\nŁódź 𝜎") == "a\tb\nŁódź 𝜎");
  CHECK(printable("a\rb\x1B[2J\x7F\xC2\x9B") == "a b [2J  ");
  for (const char* broken : {"\xFF", "\x80", "\xC3", "\xEF\xBF\xBF", "\xED\xA0\x80", "\xF4\x90\x80\x80"})
    CHECK(printable(broken) == "\uFFFD");
  CHECK(printable("\xC0\x8D") == "\uFFFD\uFFFD");
}

TEST_CASE("A control character in a label is a space in every file") {
  const ScratchFolder folder;
  write_file("net.gml", path_named({"a&#13;=1+1", "b&#11;x", "&#13;=2", "b&#27;x"}));
  const Words expected{"a =1+1", "b x (1)", "=2", "b x (3)"};
  CHECK(read_network("net.gml").network.labels == expected);
  for (const char* name : {"out.csv", "out.mtx", "out.graphml"}) {
    REQUIRE(call({"network", "net.gml", "-o", name}).status == 0);
    CHECK_FALSE(has_control_byte(read_file(name)));
    CHECK_THAT(read_file(name), !mentions("&#"));
    CHECK(read_network(name).network.labels == expected);
  }
  CHECK_THAT(read_file("out.csv"), mentions("\n\"a =1+1\",\"b x (1)\",1,") && mentions("\n'=2,"));

  write_file("s.toml", R"(unit.model = "logistic"
                          network.file = "net.gml"
                          coupling.strength = 0.7
                          time.duration = 3
                          measure.averaging_time = 50
                          output.states = true)");
  REQUIRE(call({"run", "s.toml"}).status == 0);
  REQUIRE(call({"export", "s.h5", "--table", "states", "-o", "states.csv"}).status == 0);
  CHECK_FALSE(has_control_byte(read_file("states.csv")));
  CHECK_THAT(read_file("states.csv"), mentions(",0,\"a =1+1\",") && mentions(",2,'=2,"));
}

TEST_CASE("No blank or control character gets a formula past the guard") {
  CHECK(csv_cell("\t=1") == "\"'\t=1\"");
  CHECK(csv_cell("\r@a") == "\"' @a\"");
  CHECK(csv_cell("a\r=1") == "\"a =1\"");
}

TEST_CASE("Random awkward labels read back from every format") {
  const OutputFormat format = GENERATE(OutputFormat::csv, OutputFormat::matrix_market, OutputFormat::graphml);
  const Words pieces{"a", "1",      " ",      "\t",     "\n", "\r", "\v", "\x1A", "\x7F",   "\"",   "'",
                     "=", "-",      ",",      ";",      "|",  "#",  "%",  "&",    "<",      "]]>",  "{",
                     "}", "\u00A0", "\u2212", "\uFEFF", "\\", ".",  "é",  "\xFF", "\uFFFF", "&#13;"};
  RandomStream random(1, Purpose::probe);
  for (int trial = 0; trial < 1500; ++trial) {
    Network network = ring_network(3, 1, true);
    network.labels.resize(3);
    for (std::string& label : network.labels) {
      for (std::size_t count = random.below(4); count > 0; --count)
        label += pieces[random.below(pieces.size())];
    }
    const auto written = [&](const Network& given, OutputFormat as) {
      std::ostringstream text;
      write_network(text, given, as);
      return text.str();
    };
    const std::string text = written(network, format);
    CAPTURE(text);
    REQUIRE(printable(text) == text);
    const Network again = parse_network(text, "file", {}).network;
    REQUIRE(dense(again) == dense(network));
    REQUIRE(written(again, OutputFormat::graphml) == written(network, OutputFormat::graphml));
  }
}

TEST_CASE("Notes and warnings carry no control character to the terminal") {
  const ScratchFolder folder;
  write_file("net.csv", "source,target,w\x1B[2J\na\x1B[2J,b,1\nA\x1B[2J,b,1\n");
  const Outcome outcome = call({"network", "net.csv", "--set", "network.weight=3"});
  CHECK_THAT(outcome.out, mentions("'w [2J'"));
  CHECK_FALSE(has_control_byte(outcome.out + outcome.errors));
}

TEST_CASE("Gnuplot 5 and 6 read a string alike") {
  std::string text = "5\" disk";
  for (char first = 1; first < 127; ++first) {
    for (const char* next : {"", "0", "77", "8", "\"1"}) text += first + std::string(next);
  }
  const std::string quoted = plot::gnuplot_string(text);
  CHECK(as_gnuplot_reads(quoted, 4) == text);
  CHECK(as_gnuplot_reads(quoted, 3) == text);
  CHECK(plot::run_gnuplot("set print '-'; print " + quoted + "\n") == text + "\n");
}

}  // namespace syncscape
