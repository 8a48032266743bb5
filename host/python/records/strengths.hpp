#pragma once

#include "python/records/common.hpp"
#include "weibullkit/strengths.hpp"

namespace weibullkit::python {

const char* members(StrengthOptions& record, auto& visit) {
  MEMBER(column), MEMBER(group), MEMBER(failed), MEMBER(censored), MEMBER(count), MEMBER(origin),
      MEMBER(lower), MEMBER(upper), MEMBER(wide), MEMBER(last_line), MEMBER(subgroups), MEMBER(where),
      MEMBER(stop_at), MEMBER(skip_lines);
  visit("decimal", record.table.decimal), visit("separator", record.table.separator),
      visit("sheet", record.table.sheet), visit("header", record.table.header),
      visit("encoding", record.table.encoding), visit("first_line", record.table.first_line);
  return nullptr;
}

/// A dict, from which the package makes its Strengths.
const char* members(Strengths& record, auto& visit) {
  MEMBER(source), MEMBER(column), MEMBER(unit), MEMBER(summary), MEMBER(warnings);
  Sample& sample = record.sample;
  visit("values", sample.values), visit("failed", sample.failed), visit("counts", sample.counts),
      visit("lower", sample.lower), visit("groups", sample.groups), visit("group_names", sample.group_names),
      visit("origins", sample.origins), visit("origin_names", sample.origin_names);
  return nullptr;
}

}  // namespace weibullkit::python
