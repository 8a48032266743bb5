// The one reader of tables: delimited or aligned text, bare lists, .xlsx, .ods and Code_Aster's printed
// tables. docs/tables.md describes what it accepts.
#pragma once

#include <cstddef>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "formats/lines.hpp"
#include "weibullkit/table_options.hpp"

namespace weibullkit {

inline constexpr std::size_t max_table_rows = 200'000'000;
inline constexpr std::size_t max_table_columns = 16'384;

namespace tables {
class DecimalMarks;
struct Row;
}  // namespace tables

class Toml;
/// From the keys of a TOML table that names a data file.
TableOptions table_options_from(const Toml& table);
/// `keys` and those of TableOptions, for Toml::allow_only.
std::vector<std::string> with_table_keys(std::vector<std::string> keys);
/// How the user sets an option, for a message: "--decimal comma", or in a TOML file 'decimal = "comma"'.
std::string option_text(const TableOptions& options, std::string_view key, std::string_view value);
/// The same for a value that a key takes without quotes: "--last-line 9", or "last_line = 9".
std::string bare_option_text(const TableOptions& options, std::string_view key, std::string_view value);

/// The names of a workbook's visible sheets that hold numbers; none for a text file. A workbook is left in
/// memory, so that a copy of `input` can then be read for each sheet.
std::vector<std::string> sheets_with_numbers(Input& input);

struct Column {
  std::string label;     ///< as written, "Force (kN)"; "column 2" if it has none
  std::string name;      ///< the label without its unit, "Force"; empty if it has none
  std::string unit;      ///< from the label or the row of units, "kN"; may be empty
  bool numeric = false;  ///< most of its filled cells in the first rows are numbers
  std::string heading;   ///< what the line above the header says over it, or last said to its left
};

/// A line split into cells, such as one above the header.
struct TitleLine {
  std::size_t line = 0;
  std::vector<std::string> cells;
};

enum class CellKind { number, whole_number, flag };

struct ColumnRequest {
  std::size_t column = 0;
  CellKind kind = CellKind::number;
};

/// Gives one row at a time, in constant memory. Empty rows, comments and repeats of the header are passed
/// over; every other line is a row, so that nothing is dropped unseen.
///
///     TableReader table(path);
///     const std::size_t load = table.require("load");
///     while (table.next()) use(table.number(load));
class TableReader {
 public:
  /// "-" is standard input. An InputError if there is no row.
  explicit TableReader(const std::filesystem::path& path, const TableOptions& options = {});
  explicit TableReader(Input input, const TableOptions& options = {});
  TableReader(const TableReader&) = delete;
  TableReader& operator=(const TableReader&) = delete;
  ~TableReader();

  /// Stands for the file in messages.
  const std::string& name() const;
  const std::vector<TitleLine>& title() const;
  const std::vector<Column>& columns() const;
  bool has_header() const;
  /// 0 if there is no header.
  std::size_t header_line() const;
  /// The column with this label or name, whatever the case, spaces, hyphens and underscores. An error if two
  /// have it.
  std::optional<std::size_t> find(std::string_view name) const;
  /// As find(), or by position from 1 ("2"). If there is none, an error that lists the columns.
  std::size_t require(std::string_view name) const;
  /// The filled cells of a column in the first rows (up to some thousands), to judge what it holds.
  std::vector<std::string> preview(std::size_t column) const;
  /// The same rows whole, each with a cell for every column.
  std::vector<TitleLine> preview_rows() const;
  /// To end a message about the columns' names: empty, or if the code page had to be guessed, a sentence that
  /// starts with ". " and offers the option `encoding`.
  std::string encoding_advice() const;

  /// Moves to the next row. False at the end.
  bool next();
  /// A shortcut for large tables. Moves over the coming rows, on consecutive lines, whose requested cells are
  /// bare numbers, puts those in `values` row by row, and returns the first row's line. It may take no row at
  /// all: call next() for whatever it leaves. No column may be requested twice.
  std::size_t next_plain_rows(const std::vector<ColumnRequest>& request, std::vector<double>& values);
  /// The row's line in the file, from 1.
  std::size_t line() const;
  /// Without quotes and outer spaces. Valid until next().
  std::string_view text(std::size_t column) const;
  /// Whether the cell is empty or says so: -, NA, NaN and the like.
  bool missing(std::size_t column) const;
  /// A finite number, or an error that names the line, the column and the cell.
  double number(std::size_t column);
  /// As number(), but nothing for a missing cell.
  std::optional<double> optional_number(std::size_t column);
  /// 1/0, yes/no, y/n or true/false, in a few languages; otherwise an error.
  bool flag(std::size_t column) const;
  /// Throws the InputError "fields.csv:120: " + `message`.
  [[noreturn]] void fail(std::string_view message) const;

  /// The rows given so far.
  std::size_t rows() const;
  /// The lines passed so far that repeat the header.
  const std::vector<std::size_t>& repeated_headers() const;
  /// Complete once next() has returned false. Pass them on to the user.
  std::vector<std::string> warnings() const;

 private:
  friend class WholeTable;
  const tables::Row& row() const;
  tables::DecimalMarks& marks();
  /// What is wrong with a cell that the marks could not read, and the remedy.
  std::string number_fault(std::size_t column, std::string_view cell) const;

  struct State;
  std::unique_ptr<State> state_;
};

/// Whole columns of numbers.
struct NumberColumns {
  std::vector<std::vector<double>> values;  ///< [position in the request][row]
  std::vector<std::size_t> lines;           ///< of each row
};

/// Reads the remaining rows of `columns`. A cell that is missing or no number is an error.
NumberColumns read_numbers(TableReader& table, const std::vector<std::size_t>& columns);

}  // namespace weibullkit
