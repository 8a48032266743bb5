#include "formats/table/plain_rows.hpp"

#include <array>
#include <cstdint>

#include "formats/numbers.hpp"

// The line feed that ends the text stops every scan here. Each returns null where it gives up.
namespace weibullkit::tables {
namespace {

constexpr std::array<double, 23> exact_powers = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                                 1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                                 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
constexpr std::ptrdiff_t exact_digits = 15;

/// Returns how many digits it appended to `number`.
[[gnu::always_inline]] inline std::ptrdiff_t scan_digits(const char*& at, std::uint64_t& number) {
  const char* start = at;
  for (; static_cast<unsigned char>(*at - '0') < 10; ++at) number = 10 * number + (*at - '0');
  return at - start;
}

/// When the digits and the power of ten are both exact, one operation rounds correctly. That is twice as
/// quick as the general parser, which takes the other cases.
[[gnu::always_inline]] inline const char* scan_number(const char* start, char decimal, double& value) {
  const bool negative = *start == '-';
  const char* at = start + (negative ? 1 : 0);
  std::uint64_t digits = 0;
  const std::ptrdiff_t whole = scan_digits(at, digits);
  if (whole == 0) return nullptr;
  const std::ptrdiff_t places = *at == decimal ? scan_digits(++at, digits) : 0;
  std::ptrdiff_t exponent = -places;
  if (*at == 'e' || *at == 'E') {
    const bool downward = *++at == '-';
    if (downward || *at == '+') ++at;
    std::uint64_t written = 0;
    const std::ptrdiff_t length = scan_digits(at, written);
    if (length == 0 || length > 3) return nullptr;
    exponent += (downward ? -1 : 1) * static_cast<std::ptrdiff_t>(written);
  }
  if (whole + places > exact_digits || std::abs(exponent) >= std::ssize(exact_powers)) {
    const std::optional<double> parsed = parse_number({start, at}, decimal == 0 ? '.' : decimal);
    value = parsed.value_or(0);
    return parsed ? at : nullptr;
  }
  const auto size = static_cast<double>(static_cast<std::int64_t>(digits));
  value = exponent < 0 ? size / exact_powers[-exponent] : size * exact_powers[exponent];
  if (negative) value = -value;
  return at;
}

[[gnu::always_inline]] inline const char* scan_wanted(const char* at, const PlainColumn& column,
                                                      double& value) {
  while (*at == ' ') ++at;
  if (column.kind == CellKind::number) return scan_number(at, column.decimal, value);
  std::uint64_t number = 0;
  const std::ptrdiff_t length = scan_digits(at, number);
  value = static_cast<double>(static_cast<std::int64_t>(number));
  return length == 0 || length > exact_digits || (column.kind == CellKind::flag && number > 1) ? nullptr : at;
}

const char* scan_unwanted(const char* at, char separator) {
  for (; *at != separator && *at != '\n' && *at != '\r'; ++at) {
    if (*at == '"' || *at == '#') return nullptr;
  }
  return at;
}

/// Returns the start of the next row.
const char* scan_row(const char* at, char separator, std::span<const PlainColumn> columns, double* values) {
  for (const PlainColumn& column : columns) {
    at = column.wanted ? scan_wanted(at, column, values[column.slot]) : scan_unwanted(at, separator);
    if (at == nullptr) return nullptr;
    if (&column == &columns.back()) break;
    if (*at++ != separator) return nullptr;
  }
  if (*at == '\r') ++at;
  return *at == '\n' ? at + 1 : nullptr;
}

}  // namespace

void take_plain_rows(std::string_view& text, char separator, std::span<const PlainColumn> columns,
                     std::size_t width, std::vector<double>& values) {
  for (std::size_t filled = values.size();; filled += width) {
    if (filled + width > values.size()) values.resize(2 * filled + width);
    const char* next = text.empty() ? nullptr : scan_row(&text.front(), separator, columns, &values[filled]);
    if (next == nullptr) {
      values.resize(filled);
      return;
    }
    text.remove_prefix(next - &text.front());
  }
}

}  // namespace weibullkit::tables
