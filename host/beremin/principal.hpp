// The largest principal stress.
#pragma once

#include "weibullkit/campaign.hpp"

namespace weibullkit {

double largest_principal(const SymmetricTensor& stress);

/// The normal component of `strain` along the direction of the largest principal stress.
double strain_along_principal(const SymmetricTensor& stress, const SymmetricTensor& strain);

}  // namespace weibullkit
