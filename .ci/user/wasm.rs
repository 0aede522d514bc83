//! What `wasm.mjs` calls.

#[path = "../verdict.rs"]
mod verdict;

#[unsafe(no_mangle)]
extern "C" fn buffer(length: usize) -> *mut u8 {
    vec![0; length].leak().as_mut_ptr()
}

/// # Safety
///
/// The bytes are those of one `buffer`.
#[unsafe(no_mangle)]
unsafe extern "C" fn parses(start: *const u8, length: usize, is_lua: bool) -> bool {
    let text = str::from_utf8(unsafe { std::slice::from_raw_parts(start, length) });
    text.is_ok_and(|text| verdict::verdict(text, is_lua).is_ok())
}

#[unsafe(no_mangle)]
extern "C" fn refuses_deep_nesting() -> bool {
    verdict::verdict(&verdict::deep_lua(), true) == Err(llk::ErrorKind::TooDeep)
}

fn main() {}
