// From a file's bytes to UTF-8 whose lines end in '\n'. docs/files.md gives the rules.
#pragma once

#include <istream>
#include <memory>
#include <string>
#include <string_view>

namespace kinemesh::text {

/// Whether a file that begins with these bytes is text, in any encoding that is known here.
bool is_text(std::string_view first_bytes);

/// Decodes a stream of any length in little memory. Throws InputError for what is not text.
class Decoder {
 public:
  explicit Decoder(std::istream& input);
  ~Decoder();

  /// Appends the next piece to `text`; false once there is none.
  bool append_to(std::string& text);

  /// Whether bytes so far were not UTF-8, and were taken for Windows-1252.
  bool guessed_code_page() const { return code_page_ != nullptr; }

 private:
  class Converter;

  bool read_bytes();
  std::string convert_bytes(bool at_end);
  void append_with_plain_line_ends(std::string_view piece, std::string& text);

  std::istream* input_;
  std::string bytes_;  ///< read, but not yet converted
  std::string_view encoding_;
  std::unique_ptr<Converter> converter_;
  std::unique_ptr<Converter> code_page_;
  bool after_carriage_return_ = false;
};

}  // namespace kinemesh::text
