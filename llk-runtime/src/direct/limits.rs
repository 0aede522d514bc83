//! How deep a parser may go, and how it finds out where its stack is.

/// The levels that the default stack allowance is meant for, and the bytes for each further one.
const DEFAULT_DEPTH: u32 = 256;
const STACK_PER_LEVEL: u32 = 4 << 10;

/// Half of a spawned thread's 2 MiB. Where the main thread has only 1 MiB, it leaves a quarter of that.
const DEFAULT_STACK: u32 = if cfg!(any(windows, target_family = "wasm")) { 768 << 10 } else { 1 << 20 };

#[derive(Clone, Copy)]
pub struct Limits {
    pub(super) depth: usize,
    /// In bytes.
    pub(super) stack: usize,
}

impl Limits {
    /// Either may be more than a 16-bit target can count.
    #[inline(always)]
    pub const fn new(depth: u32, stack: u32) -> Self {
        const fn fit(limit: u32) -> usize {
            if limit as usize as u32 == limit { limit as usize } else { usize::MAX }
        }
        Self { depth: fit(depth), stack: fit(stack) }
    }

    /// With the default stack allowance for that depth.
    #[inline(always)]
    pub const fn of_depth(depth: u32) -> Self {
        let more = depth.saturating_sub(DEFAULT_DEPTH).saturating_mul(STACK_PER_LEVEL);
        Self::new(depth, DEFAULT_STACK.saturating_add(more))
    }

    pub const fn depth(self) -> usize {
        self.depth
    }
}

/// The stack pointer. A local's address will not do where sanitizers run, since AddressSanitizer
/// moves locals to frames of its own, far from the stack.
#[cfg(all(any(target_arch = "x86_64", target_arch = "x86", target_arch = "aarch64"), not(miri)))]
#[allow(unsafe_code)]
#[inline(always)]
pub(super) fn stack_address() -> usize {
    let address;
    // SAFETY: each copies one register to another, and touches nothing else.
    unsafe {
        #[cfg(target_arch = "x86_64")]
        core::arch::asm!("mov {}, rsp", out(reg) address, options(nomem, nostack, preserves_flags));
        #[cfg(target_arch = "x86")]
        core::arch::asm!("mov {}, esp", out(reg) address, options(nomem, nostack, preserves_flags));
        #[cfg(target_arch = "aarch64")]
        core::arch::asm!("mov {}, sp", out(reg) address, options(nomem, nostack, preserves_flags));
    }
    address
}

/// Miri's locals lie anywhere, and its stack cannot overflow.
#[cfg(not(all(any(target_arch = "x86_64", target_arch = "x86", target_arch = "aarch64"), not(miri))))]
#[inline(always)]
pub(super) fn stack_address() -> usize {
    let marker = 0u8;
    if cfg!(miri) { 0 } else { (&raw const marker).addr() }
}
