#pragma once

#ifdef __GNUC__
#define RITZLP_PREFETCH(address) __builtin_prefetch(address, 0, 2)
#else
#define RITZLP_PREFETCH(address) static_cast<void>(address)
#endif
