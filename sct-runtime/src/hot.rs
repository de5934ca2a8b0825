//! Stand-ins for std's hashing and `Vec`, for code that must be fast without optimisation.

/// Spreads the bits of an address or a small number over a word, for use as a hash.
#[inline(always)]
pub(crate) fn scramble(word: u64) -> u64 {
    let product = word.wrapping_mul(0x9e37_79b9_7f4a_7c15);
    product ^ product >> 32
}

/// Doubles a buffer. Hot code keeps boxed slices because, unoptimised, indexing one is a few
/// instructions where indexing a `Vec` is three calls.
#[cold]
pub(crate) fn double<T: Clone>(buffer: &mut Box<[T]>, filler: T) {
    let mut grown = std::mem::take(buffer).into_vec();
    grown.resize(grown.len() * 2, filler);
    *buffer = grown.into();
}
