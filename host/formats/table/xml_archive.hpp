// The XML files inside a zip archive, read within a budget of unpacked bytes.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <string_view>

#include "formats/lines.hpp"

struct zip;

namespace weibullkit::tables {

inline constexpr std::size_t max_archive_bytes = 200 << 20;
inline constexpr std::size_t max_unpacked_bytes = 1000 << 20;
/// Real workbooks unpack to 5 to 30 times their size. The ratio is not held against small ones.
inline constexpr std::size_t max_unpacking_ratio = 100;
inline constexpr std::size_t always_unpacked_bytes = 16 << 20;

/// Names of elements and attributes come without their namespace prefix.
class XmlHandler {
 public:
  class Attributes {
   public:
    explicit Attributes(const char** pairs) : pairs_(pairs) {}
    /// Empty if absent.
    std::string_view operator[](std::string_view name) const;

   private:
    const char** pairs_;
  };

  std::function<void(std::string_view element, const Attributes&)> open;
  /// `text` is what stood between the last tag and this one. May be left empty.
  std::function<void(std::string_view element, std::string_view text)> close;
  /// Every piece of text, for elements that mix it with others. May be left empty.
  std::function<void(std::string_view text)> characters;
};

class XmlArchive {
 public:
  explicit XmlArchive(Input input);

  const std::string& name() const { return name_; }
  const std::string& bytes() const { return bytes_; }
  bool has(const std::string& part) const;
  /// Whether `text` stands in the first kilobytes of a part.
  bool holds(const std::string& part, std::string_view text);
  void parse(const std::string& part, const XmlHandler& handler);
  [[noreturn]] void fail_damaged(std::string_view cause) const;

 private:
  void check_budget(std::size_t bytes) const;

  std::string name_;
  std::string bytes_;
  std::size_t budget_ = 0;
  std::unique_ptr<zip, void (*)(zip*)> archive_;
};

}  // namespace weibullkit::tables
