#include "report/devices/devices.hpp"

namespace weibullkit::report {
namespace {

Json comparison_json(const Comparison& comparison) {
  return Json::object({{"values", comparison.values},
                       {"largest_difference", comparison.largest_difference},
                       {"values_agree", comparison.values_agree},
                       {"sums_agree", comparison.tally_agrees}});
}

}  // namespace

Document describe(const DeviceList& list) {
  Document document{.title = "Back ends"};
  if (!list.why_no_gpu.empty()) document.answer.push_back("No usable GPU: " + list.why_no_gpu + ".");
  Table table{.name = "devices",
              .columns = {{"device"}, {"instruction_set", "instruction set"}, {"name"}, {"default"}}};
  if (list.entries.front().check) {
    table.columns.insert(
        table.columns.end(),
        {{"values"}, {"double_difference", "double"}, {"single_difference", "single"}, {"passed"}});
    table.notes = {
        "The largest difference from the scalar reference in each precision, over that many values.",
        "To pass, all agree to 1e-9 in double, 99% to 1e-3 in single, and the sums are those of the values."};
  }
  Json devices = Json::array();
  for (const DeviceEntry& entry : list.entries) {
    Row& row =
        table.rows.emplace_back(Row{entry.device, entry.instruction_set, entry.name, entry.is_default});
    Json json = Json::object({{"device", entry.device},
                              {"instruction_set", entry.instruction_set},
                              {"name", entry.name},
                              {"default", entry.is_default},
                              {"check", nullptr}});
    if (const auto& check = entry.check) {
      row.insert(row.end(), {check->in_double.values, Cell::digits(check->in_double.largest_difference, 2),
                             Cell::digits(check->in_single.largest_difference, 2), check->passed()});
      json.set("check", Json::object({{"passed", check->passed()},
                                      {"double", comparison_json(check->in_double)},
                                      {"single", comparison_json(check->in_single)}}));
      if (!check->error.empty()) document.warnings.push_back(entry.name + ": " + check->error);
    }
    devices.push(std::move(json));
  }
  document.tables.push_back(std::move(table));
  document.settings.set("threads", list.threads);
  document.body.set("devices", std::move(devices));
  return document;
}

}  // namespace weibullkit::report
