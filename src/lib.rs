//! Termination as a contract.

pub use sct_macros::{monitored, terminating, Measure};
pub use sct_runtime::{catch, IteratorExt, Kind, Measure, Site, Violation};

/// Puts a termination contract on a closure.
#[macro_export]
macro_rules! closure {
    ($($closure:tt)*) => {
        $crate::__private::contract_closure!($crate, $($closure)*)
    };
}

/// What generated code names. It is not part of the API, and may change in any release.
#[doc(hidden)]
pub mod __private {
    pub use sct_macros::{contract_closure, inherited, watched};
    pub use sct_runtime::generated::*;
}
