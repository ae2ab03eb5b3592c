#pragma once

#include <cstddef>
#include <cstdint>

namespace ritzlp::text {

// The checksum of gzip, continued from that of the bytes before, or from 0.
uint32_t crc32(uint32_t before, const uint8_t* bytes, size_t length);

}  // namespace ritzlp::text
