//! The state of the floating-point unit, which is each thread's own.
//!
//! Our error bounds assume rounding to nearest and gradual underflow. Audio and game code turns the latter off,
//! interval libraries change the former, and new threads inherit both. So every use of doubles either holds in
//! any mode, and says so, or runs inside [`with_default_mode`].

/// Whether this thread rounds to nearest, keeps subnormal numbers and traps nothing.
#[inline(always)]
pub(crate) fn is_default() -> bool {
    control::is_default()
}

/// Runs `work` in the default mode, and gives the thread its own mode back afterwards.
/// It is `None`, and `work` has not run, if the mode is another and cannot be changed on this processor.
#[inline(always)]
pub(crate) fn with_default_mode<T>(work: impl FnOnce() -> T) -> Option<T> {
    if is_default() {
        return Some(work());
    }
    let (mut work, mut result) = (Some(work), None);
    switched(&mut || result = work.take().map(|work| work()));
    result
}

/// Undoes what foreign code, called from within [`with_default_mode`], may have done. Says whether that worked.
#[inline]
pub(crate) fn return_to_default() -> bool {
    is_default() || control::switch_to_default().map(core::mem::forget).is_some()
}

/// The bits of a double, with their origin hidden. The compiler would else turn a test of them into a comparison
/// of doubles, which some modes get wrong for subnormal numbers.
#[inline(always)]
pub(crate) fn bits_of(x: f64) -> u64 {
    #[cfg(all(any(target_arch = "x86_64", target_arch = "aarch64"), not(miri)))]
    {
        let mut bits = x.to_bits();
        // SAFETY: it does nothing.
        unsafe {
            core::arch::asm!("/* {} */", inout(reg) bits, options(pure, nomem, nostack, preserves_flags))
        };
        bits
    }
    #[cfg(not(all(any(target_arch = "x86_64", target_arch = "aarch64"), not(miri))))]
    if cfg!(target_family = "wasm") { x.to_bits() } else { core::hint::black_box(x.to_bits()) }
}

/// The double that equals a float. Some modes would take a subnormal one for zero if it were converted as such.
#[inline]
pub(crate) fn single_to_double(x: f32) -> f64 {
    let (is_negative, units) = (x.is_sign_negative(), x.to_bits() << 1 >> 1);
    if units >= f32::MIN_POSITIVE.to_bits() {
        return x.into();
    }
    let size = f64::from(units as i32) * f64::from_bits((1023 - 149) << 52);
    if is_negative { -size } else { size }
}

/// The call is opaque to the compiler, which so cannot move any of its arithmetic across the switches.
#[cold]
#[inline(never)]
fn switched(work: &mut dyn FnMut()) {
    if let Some(_restore) = control::switch_to_default() {
        core::hint::black_box(work)();
    }
}

#[cfg(all(
    not(miri),
    any(
        all(any(target_arch = "x86", target_arch = "x86_64"), target_feature = "sse2"),
        all(target_arch = "aarch64", target_feature = "neon")
    )
))]
mod control {
    use core::arch::asm;

    /// The bits of the control register that matter, and what they are by default.
    const MODE: (usize, usize) =
        if cfg!(target_arch = "aarch64") { (0x03c0_9f03, 0) } else { (0xffc0, 0x1f80) };

    pub(super) struct Restore(usize);

    impl Drop for Restore {
        fn drop(&mut self) {
            write(self.0);
        }
    }

    #[inline(always)]
    pub(super) fn is_default() -> bool {
        read() & MODE.0 == MODE.1
    }

    pub(super) fn switch_to_default() -> Option<Restore> {
        let own = read();
        write(own & !MODE.0 | MODE.1);
        Some(Restore(own))
    }

    #[inline(always)]
    fn read() -> usize {
        let mut register = 0;
        // SAFETY: it copies the control register, on x86 into the low bytes of `register`.
        unsafe {
            #[cfg(target_arch = "aarch64")]
            asm!("mrs {}, fpcr", inout(reg) register, options(nomem, nostack, preserves_flags));
            #[cfg(not(target_arch = "aarch64"))]
            asm!("stmxcsr [{}]", in(reg) &raw mut register, options(nostack, preserves_flags));
        }
        register
    }

    fn write(register: usize) {
        // SAFETY: the value is what the compiler assumes, or what the thread had before we changed it to that.
        unsafe {
            #[cfg(target_arch = "aarch64")]
            asm!("msr fpcr, {}", in(reg) register, options(nostack));
            #[cfg(not(target_arch = "aarch64"))]
            asm!("ldmxcsr [{}]", in(reg) &raw const register, options(nostack));
        }
    }
}

#[cfg(not(all(
    not(miri),
    any(
        all(any(target_arch = "x86", target_arch = "x86_64"), target_feature = "sse2"),
        all(target_arch = "aarch64", target_feature = "neon")
    )
)))]
mod control {
    use core::hint::black_box;

    pub(super) enum Restore {}

    /// Only rounding to nearest takes the first sum down and the second up. WebAssembly has no other mode.
    #[inline]
    pub(super) fn is_default() -> bool {
        let [one, least] = black_box([1.0, f64::from_bits(1)]);
        cfg!(target_family = "wasm")
            || (one + f64::EPSILON / 4.0 == 1.0
                && one + f64::EPSILON * 0.75 > 1.0
                && super::bits_of(least + least) == 2)
    }

    pub(super) fn switch_to_default() -> Option<Restore> {
        None
    }
}
