#include "formats/table/xml_archive.hpp"

#include <expat.h>
#include <zip.h>

#include <algorithm>
#include <exception>
#include <vector>

#include "support/fail.hpp"

namespace weibullkit::tables {
namespace {

constexpr std::size_t block_bytes = 1 << 16;
constexpr std::size_t max_text_bytes = 1 << 20;
constexpr int max_depth = 100;

std::string_view without_prefix(std::string_view name) { return name.substr(name.rfind(':') + 1); }

/// Passes Expat's events to a handler. Exceptions must not cross Expat's C frames, so they wait here.
class XmlParser {
 public:
  XmlParser(const XmlArchive& archive, const XmlHandler& handler)
      : archive_(archive), handler_(handler), parser_(XML_ParserCreate(nullptr), XML_ParserFree) {
    if (!parser_) throw std::bad_alloc();
    XML_SetUserData(parser_.get(), this);
    XML_SetElementHandler(
        parser_.get(),
        [](void* self, const char* name, const char** pairs) {
          guard(self, [&](XmlParser& p) { p.open(name, pairs); });
        },
        [](void* self, const char* name) { guard(self, [&](XmlParser& p) { p.close(name); }); });
    XML_SetCharacterDataHandler(parser_.get(), [](void* self, const char* text, int size) {
      guard(self, [&](XmlParser& p) { p.add_text({text, static_cast<std::size_t>(size)}); });
    });
    // Workbooks have no document type, through which entities could multiply.
    XML_SetStartDoctypeDeclHandler(parser_.get(), [](void* self, const char*, const char*, const char*, int) {
      guard(self, [](XmlParser& p) { p.archive_.fail_damaged("it declares a document type"); });
    });
  }

  void feed(const char* bytes, std::size_t size) {
    const XML_Status status = XML_Parse(parser_.get(), bytes, static_cast<int>(size), size == 0 ? 1 : 0);
    if (error_) std::rethrow_exception(error_);
    if (status != XML_STATUS_OK) archive_.fail_damaged(XML_ErrorString(XML_GetErrorCode(parser_.get())));
    since_tag_ += size;
    if (since_tag_ > max_text_bytes) archive_.fail_damaged("a tag or a cell is longer than 1 MB");
  }

 private:
  template <class Action>
  static void guard(void* self, Action action) {
    XmlParser& parser = *static_cast<XmlParser*>(self);
    if (parser.error_) return;
    try {
      action(parser);
    } catch (...) {
      parser.error_ = std::current_exception();
      XML_StopParser(parser.parser_.get(), XML_FALSE);
    }
  }

  void open(std::string_view name, const char** pairs) {
    if (++depth_ > max_depth) archive_.fail_damaged("its elements are nested too deeply");
    text_.clear();
    since_tag_ = 0;
    handler_.open(without_prefix(name), XmlHandler::Attributes(pairs));
  }

  void close(std::string_view name) {
    --depth_;
    if (handler_.close) handler_.close(without_prefix(name), text_);
    text_.clear();
  }

  void add_text(std::string_view text) {
    text_ += text;
    if (handler_.characters) handler_.characters(text);
  }

  const XmlArchive& archive_;
  const XmlHandler& handler_;
  std::unique_ptr<XML_ParserStruct, decltype(&XML_ParserFree)> parser_;
  std::string text_;
  std::size_t since_tag_ = 0;
  int depth_ = 0;
  std::exception_ptr error_;
};

}  // namespace

std::string_view XmlHandler::Attributes::operator[](std::string_view name) const {
  for (const char** pair = pairs_; *pair != nullptr; pair += 2) {
    if (without_prefix(pair[0]) == name) return pair[1];
  }
  return {};
}

XmlArchive::XmlArchive(Input input) : name_(input.name()), archive_(nullptr, zip_discard) {
  for (std::size_t got = block_bytes; got == block_bytes;) {
    const std::size_t had = bytes_.size();
    if (had > max_archive_bytes) {
      fail("{}: a workbook may be at most {} MB; save the sheet as CSV", name_, max_archive_bytes >> 20U);
    }
    bytes_.resize(had + block_bytes);
    got = input.read(bytes_.data() + had, block_bytes);
    bytes_.resize(had + got);
  }
  budget_ = std::clamp(max_unpacking_ratio * bytes_.size(), always_unpacked_bytes, max_unpacked_bytes);
  zip_source_t* source = zip_source_buffer_create(bytes_.data(), bytes_.size(), 0, nullptr);
  if (source == nullptr) throw std::bad_alloc();
  archive_.reset(zip_open_from_source(source, ZIP_RDONLY, nullptr));
  if (!archive_) {
    zip_source_free(source);
    fail_damaged("its zip archive is cut short or corrupt");
  }
}

bool XmlArchive::has(const std::string& part) const {
  return zip_name_locate(archive_.get(), part.c_str(), ZIP_FL_NOCASE) >= 0;
}

bool XmlArchive::holds(const std::string& part, std::string_view text) {
  const std::unique_ptr<zip_file_t, decltype(&zip_fclose)> file(
      zip_fopen(archive_.get(), part.c_str(), ZIP_FL_NOCASE), zip_fclose);
  std::string start(block_bytes, ' ');
  return file && zip_fread(file.get(), start.data(), start.size()) > 0 &&
         start.find(text) != std::string::npos;
}

void XmlArchive::check_budget(std::size_t bytes) const {
  if (bytes <= budget_) return;
  fail("{}: the workbook unpacks to more than the limit ({} times its size, or {} MB); save the sheet as CSV",
       name_, max_unpacking_ratio, max_unpacked_bytes >> 20U);
}

void XmlArchive::parse(const std::string& part, const XmlHandler& handler) {
  zip_stat_t declared;
  if (zip_stat(archive_.get(), part.c_str(), ZIP_FL_NOCASE, &declared) != 0)
    fail_damaged("a part is missing");
  check_budget(declared.size);
  const std::unique_ptr<zip_file_t, decltype(&zip_fclose)> file(
      zip_fopen_index(archive_.get(), declared.index, 0), zip_fclose);
  if (!file) fail_damaged(zip_strerror(archive_.get()));
  XmlParser parser(*this, handler);
  std::vector<char> block(block_bytes);
  for (std::size_t size = 1; size > 0;) {
    const zip_int64_t got = zip_fread(file.get(), block.data(), block.size());
    if (got < 0) fail_damaged(zip_file_strerror(file.get()));
    size = static_cast<std::size_t>(got);
    check_budget(size);  // the declared size may lie
    budget_ -= size;
    parser.feed(block.data(), size);
  }
}

void XmlArchive::fail_damaged(std::string_view cause) const {
  fail("{}: the workbook is damaged ({}); save it again, or as CSV", name_, cause);
}

}  // namespace weibullkit::tables
