// TOML files as a tree of values that know where they were written.
#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace weibullkit {

inline constexpr std::size_t max_toml_bytes = 16 << 20;
inline constexpr int max_toml_depth = 32;

/// One value: a table, an array or a scalar. A getter of the wrong kind throws an InputError that names the
/// file, the line and the key.
///
///     const Toml file = Toml::read(path);
///     file.allow_only({"reference_volume", "specimen"});
///     for (const Toml& specimen : file.at("specimen").items()) {
///       const double factor = specimen.number_or("volume_factor", 1);
///       if (const Toml* fields = specimen.find("fields")) open(fields->path());
///     }
class Toml {
 public:
  /// Decodes the file as LineReader does. A top-level `format_version` is checked and taken out.
  static Toml read(const std::filesystem::path& path);
  /// `name` stands for the file in messages, and paths are relative to `folder`.
  static Toml parse(std::string_view text, std::string name, std::filesystem::path folder = {});

  bool is_table() const { return kind_ == Kind::table; }
  bool is_array() const { return kind_ == Kind::array; }
  bool is_text() const { return kind_ == Kind::text; }
  bool is_number() const { return kind_ == Kind::integer || kind_ == Kind::real; }
  bool is_boolean() const { return kind_ == Kind::boolean; }

  double number() const;    ///< An integer or a float, finite.
  double positive() const;  ///< number(), above zero.
  /// A whole number from 0, also written 1e6, or as a string where it exceeds TOML's 2^63 - 1.
  std::uint64_t count() const;
  bool boolean() const;
  const std::string& text() const;
  /// The position of text() in `known`, or an error that suggests the nearest.
  std::size_t choice(const std::vector<std::string>& known) const;
  /// text() as a path relative to the TOML file.
  std::filesystem::path path() const;

  /// The elements of an array, or of an array of tables.
  const std::vector<Toml>& items() const;
  // A lone scalar counts as an array of one.
  std::vector<double> numbers() const;
  std::vector<std::uint64_t> counts() const;
  std::vector<std::string> texts() const;

  /// A table's values in the order of the file; each knows its key().
  const std::vector<Toml>& entries() const;
  /// Refuses any other key of this table, suggesting the nearest known one. Call it first on every table.
  void allow_only(const std::vector<std::string>& known) const;
  const Toml* find(std::string_view key) const;  ///< Null if absent.
  const Toml& at(std::string_view key) const;    ///< An error if absent.
  bool has(std::string_view key) const { return find(key) != nullptr; }
  double number_or(std::string_view key, double fallback) const;
  std::uint64_t count_or(std::string_view key, std::uint64_t fallback) const;
  bool boolean_or(std::string_view key, bool fallback) const;
  std::string text_or(std::string_view key, std::string_view fallback) const;

  /// The key of this value; for an element, that of its array.
  const std::string& key() const { return key_; }
  /// "campaign.toml:12"
  std::string where() const;
  /// Throws the InputError "campaign.toml:12: " + `message`.
  [[noreturn]] void fail(std::string_view message) const;

 private:
  friend struct TomlBuilder;
  enum class Kind { table, array, text, integer, real, boolean, date };
  struct Source {
    std::string name;
    std::filesystem::path folder;
  };

  [[noreturn]] void fail_kind(std::string_view wanted) const;

  Kind kind_ = Kind::table;
  std::size_t line_ = 0;
  std::int64_t integer_ = 0;
  double real_ = 0;
  std::string key_;
  std::string text_;
  std::vector<Toml> children_;
  std::shared_ptr<const Source> source_;
};

}  // namespace weibullkit
