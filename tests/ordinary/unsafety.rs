//! Unsafe code, and places that must not be read or borrowed just anywhere.

#![allow(unsafe_code)]

use crate::twins::note;

twins! {
    #![terminating::terminating]

    mod unsafe_and_foreign_functions {
        /// # Safety
        /// `text` points into a string that ends with a zero.
        unsafe fn length(text: *const u8) -> usize {
            if *text == 0 {
                0
            } else {
                1 + length(text.add(1))
            }
        }
        extern "C" fn triangle(n: u32) -> u32 {
            if n > 0 {
                n + triangle(n - 1)
            } else {
                0
            }
        }
        pub(super) fn run() {
            let callback: extern "C" fn(u32) -> u32 = triangle;
            // SAFETY: the literal ends with a zero.
            note((unsafe { length(c"abc".as_ptr().cast()) }, callback(100)));
        }
    }

    mod raw_pointers {
        fn sum(values: &[u32], limit: Option<&u32>) -> u32 {
            let std::ops::Range {
                start: mut next,
                end,
            } = values.as_ptr_range();
            let limit = limit.map_or(std::ptr::null(), std::ptr::from_ref);
            let mut sum = 0;
            // SAFETY: `next` is in bounds, and `limit` is read only if it is not null.
            unsafe {
                while next < end {
                    if !limit.is_null() && sum > *limit {
                        break;
                    }
                    sum += *next;
                    next = next.add(1);
                }
            }
            sum
        }
        pub(super) fn run() {
            note((sum(&[1, 2, 3], None), sum(&[1, 2, 3], Some(&0))));
        }
    }

    /// A reference to a packed field is an error, though the field can be compared.
    mod packed_fields {
        #[derive(Clone, Copy)]
        #[repr(C, packed)]
        struct Header {
            tag: u8,
            pos: u32,
            end: u32,
        }
        impl Header {
            fn skip(&mut self) {
                while self.pos < self.end {
                    self.pos += 1;
                }
            }
            fn left(self) -> u32 {
                if self.pos == self.end {
                    0
                } else {
                    1 + Header {
                        pos: self.pos + 1,
                        ..self
                    }
                    .left()
                }
            }
        }
        fn unpack(Header { tag, pos, .. }: Header) -> bool {
            u32::from(tag) < pos
        }
        fn lookup(header: &Header, table: &[u8]) -> Option<u8> {
            table.get(header.pos as usize).copied()
        }
        pub(super) fn run() {
            let mut header = Header {
                tag: 1,
                pos: 0,
                end: 100,
            };
            note((header.left(), unpack(header), lookup(&header, &[9])));
            header.skip();
            while header.end > 90 {
                header.end -= 3;
            }
            note((header.pos, header.end));
        }
    }

    mod packed_fields_behind_other_fields {
        #[repr(C, packed)]
        struct Entry {
            tag: u8,
            index: usize,
            span: (u64, u64),
        }
        struct Reader {
            entry: Entry,
            bytes: Vec<u8>,
        }
        impl Reader {
            fn read(&mut self) -> u8 {
                while self.entry.span.0 < self.entry.span.1 {
                    self.entry.span.0 += 1;
                }
                if self.entry.index >= self.bytes.len() {
                    return self.entry.tag;
                }
                self.entry.index += 1;
                self.bytes[self.entry.index - 1].max(self.read())
            }
        }
        pub(super) fn run() {
            note(
                Reader {
                    entry: Entry {
                        tag: 1,
                        index: 0,
                        span: (0, 3),
                    },
                    bytes: vec![2; 100],
                }
                .read(),
            );
        }
    }

    /// Writing to a field of a union is safe. Reading from one is not.
    mod unions {
        union Word {
            signed: i32,
            unsigned: u32,
        }
        fn is_small(word: &Word) -> bool {
            // SAFETY: every bit pattern is an `i32`.
            unsafe { word.signed < 10 }
        }
        fn count(mut word: Word, limit: u32) -> u32 {
            let mut i = 0;
            while i < limit {
                word.unsigned = i;
                i += 1;
            }
            // SAFETY: every bit pattern is a `u32`.
            while unsafe { word.unsigned > 2 } {
                word.unsigned = 2;
            }
            // SAFETY: as above.
            unsafe { word.unsigned }
        }
        /// # Safety
        /// None is needed. The qualifier makes the body an unsafe context without a block.
        unsafe fn halve(mut word: Word) -> u32 {
            while word.unsigned > 1 {
                word.unsigned /= 2;
            }
            word.unsigned
        }
        pub(super) fn run() {
            note((
                is_small(&Word { unsigned: 3 }),
                count(Word { signed: 0 }, 5),
            ));
            // SAFETY: see `halve`.
            note(unsafe { halve(Word { unsigned: 9 }) });
        }
    }

    mod mutable_statics {
        static mut LEVEL: u32 = 0;
        /// # Safety
        /// No other thread uses `LEVEL`.
        unsafe fn fill(limit: u32) -> u32 {
            while LEVEL < limit {
                LEVEL += 1;
            }
            LEVEL
        }
        fn drain(floor: u32) -> u32 {
            let mut steps = 0;
            loop {
                // SAFETY: only this case uses `LEVEL`, on one thread.
                unsafe {
                    if LEVEL <= floor {
                        return steps;
                    }
                    LEVEL -= 1;
                }
                steps += 1;
            }
        }
        pub(super) fn run() {
            // SAFETY: as in `drain`.
            note((unsafe { fill(5) }, drain(2)));
        }
    }

    mod unsafe_traits {
        /// # Safety
        /// Zero is a valid value.
        unsafe trait Zeroed: Sized {
            fn zeroed() -> Self {
                // SAFETY: the trait's promise.
                unsafe { std::mem::zeroed() }
            }
        }
        // SAFETY: zero is a `u32`.
        unsafe impl Zeroed for u32 {}
        pub(super) fn run() {
            note(u32::zeroed());
        }
    }
}
