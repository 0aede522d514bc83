//! Each way to pass a run, against a loop over single bytes. Run it for each target and set of features.

use super::words::Word;
use super::*;
use alloc::vec::Vec;
use llk_format::lexer::encode_run_table;

/// Three sorted ranges, as generated code gives them.
fn random_ranges(rng: &mut fastrand::Rng) -> [Range; 3] {
    let top = if rng.bool() { 0x7f } else { 0xfe };
    let mut ends: [u8; 6] = core::array::from_fn(|_| if rng.u8(..8) == 0 { 0 } else { rng.u8(..=top) });
    ends.sort_unstable();
    let last = match rng.u8(..4) {
        0 => (0x80, 0xff),
        1 => (ends[4].max(1), 0xff),
        2 => (ends[4], top),
        _ => (ends[4], ends[5]),
    };
    [(ends[0], ends[0]), (ends[2], ends[3]), last]
}

#[test]
fn wide_loops_agree_with_the_byte_loop() {
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..3000 {
        let (ranges, inside) = (random_ranges(&mut rng), rng.bool());
        let stops = |byte: u8| ranges.iter().any(|&(first, last)| first <= byte && byte <= last) == inside;
        // Mostly bytes of the run, and those at the edges of the ranges.
        let edges: Vec<u8> =
            ranges.iter().flat_map(|&(a, b)| [a.wrapping_sub(1), a, b, b.wrapping_add(1)]).collect();
        let mut bytes = Vec::new();
        for _ in 0..rng.usize(..120) {
            let byte = if rng.bool() { rng.u8(..) } else { edges[rng.usize(..edges.len())] };
            bytes.extend((!stops(byte) || rng.u8(..20) == 0).then_some(byte));
        }
        let at = rng.usize(..=bytes.len());
        let expected = (at..bytes.len()).find(|&offset| stops(bytes[offset])).unwrap_or(bytes.len());
        assert_eq!(find_bytewise(&bytes, at, ranges, inside), expected);
        assert_eq!(find::<Word, Word, 3>(&bytes, at, ranges, inside), expected, "{ranges:?} in {bytes:?}");
        assert_eq!(find::<Wide, Narrow, 3>(&bytes, at, ranges, inside), expected, "{ranges:?} in {bytes:?}");
        assert_eq!(run_table(&bytes, at, &encode_run_table(|byte| !stops(byte))), expected);
    }
}

#[test]
fn a_table_of_any_set_stops_at_just_the_other_bytes() {
    let mut rng = fastrand::Rng::with_seed(2);
    for _ in 0..100 {
        let members: [bool; 256] = core::array::from_fn(|byte| byte == 7 || rng.bool());
        let table = encode_run_table(|byte| members[usize::from(byte)]);
        for byte in 0..=u8::MAX {
            let (mut bytes, place) = ([7; 40], rng.usize(..40));
            bytes[place] = byte;
            assert_eq!(run_table(&bytes, 0, &table), if members[usize::from(byte)] { 40 } else { place });
        }
    }
}
