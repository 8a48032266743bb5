// The key `fields` of a [[specimen]]: a result of CalculiX with its deck, or tables.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "formats/toml.hpp"
#include "solvers/calculix_history.hpp"
#include "weibullkit/campaign.hpp"

namespace weibullkit {

struct SolvedModel {
  Fields fields;
  std::optional<NodalHistory> nodal;  ///< From CalculiX, if the specimen's load asks for it.
  std::optional<bool> axisymmetric;   ///< Known from a deck.
  std::string time_remark;            ///< A warning, for a specimen whose load is the time.
};

/// Reads each file once, however many specimens name it.
class FieldFiles {
 public:
  /// It adds to the notes and warnings of `campaign`.
  explicit FieldFiles(Campaign& campaign) : campaign_(campaign) {}

  SolvedModel read(const Toml& specimen, const FieldOptions& options, bool strain_measure_is_stated);

 private:
  struct Request {
    std::filesystem::path path;
    FieldOptions options;
    std::string region;
    bool nodal = false;

    bool operator==(const Request&) const = default;
  };

  SolvedModel read_dat(const Toml& specimen, const Request& request);
  Fields read_tables(const Toml& entry, const Request& request, bool strain_measure_is_stated);

  Campaign& campaign_;
  std::vector<std::pair<Request, SolvedModel>> known_;
};

}  // namespace weibullkit
