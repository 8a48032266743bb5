// The key `load` of a [[specimen]], which says what its loads are; and scaled copies of a specimen.
#pragma once

#include "formats/toml.hpp"
#include "input/beremin/field_files.hpp"

namespace weibullkit {

/// Fills the loads of the steps, and their name and unit.
void read_step_loads(const Toml& load, const SolvedModel& model, Specimen& specimen, Campaign& campaign);

/// Gives `copy`, whose own keys are read, the fields of `original` at another size.
void scale_specimen(const Toml& entry, const Toml& original_entry, const Specimen& original, Specimen& copy,
                    const Campaign& campaign);

}  // namespace weibullkit
