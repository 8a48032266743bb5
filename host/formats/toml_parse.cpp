// From text to a Toml tree: the only file that includes toml++.
#include <toml++/toml.h>

#include <algorithm>

#include "formats/lines.hpp"
#include "formats/text.hpp"
#include "formats/toml.hpp"
#include "support/fail.hpp"

namespace weibullkit {
namespace {

constexpr std::uint64_t newest_format = 1;

/// toml++ limits the nesting of brackets but recurses without limit on the parts of a key, a.b.c...
void refuse_long_keys(std::string_view line, const LineReader& reader) {
  int dots = 0;
  char quote = 0;
  bool escaped = false;
  for (const char c : line) {
    if (quote != 0) {
      if (c == quote && !escaped) quote = 0;
      escaped = quote == '"' && c == '\\' && !escaped;
    } else if (c == '"' || c == '\'') {
      quote = c;
    } else if (c == '#') {
      return;
    } else if (c == ',' || c == '=') {
      dots = 0;
    } else if (c == '.' && ++dots > 10 * max_toml_depth) {
      reader.fail(fmt::format("values are nested deeper than the limit of {}", max_toml_depth));
    }
  }
}

std::string decode(Input input) {
  LineReader reader(std::move(input));
  std::string text;
  for (std::string_view line; reader.next(line);) {
    refuse_long_keys(line, reader);
    text.append(line) += '\n';
    if (text.size() > max_toml_bytes) {
      fail("{}: a TOML file may hold at most {} MB; put long lists in a table file", reader.name(),
           max_toml_bytes >> 20U);
    }
  }
  return text;
}

std::string_view line_of(std::string_view text, std::size_t number) {
  for (; number > 1 && !text.empty(); --number) text.remove_prefix(text.find('\n') + 1);
  return text.substr(0, text.find('\n'));
}

/// The likely remedy for a line that does not parse.
std::string_view advice_for(std::string_view line) {
  const auto holds = [&](std::string_view part) { return line.find(part) != std::string_view::npos; };
  if (holds("“") || holds("”") || holds("‘") || holds("’")) return "; use straight quotes";
  if (holds("\u00A0")) return "; the line holds a no-break space";
  if (holds("\\")) return "; write / between folders";
  for (std::size_t i = 1; i + 1 < line.size() && !holds("["); ++i) {
    if (line[i] == ',' && is_digit(line[i - 1]) && is_digit(line[i + 1])) {
      return "; write numbers with a decimal point and no thousands separator";
    }
  }
  return "";
}

}  // namespace

struct TomlBuilder {
  std::shared_ptr<const Toml::Source> source;

  Toml convert(const toml::node& node, std::string_view key, int depth) const {
    Toml value;
    value.source_ = source;
    value.key_ = key;
    value.line_ = depth == 0 ? 0 : node.source().begin.line;
    if (depth > max_toml_depth) {
      value.fail(fmt::format("values are nested deeper than the limit of {}", max_toml_depth));
    }
    if (key.size() > 1000) value.fail("a key may be at most 1000 bytes long");
    if (const toml::table* table = node.as_table()) {
      std::vector<std::pair<const toml::key*, const toml::node*>> entries;
      for (const auto& [name, child] : *table) entries.emplace_back(&name, &child);
      std::ranges::sort(entries,
                        [](auto a, auto b) { return a.first->source().begin < b.first->source().begin; });
      for (const auto& [name, child] : entries)
        value.children_.push_back(convert(*child, name->str(), depth + 1));
    } else if (const toml::array* array = node.as_array()) {
      value.kind_ = Toml::Kind::array;
      value.children_.reserve(array->size());
      for (const toml::node& child : *array) value.children_.push_back(convert(child, key, depth + 1));
    } else {
      convert_scalar(node, value);
    }
    return value;
  }

  static void convert_scalar(const toml::node& node, Toml& value) {
    value.kind_ = Toml::Kind::date;
    if (const auto* text = node.as_string()) {
      value.kind_ = Toml::Kind::text;
      value.text_ = text->get();
    } else if (const auto* integer = node.as_integer()) {
      value.kind_ = Toml::Kind::integer;
      value.integer_ = integer->get();
    } else if (const auto* real = node.as_floating_point()) {
      value.kind_ = Toml::Kind::real;
      value.real_ = real->get();
    } else if (const auto* boolean = node.as_boolean()) {
      value.kind_ = Toml::Kind::boolean;
      value.integer_ = boolean->get() ? 1 : 0;
    }
  }

  static void take_out_version(Toml& root) {
    const Toml* version = root.find("format_version");
    if (version == nullptr) return;
    if (version->count() != newest_format) {
      version->fail(fmt::format("this version of weibullkit reads format_version {}, not {}", newest_format,
                                version->count()));
    }
    std::erase_if(root.children_, [](const Toml& entry) { return entry.key() == "format_version"; });
  }

  static Toml build(Input input, std::filesystem::path folder) {
    const TomlBuilder builder{std::make_shared<Toml::Source>(Toml::Source{input.name(), std::move(folder)})};
    const std::string text = decode(std::move(input));
    try {
      Toml root = builder.convert(toml::parse(text), "", 0);
      take_out_version(root);
      return root;
    } catch (const toml::parse_error& error) {
      const std::size_t number = error.source().begin.line;
      const std::string_view line = line_of(text, number);
      fail("{}:{}: {} is not valid TOML ({}){}", builder.source->name, number, excerpt(trim(line)),
           error.description(), advice_for(line));
    }
  }
};

Toml Toml::read(const std::filesystem::path& path) {
  return TomlBuilder::build(Input(path), path.parent_path());
}

Toml Toml::parse(std::string_view text, std::string name, std::filesystem::path folder) {
  return TomlBuilder::build(Input(std::string(text), std::move(name)), std::move(folder));
}

}  // namespace weibullkit
