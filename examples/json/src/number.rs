//! Decodes a number token.

use crate::Number;

/// No number with so few digits overflows a `u64`.
const MAX_SAFE_DIGITS: usize = 19;

/// A number in the first of these types that holds it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum NumberValue {
    /// An integer that is not negative.
    Unsigned(u64),
    /// A negative integer.
    Signed(i64),
    /// A number with a fraction or an exponent, `-0`, or an integer beyond 64 bits.
    Float(f64),
}

impl Number<'_> {
    /// The number's value. An integer stays exact if 64 bits hold it.
    #[inline]
    #[must_use]
    pub fn decode(self) -> NumberValue {
        let text = self.text();
        let integer = match text.strip_prefix('-') {
            None => magnitude(text).map(NumberValue::Unsigned),
            Some(digits) => magnitude(digits)
                .and_then(|magnitude| 0_i64.checked_sub_unsigned(magnitude))
                .filter(|&value| value != 0)
                .map(NumberValue::Signed),
        };
        integer.unwrap_or_else(|| NumberValue::Float(self.to_f64()))
    }

    /// The nearest `f64`: an infinity beyond their range, and NaN for a token that recovery made up.
    #[inline]
    #[must_use]
    pub fn to_f64(self) -> f64 {
        self.text().parse().unwrap_or(f64::NAN)
    }

    /// The value, if it is written as an integer and fits.
    #[inline]
    #[must_use]
    pub fn to_i64(self) -> Option<i64> {
        self.text().parse().ok()
    }

    /// The value, if it is written as an integer with no sign and fits.
    #[inline]
    #[must_use]
    pub fn to_u64(self) -> Option<u64> {
        magnitude(self.text())
    }
}

/// The value of `digits`, if they are nothing else and fit.
#[inline]
fn magnitude(digits: &str) -> Option<u64> {
    if !(1..=MAX_SAFE_DIGITS).contains(&digits.len()) {
        return digits.parse().ok();
    }
    digits.bytes().try_fold(0, |value: u64, byte| {
        let digit = byte.wrapping_sub(b'0');
        (digit < 10).then(|| value * 10 + u64::from(digit))
    })
}
