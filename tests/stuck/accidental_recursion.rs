//! `Display` formats `self`, and `From` calls `into`. No recursive call is visible.

use std::fmt;

use crate::prelude::*;

struct Celsius<const MENDED: bool>(i32);

#[terminating]
impl<const MENDED: bool> fmt::Display for Celsius<MENDED> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let degrees: &dyn fmt::Display = if MENDED { &self.0 } else { self };
        write!(f, "{degrees} °C")
    }
}

#[terminating]
impl<const MENDED: bool> From<i16> for Celsius<MENDED> {
    fn from(degrees: i16) -> Self {
        if MENDED {
            Celsius(degrees.into())
        } else {
            degrees.into()
        }
    }
}

#[test]
fn broken_display_is_stopped() {
    assert_stopped(NoVisibleProgress, Function("fmt"), || {
        Celsius::<BROKEN>(21).to_string()
    });
}

#[test]
fn broken_from_is_stopped() {
    assert_stopped(SizeChange, Function("from"), || Celsius::<BROKEN>::from(21));
}

#[test]
fn mended_returns() {
    assert_eq!(Celsius::<FIXED>::from(21).to_string(), "21 °C");
}
