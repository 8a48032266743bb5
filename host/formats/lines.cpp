#include "formats/lines.hpp"

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <cstdio>
#include <cstring>
#include <system_error>

#include "formats/decoder.hpp"
#include "formats/text.hpp"
#include "support/fail.hpp"
#include "support/input_files.hpp"

namespace weibullkit {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t block_bytes = 1 << 16;

unsigned byte_of(char c) { return static_cast<unsigned char>(c); }

/// Excel keeps an encrypted workbook in the container of .xls, whose list of parts, in UTF-16, may come last.
std::string_view describe_office_container(Input& input) {
  constexpr std::size_t searched_bytes = 256 << 20;
  constexpr std::string_view part = "E\0n\0c\0r\0y\0p\0t\0e\0d\0P\0a\0c\0k\0a\0g\0e"sv;
  for (std::size_t size = block_bytes; size <= searched_bytes; size *= 4) {
    const std::string_view bytes = input.peek(size);
    if (bytes.find(part) != std::string_view::npos) return encrypted_workbook;
    if (bytes.size() < size) break;
  }
  return "an old .xls workbook, or another binary Office file; save it as .xlsx or CSV";
}

void refuse_other_formats(Input& input) {
  constexpr std::array<std::array<std::string_view, 2>, 3> formats = {{
      {"\x1F\x8B", "compressed with gzip; unpack it first"},
      {"PK\x03\x04", "a zip archive or a workbook, not a text file"},
      {"%PDF-", "a PDF document, not a text file"},
  }};
  const auto refuse = [&](std::string_view what) { fail("{}: this is {}", input.name(), what); };
  const std::string_view head = input.peek(512);
  for (const auto& [magic, description] : formats) {
    if (head.starts_with(magic)) refuse(description);
  }
  const auto is_xml_with = [&](std::string_view mark) {
    return head.find('<') <= "\xEF\xBB\xBF"sv.size() && head.find(mark) != std::string_view::npos;
  };
  if (is_xml_with("<office:document"))
    refuse("a flat OpenDocument file (.fods); save it as .ods, .xlsx or CSV");
  if (is_xml_with("office:spreadsheet\"") || is_xml_with("Excel.Sheet"))
    refuse("a workbook in the XML format of Excel 2003; save it as .xlsx or CSV");
  if (head.starts_with("\xD0\xCF\x11\xE0")) refuse(describe_office_container(input));
}

struct Encoding {
  std::string_view mark;
  std::size_t unit_bytes = 1;
  bool big_endian = false;
};

Encoding detect_encoding(std::string_view head) {
  constexpr std::array<Encoding, 5> marked = {{{"\xEF\xBB\xBF", 1, false},
                                               {"\xFF\xFE\0\0"sv, 4, false},
                                               {"\0\0\xFE\xFF"sv, 4, true},
                                               {"\xFF\xFE", 2, false},
                                               {"\xFE\xFF", 2, true}}};
  for (const Encoding& encoding : marked) {
    if (head.starts_with(encoding.mark)) return encoding;
  }
  // Tables are mostly ASCII, whose wide forms have zero bytes at fixed places.
  std::array<std::size_t, 4> zeros{};
  for (std::size_t i = 0; i < head.size(); ++i) zeros[i % 4] += head[i] == 0 ? 1 : 0;
  const auto mostly_zero = [&](std::size_t place) { return zeros[place] * 8 > head.size(); };
  if (mostly_zero(1) && mostly_zero(2)) return {"", 4, mostly_zero(0)};
  if (mostly_zero(0) || mostly_zero(1)) return {"", 2, mostly_zero(0)};
  return {};
}

bool is_ascii_without_nul(std::string_view text) {
  constexpr std::uint64_t ones = 0x0101010101010101;
  std::uint64_t seen = 0;
  for (; text.size() >= 8; text.remove_prefix(8)) {
    std::uint64_t word = 0;
    std::memcpy(&word, text.data(), 8);  // NOLINT(bugprone-suspicious-stringview-data-usage)
    seen |= word | (word - ones);
  }
  for (const char c : text) seen |= byte_of(c) | (byte_of(c) - 1);
  return (seen & (ones << 7U)) == 0;
}

}  // namespace

Input::Input(const std::filesystem::path& path) : name_(path.string()) {
  if (path == "-") {
    name_ = "standard input";
    file_.reset(stdin, [](std::FILE*) {});
    return;
  }
  std::FILE* file = std::fopen(path.c_str(), "rb");
  if (file == nullptr) fail("{}: cannot open it: {}", name_, std::generic_category().message(errno));
  file_.reset(file, [](std::FILE* open) { std::fclose(open); });
  note_input_file(path);
}

Input::Input(std::string bytes, std::string name) : name_(std::move(name)), held_(std::move(bytes)) {}

std::size_t Input::read_file(char* into, std::size_t count) {
  if (!file_ || count == 0) return 0;
  const std::size_t got = std::fread(into, 1, count, file_.get());
  if (std::ferror(file_.get()) != 0) {
    if (errno == EINTR) throw Interrupted("interrupted");
    fail("{}: cannot read it: {}", name_, std::generic_category().message(errno));
  }
  if (got < count) file_.reset();
  return got;
}

