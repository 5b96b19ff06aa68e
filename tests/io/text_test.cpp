#include <fmt/format.h>

#include <cmath>
#include <cstring>
#include <random>
#include <sstream>

#include "io/data/text/number.hpp"
#include "io/data/text/scanner.hpp"
#include "kinemesh/error.hpp"
#include "tests/support/catch.hpp"

namespace kinemesh::text {
namespace {

std::string bytes_of(std::u16string_view text) {
  return {reinterpret_cast<const char*>(text.data()), 2 * text.size()};
}

std::string decode(const std::string& bytes) {
  std::istringstream input(bytes);
  Decoder decoder(input);
  std::string text;
  while (decoder.append_to(text)) continue;
  return text;
}

TEST_CASE("Characters and line ends survive wherever a piece of the stream ends") {
  for (std::size_t lead = (1 << 16) - 12; lead < (1 << 16) + 2; ++lead) {
    const std::string spaces(lead, ' ');
    const std::string clean = "\u20ac\U0001d465\n\n.";
    CHECK(decode(spaces + "\u20ac\U0001d465\r\n\r.").substr(lead) == clean);
    const std::u16string wide = std::u16string(lead / 2, u' ') + u"\u20ac\U0001d465\r\n\r.";
    CHECK(decode(bytes_of(wide)).substr(lead / 2) == clean);
  }
}

TEST_CASE("Bytes that are not UTF-8 are Windows-1252") {
  CHECK(decode("\x80 \xe9t\xe9") == "\u20ac \u00e9t\u00e9");
  CHECK(decode("\x81") == "\ufffd");
  CHECK_THROWS_AS(decode(bytes_of(u"\ufeff1 2").substr(0, 7)), InputError);
}

TEST_CASE("Words know their lines") {
  std::istringstream input("title\r\n\r\n 1,2\r3");
  Scanner scanner(input);
  CHECK(*scanner.line() == "title");
  for (const auto& [word, line] : {std::pair{"1", 3U}, {"2", 3U}, {"3", 4U}}) {
    CHECK(*scanner.word(",") == word);
    CHECK(scanner.line_number() == line);
  }
  CHECK_FALSE(scanner.word());
}

TEST_CASE("Any double comes back from each spelling with all its bits") {
  std::mt19937_64 generator(1);
  for (int trial = 0; trial < 2000; ++trial) {
    const std::uint64_t bits = generator();
    double value = 0;
    std::memcpy(&value, &bits, sizeof value);
    if (!std::isfinite(value)) continue;
    std::string word = fmt::format("{:+.16e}", value);
    const std::size_t letter = word.find('e');
    word[letter] = "EDdQ"[trial % 4];
    if (word.size() == letter + 5 && trial % 2 == 0) word.erase(letter, 1);
    REQUIRE(parse_number(word) == value);
    word[2] = ',';
    REQUIRE(parse_number(word, ',') == value);
  }
  CHECK(parse_number("1e-400") == 0.0);
  CHECK(parse_number("-1e400") == -HUGE_VAL);
}

TEST_CASE("Dates, ranges and slips are no numbers") {
  for (const char* word :
       {"", "+", "+-1", "2024-001", "1.5-2", "1.2.3", "1e", "0x10", "1,5", "0*1", "2*", "-2*1"}) {
    INFO(word);
    CHECK_FALSE(parse_repeated(word));
  }
}

}  // namespace
}  // namespace kinemesh::text
