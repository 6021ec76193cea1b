// CGAL's numbers behind functions in the style of GMP's. Rust owns the memory, so nothing more is allocated.

#include <cmath>
#include <optional>

#include <CGAL/CORE_Expr.h>
#include <CGAL/Gmpq.h>
#include <CGAL/Lazy_exact_nt.h>

using Core = std::optional<CORE::Expr>;
using Lazy = std::optional<CGAL::Lazy_exact_nt<CGAL::Gmpq>>;

#define EXPORT(name, T)                                                           \
    static_assert(sizeof(T) <= 3 * 8, "see src/libraries/cgal.rs");               \
    void name##_init(T *x) { new (x) T; }                                         \
    void name##_clear(T *x) { x->~T(); }                                          \
    void name##_set(T *x, const T &a) { *x = a; }                                 \
    void name##_set_d(T *x, double a) { x->emplace(a); }                          \
    void name##_set_si(T *x, long a) { x->emplace(a); }                           \
    void name##_add(T *x, const T &a, const T &b) { *x = *a + *b; }               \
    void name##_sub(T *x, const T &a, const T &b) { *x = *a - *b; }               \
    void name##_mul(T *x, const T &a, const T &b) { *x = *a * *b; }               \
    void name##_div(T *x, const T &a, const T &b) { *x = *a / *b; }               \
    int name##_cmp(const T &a, const T &b) { return CGAL::compare(*a, *b); }      \
    int name##_sgn(const T &a) { return CGAL::sign(*a); }

extern "C" {
EXPORT(core, Core)
EXPORT(lazy, Lazy)

void core_sqrt(Core *x, const Core &a) { *x = CGAL::sqrt(*a); }

void lazy_floor(Lazy *x, const Lazy &a) {
    auto [low, high] = CGAL::to_interval(*a);
    if (std::floor(low) == std::floor(high)) {
        x->emplace(std::floor(low));
        return;
    }
    CGAL::Gmpq floor;
    mpz_fdiv_q(mpq_numref(floor.mpq()), mpq_numref(a->exact().mpq()), mpq_denref(a->exact().mpq()));
    x->emplace(floor);
}

const char *cgal_version() { return CGAL_VERSION_STR; }
}
