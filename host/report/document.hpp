// What a command has to say, before it is rendered as text, JSON, CSV, SVG or HTML.
#pragma once

#include <string>
#include <vector>

#include "report/figure.hpp"
#include "report/json.hpp"
#include "report/table.hpp"

namespace weibullkit::report {

/// A further file for the output folder, such as a material card. The name may start with a subfolder.
struct Attachment {
  std::string name;
  std::string bytes;
};

/// All strings are plain text, which each renderer makes safe, so users' names can go in as they are.
struct Document {
  std::string title;
  std::vector<std::string> answer;  ///< A few lines that open the terminal output and report.html.
  /// What to do about it. This ends the terminal output, and follows the answer in report.html.
  std::vector<std::string> conclusion;
  std::vector<std::string> warnings;
  std::vector<Table> tables;
  std::vector<Figure> figures;
  std::vector<Attachment> attachments;
  /// The resolved settings that repeat the run: "settings" in JSON, and the end of report.html.
  Json settings = Json::object();
  /// The command's own members of the JSON object. format_version, version, command, settings and warnings
  /// are added to them.
  Json body = Json::object();
};

}  // namespace weibullkit::report
