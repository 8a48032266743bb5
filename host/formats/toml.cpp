#include "formats/toml.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>

#include "formats/text.hpp"
#include "support/fail.hpp"
#include "support/names.hpp"

namespace weibullkit {
namespace {

template <class Value, class Getter>
std::vector<Value> gather(const Toml& value, Getter get) {
  if (!value.is_array()) return {(value.*get)()};
  std::vector<Value> values;
  values.reserve(value.items().size());
  for (const Toml& item : value.items()) values.push_back((item.*get)());
  return values;
}

}  // namespace

std::string Toml::where() const {
  return line_ == 0 ? source_->name : fmt::format("{}:{}", source_->name, line_);
}

void Toml::fail(std::string_view message) const { weibullkit::fail("{}: {}", where(), message); }

void Toml::fail_kind(std::string_view wanted) const {
  std::string found;
  switch (kind_) {
    case Kind::table:
      found = "a table";
      break;
    case Kind::array:
      found = "an array";
      break;
    case Kind::text:
      found = "the text " + excerpt(text_);
      break;
    case Kind::integer:
      found = std::to_string(integer_);
      break;
    case Kind::real:
      found = fmt::format("{}", real_);
      break;
    case Kind::boolean:
      found = integer_ != 0 ? "true" : "false";
      break;
    case Kind::date:
      found = "a date or time";
      break;
  }
  fail(fmt::format("{} must be {}, not {}", excerpt(key_), wanted, found));
}

double Toml::number() const {
  if (kind_ == Kind::integer) return static_cast<double>(integer_);
  if (kind_ != Kind::real) fail_kind(is_text() ? "a number, without quotes" : "a number");
  if (!std::isfinite(real_)) fail_kind("a finite number");
  return real_;
}

double Toml::positive() const {
  if (number() <= 0) fail_kind("above zero");
  return number();
}

std::uint64_t Toml::count() const {
  if (kind_ == Kind::integer && integer_ >= 0) return static_cast<std::uint64_t>(integer_);
  if (kind_ == Kind::real && real_ >= 0 && real_ <= 0x1p53 && real_ == std::floor(real_)) {
    return static_cast<std::uint64_t>(real_);
  }
  std::uint64_t value = 0;
  const char* end = text_.data() + text_.size();
  const auto [stop, error] = std::from_chars(text_.data(), end, value);
  if (error != std::errc() || stop != end) fail_kind("a whole number from 0");
  return value;
}

bool Toml::boolean() const {
  if (!is_boolean()) fail_kind("true or false");
  return integer_ != 0;
}

const std::string& Toml::text() const {
  if (!is_text()) fail_kind("text in quotes");
  return text_;
}

std::size_t Toml::choice(const std::vector<std::string>& known) const {
  const std::string& name = text();
  try {
    return choose(key_, name, known);
  } catch (const InputError& error) {
    fail(error.what());
  }
}

std::filesystem::path Toml::path() const {
  std::string name = text();
  if (name.empty()) fail_kind("the name of a file");
  if (std::ranges::any_of(name, [](char c) { return static_cast<unsigned char>(c) < ' '; })) {
    fail(fmt::format("in the path {} a backslash was read as an escape; write / between folders",
                     excerpt(name)));
  }
  std::error_code ignored;
  if (!std::filesystem::exists(source_->folder / name, ignored)) std::ranges::replace(name, '\\', '/');
  // A file named "-" must not become standard input.
  return source_->folder / (name == "-" ? "./-" : name);
}

const std::vector<Toml>& Toml::items() const {
  if (!is_array())
    fail_kind(is_table() ? fmt::format("an array of tables, [[{}]]", key_) : "an array, [...]");
  return children_;
}

std::vector<double> Toml::numbers() const { return gather<double>(*this, &Toml::number); }
std::vector<std::uint64_t> Toml::counts() const { return gather<std::uint64_t>(*this, &Toml::count); }
std::vector<std::string> Toml::texts() const { return gather<std::string>(*this, &Toml::text); }

const std::vector<Toml>& Toml::entries() const {
  if (!is_table()) fail_kind("a table");
  return children_;
}

void Toml::allow_only(const std::vector<std::string>& known) const {
  for (const Toml& entry : entries()) {
    if (std::ranges::find(known, entry.key_) != known.end()) continue;
    const std::string unknown =
        "unknown key " + excerpt(entry.key_) + (key_.empty() ? "" : " in " + excerpt(key_));
    if (known.empty()) entry.fail(unknown);
    entry.fail(fmt::format("{}; did you mean '{}'? Allowed: {}", unknown, nearest_name(entry.key_, known),
                           join(known)));
  }
}

const Toml* Toml::find(std::string_view key) const {
  const auto found = std::ranges::find(entries(), key, &Toml::key_);
  return found == children_.end() ? nullptr : &*found;
}

const Toml& Toml::at(std::string_view key) const {
  const Toml* value = find(key);
  if (value == nullptr) {
    fail(fmt::format("the key '{}' is missing{}", key, key_.empty() ? "" : " from " + excerpt(key_)));
  }
  return *value;
}

double Toml::number_or(std::string_view key, double fallback) const {
  return has(key) ? at(key).number() : fallback;
}

std::uint64_t Toml::count_or(std::string_view key, std::uint64_t fallback) const {
  return has(key) ? at(key).count() : fallback;
}

bool Toml::boolean_or(std::string_view key, bool fallback) const {
  return has(key) ? at(key).boolean() : fallback;
}

std::string Toml::text_or(std::string_view key, std::string_view fallback) const {
  return has(key) ? at(key).text() : std::string(fallback);
}

}  // namespace weibullkit
