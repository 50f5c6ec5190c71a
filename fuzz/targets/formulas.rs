//! Any bytes as a problem in the native syntax, InToHyLo or LWB: no panic, no hang, and memory in
//! proportion to the text.
#![no_main]

use shoq_format::Syntax;

/// Enough for the window and the buffers of gzip.
const ALLOWANCE: usize = 8 << 20;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for syntax in [None, Some(Syntax::Native), Some(Syntax::InToHyLo), Some(Syntax::Lwb)] {
        shoq_fuzz::read_as(bytes, syntax, ALLOWANCE);
    }
});
