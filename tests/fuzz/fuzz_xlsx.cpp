#include "fuzz.hpp"

void weibullkit::fuzz::exercise(const std::string& bytes) {
  read_as_table(bytes.starts_with("PK")
                    ? bytes
                    : pack(bytes, {"xl/s1.xml", "xl/sharedStrings.xml", "xl/styles.xml", "xl/workbook.xml",
                                   "xl/_rels/workbook.xml.rels", "xl/s2.xml", "_rels/.rels"}));
}
