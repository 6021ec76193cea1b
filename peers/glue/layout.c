/* What the Rust side cannot know without the headers. */

#include <stddef.h>

#include <calcium/ca.h>

ca_ctx_t calcium_context;

_Static_assert(sizeof(arb_struct) == 6 * 8 && offsetof(arb_struct, rad) == 4 * 8, "see src/libraries/arb.rs");
_Static_assert(sizeof(ca_struct) == 5 * 8, "see src/libraries/calcium.rs");
_Static_assert(sizeof(mpq_t) == 4 * 8, "see src/libraries/gmp.rs");
