// The vector code behind plain functions. It is compiled once for each instruction set.
#pragma once

#include "core/model.hpp"
#include "core/tally.hpp"

namespace weibullkit::cpu {

enum class InstructionSet { portable, avx2, avx512 };

/// The most lanes that a vector has. Blocks start at, and are padded to, a multiple of it.
inline constexpr int max_lanes = core::batches;

template <class Real>
struct Block {
  core::Tables<Real> tables;
  std::uint64_t seed;
  std::uint64_t first;
  int length;
  Real* scratch;  // max_lanes numbers for each slot.
  Real* outputs;  // `stride` numbers for each output.
  std::size_t stride;
};

template <InstructionSet set>
struct Kernels {
  template <class Model, class Real>
  static void estimate(const Model& model, const Block<Real>& block);

  /// `length` is a multiple of max_lanes; NaN fills what is not a replicate.
  template <class Real>
  static void tally(const core::SeriesLayout& series, const Real* values, int length, core::TallyWord* tally);
};

}  // namespace weibullkit::cpu
