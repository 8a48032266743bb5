// The fractures and survivors of a [[specimen]]: inline or from a table, as loads or as a measured quantity.
#pragma once

#include "formats/toml.hpp"
#include "weibullkit/campaign.hpp"

namespace weibullkit {

/// Fills the loads of `specimen`, and adds to the notes and warnings of `campaign`.
void read_tests(const Toml& entry, Specimen& specimen, Campaign& campaign);

}  // namespace weibullkit
