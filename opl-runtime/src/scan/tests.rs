//! Every scan against a byte-by-byte twin, at every alignment and at the input's end.

use alloc::vec::Vec;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::{ByteSet, MAX_RANGES, Scans, native, portable};

fn bounds() -> impl Strategy<Value = u8> {
    prop_oneof![
        any::<u8>(),
        proptest::sample::select(&[0, 1, 0x7E, 0x7F, 0x80, 0x81, 0xFE, 0xFF][..])
    ]
}

proptest! {
    #![proptest_config(Config { cases: 300, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn every_scan_stops_where_the_twin_does(
        pairs in vec((bounds(), bounds(), any::<bool>()), 0..=MAX_RANGES),
        is_complement: bool,
        picks in vec(any::<u8>(), 0..200),
        strays in vec((0..200_usize, bounds()), 0..4),
    ) {
        let ranges: Vec<_> = pairs.iter().map(|&(a, b, is_single)| if is_single { (a, a) } else { (a.min(b), a.max(b)) }).collect();
        let is_in = |byte: u8| ranges.iter().any(|&(low, high)| low <= byte && byte <= high) != is_complement;
        let members: Vec<_> = (0..=u8::MAX).filter(|&byte| is_in(byte)).collect();
        let mut text: Vec<_> = picks.iter().map(|&pick| *members.get(usize::from(pick) % members.len().max(1)).unwrap_or(&pick)).collect();
        for (index, byte) in strays.into_iter().filter(|&(index, _)| index < picks.len()) {
            text[index] = byte;
        }
        let set = ByteSet { ranges: &ranges, is_complement };
        for at in 0..=text.len() {
            let end = at + text[at..].iter().take_while(|&&byte| is_in(byte)).count();
            let stop = text.get(end).map(|&byte| (end, byte));
            prop_assert_eq!(portable::scan_long(&text, at, set), end);
            prop_assert_eq!(native::scan_long(&text, at, set), end);
            prop_assert_eq!(portable::Baseline.scan(&text, at, &ranges, is_complement), stop);
            prop_assert_eq!(native::Baseline.scan(&text, at, &ranges, is_complement), stop);
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
            if let Some(avx2) = native::Avx2::detect() {
                prop_assert_eq!(avx2.scan(&text, at, &ranges, is_complement), stop);
            }
        }
    }
}
