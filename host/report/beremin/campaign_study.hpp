// The reports of `study` and `plan` on a campaign.
#pragma once

#include "beremin/planning.hpp"
#include "report/document.hpp"

namespace weibullkit::report {

Document describe(const CampaignStudyResult& result, const Campaign& campaign,
                  const CampaignStudyOptions& options);

Document describe(const PlanResult& result, const PlanOptions& options, const Campaign& campaign,
                  const BereminParameters& truth, const Mix& proportions);

}  // namespace weibullkit::report