std::string_view Input::peek(std::size_t count) {
  if (file_ && held_.size() - taken_ < count) {
    held_.erase(0, taken_);
    taken_ = 0;
    const std::size_t had = held_.size();
    held_.resize(count);
    held_.resize(had + read_file(held_.data() + had, count - had));
  }
  return std::string_view(held_).substr(taken_, count);
}

std::size_t Input::read(char* into, std::size_t count) {
  const std::size_t copied = held_.copy(into, count, taken_);
  taken_ += copied;
  return copied + read_file(into + copied, count - copied);
}

LineReader::LineReader(Input input, const std::string& encoding) : input_(std::move(input)) {
  refuse_other_formats(input_);
  const Encoding found = detect_encoding(input_.peek(512));
  if (!encoding.empty()) decoder_ = std::make_shared<Decoder>(encoding);
  if (!found.mark.empty()) decoder_.reset();
  if (!decoder_ && found.unit_bytes > 1) {
    decoder_ = std::make_shared<Decoder>(
        fmt::format("UTF-{}{}", 8 * found.unit_bytes, found.big_endian ? "BE" : "LE"), found.unit_bytes);
  }
  std::array<char, 4> mark{};
  input_.read(mark.data(), found.mark.size());
}

void LineReader::append_block() {
  if (!decoder_) {
    const std::size_t had = buffer_.size();
    buffer_.resize(had + block_bytes);
    buffer_.resize(had + input_.read(buffer_.data() + had, block_bytes));
    exhausted_ = buffer_.size() < had + block_bytes;
    return;
  }
  const std::string_view bytes = input_.peek(block_bytes);
  exhausted_ = bytes.size() < block_bytes;
  recoded_.resize(decoder_->append(bytes, buffer_));
  if (exhausted_ && recoded_.size() < bytes.size()) {
    weibullkit::fail("{}: the file ends in the middle of a character; it is cut short or not text", name());
  }
  if (exhausted_) decoder_->finish(buffer_);
  input_.read(recoded_.data(), recoded_.size());
}

void LineReader::refill() {
  buffer_.erase(0, start_);
  start_ = 0;
  if (buffer_.size() > max_line_bytes) {
    ++line_number_;
    fail(fmt::format("the line is longer than the limit of {} MB", max_line_bytes >> 20U));
  }
  // Doubling keeps the time linear in the length of a very long line.
  const std::size_t wanted = std::min(2 * buffer_.size(), max_line_bytes) + 1;
  while (!exhausted_ && buffer_.size() < wanted) append_block();
  ascii_ = is_ascii_without_nul(buffer_);
  has_returns_ = buffer_.find('\r') != std::string::npos;
  ready_end_ = ascii_ ? buffer_.rfind('\n') + 1 : 0;
}

std::string_view LineReader::ready_lines() const {
  return start_ < ready_end_ ? std::string_view(buffer_).substr(start_, ready_end_ - start_) : "";
}

void LineReader::skip(std::size_t count, std::size_t bytes) {
  line_number_ += count;
  start_ += bytes;
}

std::size_t LineReader::find_line_end() const {
  const std::string_view rest = std::string_view(buffer_).substr(start_);
  if (!has_returns_) return std::min(rest.find('\n'), rest.size());
  // In short stretches, so that a file with no LF at all is not searched to its end for every line.
  constexpr std::size_t stretch = 256;
  for (std::size_t at = 0; at < rest.size(); at += stretch) {
    const std::string_view part = rest.substr(at, stretch);
    const std::size_t feed = part.find('\n');
    const std::size_t end = std::min(feed, part.substr(0, feed).find('\r'));
    if (end != std::string_view::npos) return at + end;
  }
  return rest.size();
}

bool LineReader::next(std::string_view& line) {
  std::size_t size = find_line_end();
  // A line end may be as long as CR CR LF, which a second conversion of CR LF leaves.
  while (!exhausted_ && start_ + size + 3 > buffer_.size()) {
    refill();
    size = find_line_end();
  }
  const std::string_view rest = std::string_view(buffer_).substr(start_);
  if (rest.empty() || rest == "\x1A") return false;  // DOS programs end a file with Ctrl-Z
  line = rest.substr(0, size);
  const std::string_view end = rest.substr(size);
  ended_ = !end.empty();
  start_ += size + (end.starts_with("\r\n") ? 2 : end.starts_with("\r\r\n") ? 3 : ended_ ? 1 : 0);
  ++line_number_;
  if (ascii_) return true;
  if (line.find('\0') != std::string_view::npos)
    fail("this is not a text file, or it is damaged: it holds zero bytes");
  if (!is_utf8(line)) {
    if (!fallback_) fallback_ = std::make_shared<Decoder>("CP1252");
    recoded_.clear();
    fallback_->append(line, recoded_);
    line = recoded_;
  }
  return true;
}

void LineReader::fail(std::string_view message) const {
  weibullkit::fail("{}:{}: {}", name(), line_number_, message);
}

}  // namespace weibullkit
