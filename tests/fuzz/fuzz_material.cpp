#include "fuzz.hpp"
#include "input/beremin/material.hpp"
#include "plasticity/flow_curve.hpp"

void weibullkit::fuzz::exercise(const std::string& bytes) {
  const Input input(bytes, "fuzz");
  const FlowCurve curve = bytes.starts_with('{')   ? read_material_result(input)
                          : bytes.starts_with('#') ? read_aster_card(input)
                                                   : read_plastic_card(input, {.temperature = -100});
  check_flow_curve(curve);
  const FlowCurve thin = thinned_flow_curve(curve, 4);
  require(thin.stress.size() <= 4 && thin.stress.front() == curve.stress.front());
  check_flow_curve(thin);
}
