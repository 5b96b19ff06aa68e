#include "io/data/text/decoder.hpp"

#include <fmt/format.h>
#include <iconv.h>

#include <array>
#include <cerrno>
#include <cstdint>
#include <cstring>
#include <utility>

#include "kinemesh/error.hpp"

namespace kinemesh::text {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t bytes_per_piece = 1 << 16;
constexpr std::string_view utf8 = "UTF-8";
constexpr std::string_view replacement_character = "\xef\xbf\xbd";
constexpr char dos_end_of_file = '\x1a';

struct Encoding {
  std::string_view name;
  std::string_view mark;
};

/// UTF-32LE comes before UTF-16LE, whose mark begins its own.
constexpr Encoding marked_encodings[] = {{utf8, "\xef\xbb\xbf"},
                                         {"UTF-32LE", "\xff\xfe\0\0"sv},
                                         {"UTF-32BE", "\0\0\xfe\xff"sv},
                                         {"UTF-16LE", "\xff\xfe"},
                                         {"UTF-16BE", "\xfe\xff"}};

bool is_plain_character(char byte) {
  return (byte >= ' ' && byte <= '~') || (byte >= '\t' && byte <= '\r');
}

/// Without a mark, UTF-16 shows in its ASCII characters, each of which has a zero beside it.
bool is_unmarked_utf16(std::string_view bytes, int place_of_zero) {
  std::size_t plain = 0;
  for (std::size_t unit = 0; unit + 1 < bytes.size(); unit += 2) {
    if (bytes[unit + place_of_zero] != 0) continue;
    if (bytes[unit + 1 - place_of_zero] == 0) return false;
    plain += is_plain_character(bytes[unit + 1 - place_of_zero]);
  }
  return 4 * plain > bytes.size();
}

Encoding encoding_of(std::string_view bytes) {
  for (const Encoding& encoding : marked_encodings) {
    if (bytes.substr(0, encoding.mark.size()) == encoding.mark) return encoding;
  }
  if (is_unmarked_utf16(bytes, 1)) return {"UTF-16LE", ""};
  if (is_unmarked_utf16(bytes, 0)) return {"UTF-16BE", ""};
  return {utf8, ""};
}

bool is_ascii(std::string_view bytes) {
  unsigned char all_bits = 0;
  for (const char byte : bytes) all_bits |= byte;
  return all_bits < 0x80;
}

}  // namespace

/// From one encoding to UTF-8.
class Decoder::Converter {
 public:
  explicit Converter(std::string_view encoding)
      : iconv_(iconv_open(std::string(utf8).c_str(), std::string(encoding).c_str())) {
    if (reinterpret_cast<std::intptr_t>(iconv_) == -1) {
      throw InputError(fmt::format("this system cannot read {}; save it as UTF-8", encoding));
    }
  }
  ~Converter() { iconv_close(iconv_); }
  Converter(Converter&&) = delete;

  /// Moves whole characters from `bytes` to `text`; false if it stopped at an invalid one.
  bool convert(std::string_view& bytes, std::string& text) {
    for (std::array<char, 1024> buffer;;) {
      char* from = const_cast<char*>(bytes.data());
      char* to = buffer.data();
      std::size_t left = bytes.size();
      std::size_t room = buffer.size();
      const int fault = iconv(iconv_, &from, &left, &to, &room) == std::size_t(-1) ? errno : 0;
      text.append(buffer.data(), to);
      bytes = {from, left};
      if (fault != E2BIG) return fault != EILSEQ;
    }
  }

 private:
  iconv_t iconv_;
};

bool is_text(std::string_view first_bytes) {
  return encoding_of(first_bytes).name != utf8 || first_bytes.find('\0') == std::string_view::npos;
}

Decoder::Decoder(std::istream& input) : input_(&input) {
  read_bytes();
  const Encoding encoding = encoding_of(bytes_);
  encoding_ = encoding.name;
  bytes_.erase(0, encoding.mark.size());
}

Decoder::~Decoder() = default;

bool Decoder::append_to(std::string& text) {
  const bool at_end = !read_bytes();
  if (bytes_.empty()) return false;
  std::string piece = convert_bytes(at_end);
  if (piece.find('\0') != std::string::npos) throw InputError("it is not text: it has zero bytes");
  if (input_->eof() && !piece.empty() && piece.back() == dos_end_of_file) piece.pop_back();
  append_with_plain_line_ends(piece, text);
  return true;
}

bool Decoder::read_bytes() {
  const std::size_t kept = bytes_.size();
  bytes_.resize(kept + bytes_per_piece);
  bytes_.resize(kept + input_->read(&bytes_[kept], bytes_per_piece).gcount());
  if (input_->bad()) throw InputError(fmt::format("cannot read it: {}", std::strerror(errno)));
  return bytes_.size() > kept;
}

std::string Decoder::convert_bytes(bool at_end) {
  if (encoding_ == utf8 && is_ascii(bytes_)) return std::exchange(bytes_, {});
  if (!converter_) converter_ = std::make_unique<Converter>(encoding_);
  std::string piece;
  std::string_view rest = bytes_;
  // A character that the piece cuts in two waits for the next piece, if there is one.
  while (!converter_->convert(rest, piece) || (at_end && !rest.empty())) {
    if (encoding_ != utf8) throw InputError(fmt::format("its {} is damaged", encoding_));
    if (!code_page_) code_page_ = std::make_unique<Converter>("CP1252");
    std::string_view byte = rest.substr(0, 1);
    if (!code_page_->convert(byte, piece)) piece += replacement_character;
    rest.remove_prefix(1);
  }
  bytes_.erase(0, bytes_.size() - rest.size());
  return piece;
}

void Decoder::append_with_plain_line_ends(std::string_view piece, std::string& text) {
  while (!piece.empty()) {
    if (after_carriage_return_ && piece.front() == '\n') piece.remove_prefix(1);
    const std::size_t end = piece.find('\r');
    text += piece.substr(0, end);
    after_carriage_return_ = end != std::string_view::npos;
    if (!after_carriage_return_) return;
    text += '\n';
    piece.remove_prefix(end + 1);
  }
}

}  // namespace kinemesh::text
