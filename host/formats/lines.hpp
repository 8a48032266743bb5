// The lines of a text file as UTF-8, whatever its encoding and line ends, in constant memory.
#pragma once

#include <cstddef>
#include <cstdio>
#include <filesystem>
#include <memory>
#include <string>
#include <string_view>

namespace weibullkit {

inline constexpr std::size_t max_line_bytes = 16 << 20;
inline constexpr std::string_view encrypted_workbook =
    "an encrypted workbook; open it with its password, and save a copy without one";

/// The bytes of a file, of standard input or of a string.
class Input {
 public:
  /// "-" is standard input. An InputError if the file cannot be opened.
  explicit Input(const std::filesystem::path& path);
  Input(std::string bytes, std::string name);

  /// Stands for the input in messages.
  const std::string& name() const { return name_; }
  /// The next `count` bytes, or all that remain, left unread.
  std::string_view peek(std::size_t count);
  /// Reads `count` bytes, fewer only at the end, and returns how many.
  std::size_t read(char* into, std::size_t count);

 private:
  std::size_t read_file(char* into, std::size_t count);

  std::string name_;
  std::shared_ptr<std::FILE> file_;
  std::string held_;
  std::size_t taken_ = 0;
};

class Decoder;

/// Reads UTF-8, UTF-16 and UTF-32, with or without a byte-order mark. A line that is not valid UTF-8 is taken
/// as Windows-1252, which includes Latin-1. Binary files are refused.
class LineReader {
 public:
  explicit LineReader(const std::filesystem::path& path) : LineReader(Input(path)) {}
  /// `encoding`, as iconv names it, is that of a file without a byte-order mark.
  explicit LineReader(Input input, const std::string& encoding = "");

  /// Gives the next line without its end (LF, CR LF or CR), valid until the next call. False at the end.
  bool next(std::string_view& line);

  /// Lines that are ready to be read without next(), each with its line feed. There may be none.
  std::string_view ready_lines() const;
  /// Passes over the first `count` of those, which take `bytes`.
  void skip(std::size_t count, std::size_t bytes);

  const std::string& name() const { return input_.name(); }
  /// Of the last line given, from 1.
  std::size_t line_number() const { return line_number_; }
  /// Whether the last line given had a line end. That of a truncated file has none.
  bool line_was_ended() const { return ended_; }
  /// Whether a line so far was taken as Windows-1252, for want of an encoding.
  bool guessed_code_page() const { return fallback_ != nullptr; }
  /// Throws the InputError "r4.dat:120: " + `message`.
  [[noreturn]] void fail(std::string_view message) const;

 private:
  void refill();
  void append_block();
  std::size_t find_line_end() const;

  Input input_;
  std::shared_ptr<Decoder> decoder_;   // of the whole file, unless that is UTF-8
  std::shared_ptr<Decoder> fallback_;  // of single lines
  std::string buffer_;
  std::string recoded_;
  std::size_t start_ = 0;
  std::size_t ready_end_ = 0;
  std::size_t line_number_ = 0;
  bool ascii_ = true;         // of the whole buffer
  bool has_returns_ = false;  // of the whole buffer
  bool exhausted_ = false;
  bool ended_ = true;
};

}  // namespace weibullkit
