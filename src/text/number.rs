//! Whole numbers as people and programs spell them, read exactly.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum NotInteger {
    NoNumber,
    Fraction,
    /// `10.000` is ten in some countries and ten thousand in others.
    Ambiguous,
    TooLarge,
}

#[inline]
pub(super) fn parse(text: &str) -> Result<i64, NotInteger> {
    text.parse().or_else(|_| parse_decimal(text))
}

/// Works on the digits, because a float would round `1.0000000000000000001` to a whole number.
#[cold]
fn parse_decimal(text: &str) -> Result<i64, NotInteger> {
    let (sign, text) = match text.strip_prefix(['-', '\u{2212}']) {
        Some(magnitude) => (-1, magnitude),
        None => (1, text.strip_prefix('+').unwrap_or(text)),
    };
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, decimals) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let exponent: i16 = exponent.parse().map_err(|_| NotInteger::NoNumber)?;
    let digits = [whole, decimals].concat();
    if digits.is_empty() || !digits.bytes().all(|b| b.is_ascii_digit()) {
        return Err(NotInteger::NoNumber);
    }
    let significant = digits.trim_end_matches('0');
    if significant.is_empty() {
        return Ok(0);
    }
    let zeros = whole.len() as i64 + i64::from(exponent) - significant.len() as i64;
    let zeros = u32::try_from(zeros).map_err(|_| NotInteger::Fraction)?;
    if mantissa == text && decimals == "000" && whole.len() <= 3 {
        return Err(NotInteger::Ambiguous);
    }
    let value = significant.parse::<i64>().ok();
    value
        .and_then(|value| value.checked_mul(10_i64.checked_pow(zeros)?))
        .map(|value| sign * value)
        .ok_or(NotInteger::TooLarge)
}
