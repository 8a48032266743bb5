#include <zip.h>

#include <algorithm>

#include "fuzz.hpp"

namespace weibullkit::fuzz {

std::string pack(std::string_view parts, std::initializer_list<const char*> part_names) {
  zip_source_t* memory = zip_source_buffer_create(nullptr, 0, 0, nullptr);
  zip_source_keep(memory);
  zip_t* archive = zip_open_from_source(memory, ZIP_TRUNCATE, nullptr);
  zip_file_add(archive, "mimetype", zip_source_buffer(archive, nullptr, 0, 0),
               0);  // an archive cannot be empty
  for (const char* name : part_names) {
    const std::string_view part = parts.substr(0, parts.find('\f'));
    parts.remove_prefix(std::min(part.size() + 1, parts.size()));
    if (part.empty()) continue;
    const auto index =
        zip_file_add(archive, name, zip_source_buffer(archive, part.data(), part.size(), 0), 0);
    zip_set_file_compression(archive, index, ZIP_CM_STORE, 0);
  }
  require(zip_close(archive) == 0);
  zip_stat_t status;
  zip_source_stat(memory, &status);
  std::string bytes(status.size, '\0');
  zip_source_open(memory);
  zip_source_read(memory, bytes.data(), bytes.size());
  zip_source_close(memory);
  zip_source_free(memory);
  return bytes;
}

}  // namespace weibullkit::fuzz
