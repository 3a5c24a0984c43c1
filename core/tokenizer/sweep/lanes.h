// The sweep's two steps on vectors of 16-bit lanes: for SSE2, for NEON, and for any processor.
// Define INKLING_NO_SIMD to test the last on a processor that has vectors.
#pragma once

#include <cstddef>
#include <cstdint>

#if defined(INKLING_NO_SIMD)
#elif defined(__SSE2__) || defined(_M_X64)
#define INKLING_USES_SSE2
#include <emmintrin.h>
#elif defined(__AARCH64EL__) || defined(_M_ARM64)
#define INKLING_USES_NEON
#include <arm_neon.h>
#endif

namespace inkling::lanes {

// A bit for each of 64 values that is below `limit`. None of them may have its top bit set.
inline std::uint64_t mask_below(const std::uint16_t* values, std::uint16_t limit);
// Writes eight values, each with `base` and `step` added. Those two are added in the vector, since
// callers keep `base` for many calls and give a constant `step`.
inline void add_to_eight(const std::uint16_t* values, std::uint16_t base, std::uint16_t step,
                         std::uint16_t* out);

#if defined(INKLING_USES_SSE2)

inline __m128i load(const std::uint16_t* values) {
  return _mm_loadu_si128(reinterpret_cast<const __m128i*>(values));
}

inline __m128i repeat(std::uint16_t value) {
  return _mm_set1_epi16(static_cast<std::int16_t>(value));
}

inline std::uint64_t mask_below(const std::uint16_t* values, std::uint16_t limit) {
  const auto below = [&](std::size_t at) {
    return _mm_cmplt_epi16(load(values + at), repeat(limit));
  };
  std::uint64_t mask = 0;
  for (std::size_t at = 0; at < 64; at += 16) {
    const int bits = _mm_movemask_epi8(_mm_packs_epi16(below(at), below(at + 8)));
    mask |= static_cast<std::uint64_t>(bits) << at;
  }
  return mask;
}

inline void add_to_eight(const std::uint16_t* values, std::uint16_t base, std::uint16_t step,
                         std::uint16_t* out) {
  const __m128i addend = _mm_add_epi16(repeat(base), repeat(step));
  _mm_storeu_si128(reinterpret_cast<__m128i*>(out), _mm_add_epi16(load(values), addend));
}

#elif defined(INKLING_USES_NEON)

// NEON cannot gather a bit from each lane. So each lane keeps the bit of its place within a byte,
// and three rounds of adding neighbours pack eight lanes into that byte.
inline std::uint64_t mask_below(const std::uint16_t* values, std::uint16_t limit) {
  const uint8x16_t place_bits = vreinterpretq_u8_u64(vdupq_n_u64(0x8040201008040201U));
  const auto below = [&](std::size_t at) {
    return vreinterpretq_u8_u16(vcltq_u16(vld1q_u16(values + at), vdupq_n_u16(limit)));
  };
  const auto bits = [&](std::size_t at) {
    return vandq_u8(vuzp1q_u8(below(at), below(at + 8)), place_bits);
  };
  const uint8x16_t fours = vpaddq_u8(vpaddq_u8(bits(0), bits(16)), vpaddq_u8(bits(32), bits(48)));
  return vgetq_lane_u64(vreinterpretq_u64_u8(vpaddq_u8(fours, fours)), 0);
}

inline void add_to_eight(const std::uint16_t* values, std::uint16_t base, std::uint16_t step,
                         std::uint16_t* out) {
  vst1q_u16(out, vaddq_u16(vld1q_u16(values), vaddq_u16(vdupq_n_u16(base), vdupq_n_u16(step))));
}

#else

inline std::uint64_t mask_below(const std::uint16_t* values, std::uint16_t limit) {
  std::uint64_t mask = 0;
  for (std::size_t at = 0; at < 64; ++at) mask |= std::uint64_t{values[at] < limit} << at;
  return mask;
}

inline void add_to_eight(const std::uint16_t* values, std::uint16_t base, std::uint16_t step,
                         std::uint16_t* out) {
  for (std::size_t at = 0; at < 8; ++at) {
    out[at] = static_cast<std::uint16_t>(values[at] + base + step);
  }
}

#endif

}  // namespace inkling::lanes
