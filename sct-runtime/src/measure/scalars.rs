//! `Measure` for the std types that hold nothing else.

use std::ffi::{CStr, CString, OsStr, OsString};
use std::marker::PhantomData;
use std::num::{NonZero, Saturating, Wrapping};
use std::ops::{Range, RangeInclusive};
use std::path::{Path, PathBuf};
use std::time::Duration;

use super::{Deep, Measure, Reading, Shape, Walk};

/// A point on a line: it has a sign, and a distance from other points.
pub trait Scalar: Copy {
    /// The magnitude and the sign.
    fn reading(self) -> Reading;
}

macro_rules! flat {
    ($([$($generics:tt)*] $ty:ty),* $(,)?) => {$(
        impl<$($generics)*> Deep for $ty {
            const SHAPE: Shape = Shape::Flat;

            fn visit<'a>(&'a self, walk: &mut Walk<'a>) {
                self.__visit(walk);
            }
        }
    )*};
}

macro_rules! scalar {
    ($($ty:ty),* => |$value:ident| $reading:expr) => {$(
        impl Scalar for $ty {
            #[inline]
            fn reading(self) -> Reading {
                let $value = self;
                $reading
            }
        }

        impl Measure for $ty {
            fn size(&self) -> u128 {
                self.reading().size.unwrap_or(0)
            }

            fn __visit<'a>(&'a self, walk: &mut Walk<'a>) {
                walk.add_signed(self.size(), self.reading().negative);
            }
        }

        flat!([] $ty);
    )*};
}

macro_rules! integers {
    ($($int:ty),* => |$value:ident| $reading:expr) => {$(
        scalar!($int => |$value| $reading);
        scalar!(NonZero<$int> => |n| n.get().reading());
        scalar!(Wrapping<$int>, Saturating<$int> => |n| n.0.reading());
    )*};
}

integers!(u8, u16, u32, u64, u128, usize => |n| Reading::scalar(n as u128, false));
integers!(i8, i16, i32, i64, i128, isize => |n| Reading::scalar((n as i128).unsigned_abs(), n < 0));
scalar!(bool, char => |value| Reading::scalar(value as u128, false));
scalar!(Duration => |duration| Reading::scalar(duration.as_nanos(), false));

macro_rules! sized_by {
    ($([$($generics:tt)*] $ty:ty => |$value:pat_param| $size:expr;)*) => {$(
        impl<$($generics)*> Measure for $ty {
            fn size(&self) -> u128 {
                let $value = self;
                $size
            }
        }

        flat!([$($generics)*] $ty);
    )*};
}

sized_by! {
    [] () => |()| 0;
    [T: ?Sized] PhantomData<T> => |_| 0;
    [] str => |text| text.len() as u128;
    [] String => |text| text.len() as u128;
    [] OsStr => |text| text.len() as u128;
    [] OsString => |text| text.len() as u128;
    [] CStr => |text| text.count_bytes() as u128;
    [] CString => |text| text.count_bytes() as u128;
    [] Path => |path| path.as_os_str().size();
    [] PathBuf => |path| path.as_os_str().size();
    [T: Scalar] Range<T> => |range| excess(range.end, range.start);
    [T: Scalar + PartialOrd] RangeInclusive<T> => |range| match range.is_empty() {
        true => 0,
        false => excess(*range.end(), *range.start()).saturating_add(1),
    };
}

/// `high - low`, or zero if that is negative. It is exact over the whole range of every scalar.
fn excess(high: impl Scalar, low: impl Scalar) -> u128 {
    let (high, low) = (high.reading(), low.reading());
    let (above, below) = (high.size.unwrap_or(0), low.size.unwrap_or(0));
    match (high.negative, low.negative) {
        (false, false) => above.saturating_sub(below),
        (false, true) => above.saturating_add(below),
        (true, false) => 0,
        (true, true) => below.saturating_sub(above),
    }
}
