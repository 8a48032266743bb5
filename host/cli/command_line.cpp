#include "cli/command_line.hpp"

#include <algorithm>
#include <utility>

#include "cli/console.hpp"
#include "cli/help.hpp"
#include "cli/manual.hpp"
#include "support/fail.hpp"
#include "support/names.hpp"

namespace weibullkit::cli {
namespace {

bool asks_for_help(const std::string& word) { return word == "--help" || word == "-h"; }

const Command& find_command(const std::vector<Command>& commands, const std::string& name) {
  std::vector<std::string> names;
  names.reserve(commands.size());
  for (const Command& command : commands) names.push_back(command.name);
  if (name.starts_with('-')) fail("the command must come before '{}'. Commands: {}", name, join(names));
  return commands[choose("command", name, names)];
}

std::string shell_word(const std::string& word) {
  const auto is_plain = [](char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '+' && c <= ':') || c == '_' ||
           c == '=' || c == '%';
  };
  if (!word.empty() && std::ranges::all_of(word, is_plain)) return word;
  std::string quoted = "'";
  for (const char c : word) quoted += c == '\'' ? std::string("'\\''") : std::string(1, c);
  return quoted + "'";
}

[[noreturn]] void refuse(const std::string& word, const Command& command,
                         const std::vector<Option>& options) {
  if (!word.starts_with('-')) {
    fail(
        "unexpected argument '{}'. Write lists with commas and no spaces, and quote names that have spaces; "
        "see 'weibullkit {} --help'",
        word, command.name);
  }
  std::vector<std::string> names;
  for (const Option& option : options) {
    if (!option.is_positional()) names.push_back(option.name);
  }
  const std::string name = word.substr(0, word.find('='));
  fail("unknown option '{}'; did you mean '{}'? Allowed: {}", name, nearest_name(name, names), join(names));
}

void check(const Option& option, const std::vector<std::string>& values, const Command& command) {
  if (option.required && values.empty()) {
    fail("{} needs {}: {}\nSee 'weibullkit {} --help'", command.name, option.name, option.help, command.name);
  }
  if (option.is_flag()) {
    if (std::ranges::any_of(values, [](const std::string& value) { return value != "true"; })) {
      fail("{} takes no value", option.name);
    }
    return;
  }
  if (values.size() > 1 && !option.repeatable)
    fail("{} is given {} times; give it once", option.name, values.size());
  for (const std::string& value : values) {
    if (value.empty() || (value.starts_with("--") && !option.is_positional())) {
      fail("{} needs a value: {}", option.name, option.help);
    }
  }
}

Arguments::Values parse(const Command& command, const std::vector<std::string>& words) {
  const std::vector<Option> options = options_of(command);
  Arguments::Values values;
  for (const Option& option : options) values[option.name];
  bool options_ended = false;
  for (auto word = words.begin() + 1; word != words.end(); ++word) {
    if (*word == "--" && !std::exchange(options_ended, true)) continue;
    const bool is_option = !options_ended && word->size() > 1 && word->starts_with('-');
    const std::size_t equals = is_option ? word->find('=') : std::string::npos;
    const auto option = std::ranges::find_if(options, [&](const Option& each) {
      return is_option ? each.name == word->substr(0, equals)
                       : each.is_positional() && (each.repeatable || values[each.name].empty());
    });
    if (option == options.end()) refuse(*word, command, options);
    std::vector<std::string>& given = values[option->name];
    if (equals != std::string::npos) {
      given.push_back(word->substr(equals + 1));
    } else if (option->is_flag()) {
      given.emplace_back("true");
    } else {
      if (is_option && ++word == words.end()) fail("{} needs a value: {}", option->name, option->help);
      given.push_back(*word);
    }
  }
  for (const Option& option : options) check(option, values[option.name], command);
  return values;
}

}  // namespace

std::optional<Request> read_command_line(const std::vector<Command>& commands,
                                         const std::vector<std::string>& words) {
  if (words.empty()) fail("no command was given\n\n{}", program_help(commands));
  if (words[0] == "--version") {
    print(fmt::format("weibullkit {}\n", version()));
    return std::nullopt;
  }
  if (words[0] == "--manual-page" || words[0] == "--bash-completion") {
    print(words[0] == "--manual-page" ? manual_page(commands) : bash_completion(commands));
    return std::nullopt;
  }
  if (asks_for_help(words[0]) || words[0] == "help") {
    print(words.size() > 1 ? command_help(find_command(commands, words[1])) : program_help(commands));
    return std::nullopt;
  }
  const Command& command = find_command(commands, words[0]);
  if (std::any_of(words.begin(), std::ranges::find(words, "--"), asks_for_help)) {
    print(command_help(command));
    return std::nullopt;
  }
  const Arguments::Values values = parse(command, words);
  Request request{&command, Arguments(values), values.contains("--mpi") && !values.at("--mpi").empty(),
                  "weibullkit"};
  for (const std::string& word : words) request.command_line += ' ' + shell_word(word);
  return request;
}

}  // namespace weibullkit::cli
