// A table of results, which goes to the terminal, to report.html and to a CSV file.
#pragma once

#include <concepts>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace weibullkit::report {

/// Text or a number. People see it rounded; CSV always has every digit. An empty optional, a NaN and an
/// infinity are missing: "-" for people, nothing in CSV.
class Cell {
 public:
  Cell() = default;
  Cell(const char* text) : Cell(std::string(text)) {}
  Cell(std::string_view text) : Cell(std::string(text)) {}
  Cell(std::string text);
  /// Shown to six significant digits.
  Cell(double value);
  /// Shown as yes or no.
  Cell(bool value);
  template <std::integral T>
  Cell(T value) : kind_(Kind::integer), text_(std::to_string(value)) {}
  template <class T>
  Cell(const std::optional<T>& value) : Cell(value ? Cell(*value) : Cell()) {}

  /// Shown to the digits that its standard error, or the half-width of its interval, justifies.
  static Cell measured(std::optional<double> value, std::optional<double> uncertainty);
  static Cell digits(std::optional<double> value, int significant_digits);
  static Cell decimals(std::optional<double> value, int decimal_places);

  bool is_text() const { return kind_ == Kind::text; }
  std::string shown() const;
  std::string exact() const;

 private:
  enum class Kind { missing, text, integer, significant, decimals, measured };
  Cell(Kind kind, std::optional<double> value, double precision);

  Kind kind_ = Kind::missing;
  std::string text_;
  double value_ = 0;
  double precision_ = 0;  // Digits, decimal places or the uncertainty, by kind.
};

using Row = std::vector<Cell>;

/// Where a table or a column first appears: on the terminal, there with --details, in report.html, or in CSV
/// alone. Each level includes those after it.
enum class Reach { terminal, details, html, csv };

struct Column {
  std::string key;      ///< The CSV header, such as mean_ratio.
  std::string heading;  ///< For people, with the unit. The key if empty.
  Reach reach = Reach::terminal;
};

struct Table {
  std::string name;  ///< The table is written to NAME.csv. Empty for a table that only people need.
  std::string title;
  std::vector<Column> columns;
  std::vector<Row> rows;
  std::vector<std::string> notes;  ///< Sentences under the table.
  Reach reach = Reach::terminal;
  /// A longer table shows its first and last rows on the terminal, and says so. --details shows them all.
  std::size_t terminal_rows = 20;

  /// Instead of `rows`, for a table too long to store. `generate_row` must own its data.
  std::size_t generated_rows = 0;
  std::function<Row(std::size_t)> generate_row;

  std::size_t size() const { return generate_row ? generated_rows : rows.size(); }
  Row row(std::size_t index) const { return generate_row ? generate_row(index) : rows[index]; }
};

}  // namespace weibullkit::report
