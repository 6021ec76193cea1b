//! The inner loop of the scalar kernel for x86-64 processors with `mulx`, `adcx` and `adox`.
//!
//! These keep two carry chains in two flags, which the compiler cannot do.

use core::arch::asm;

/// Proof that the processor has the instructions.
#[derive(Clone, Copy, Debug)]
pub struct Adx(());

impl Adx {
    #[inline]
    pub fn detect() -> Option<Self> {
        processor_has!("adx", "bmi2").then_some(Self(()))
    }

    /// The twin of `scalar::add_rows`, for strips of up to six limbs.
    #[inline(always)]
    pub fn add_rows<const N: usize, const ADD: bool>(
        self,
        top: [u64; N],
        out: &mut [u64],
        rows: &[u64],
        strip: &[u64; N],
    ) -> [u64; N] {
        let len = out.len().min(rows.len());
        if len == 0 {
            return top;
        }
        let mut sum = [0; 6];
        sum[..N].copy_from_slice(&top);
        // Limb `i` of the strip: its product's low half joins register `i`, which moves down by one.
        #[rustfmt::skip]
        macro_rules! limb {
            ($i:literal, $below:literal, $register:literal) => { concat!(
                ".if {n} > ", $i, "\n",
                "adox ", $below, ", ", $register, "\n",
                "mulx ", $register, ", rax, [{strip} + 8 * ", $i, "]\n",
                "adcx ", $below, ", rax\n",
                ".elseif {n} == ", $i, "\n",
                "mov eax, 0\n",
                "adox ", $below, ", rax\n",
                "adcx ", $below, ", rax\n",
                ".endif"
            ) };
        }
        // SAFETY: `self` exists only if the processor has the instructions. `index` runs from `-len` to -1
        // from the ends of `len` limbs of `rows` and `out`, and only `N` limbs of `strip` are read.
        unsafe {
            asm!(
                ".p2align 4",
                "2:",
                "mov rdx, [{rows} + 8 * {index}]",
                "xor eax, eax",
                "mov {low}, r8",
                ".if {add}",
                "adox {low}, [{out} + 8 * {index}]",
                ".endif",
                "mulx r8, rax, [{strip}]",
                "adcx {low}, rax",
                "mov [{out} + 8 * {index}], {low}",
                limb!(1, "r8", "r9"),
                limb!(2, "r9", "r10"),
                limb!(3, "r10", "r11"),
                limb!(4, "r11", "r12"),
                limb!(5, "r12", "r13"),
                limb!(6, "r13", "rax"),
                "inc {index}",
                "jnz 2b",
                n = const { assert!(N <= 6); N },
                add = const ADD as u8,
                rows = in(reg) rows[..len].as_ptr_range().end,
                out = in(reg) out[..len].as_mut_ptr_range().end,
                strip = in(reg) strip.as_ptr(),
                index = inout(reg) len.wrapping_neg() => _,
                low = out(reg) _,
                out("rax") _,
                out("rdx") _,
                inout("r8") sum[0],
                inout("r9") sum[1],
                inout("r10") sum[2],
                inout("r11") sum[3],
                inout("r12") sum[4],
                inout("r13") sum[5],
                options(nostack),
            );
        }
        core::array::from_fn(|i| sum[i])
    }
}
