//! The monitor: the way from annotated code to the size-change table, and on to a panic.

mod call;
mod collect;
mod deferred;
mod future;
mod iterator;
mod loops;
mod table;

pub use self::call::{address, enter, fresh_closure, mark, Guard, MarkOnDrop};
pub use self::collect::{Collected, Source};
pub use self::deferred::{enter_deferred, DeferredGuard};
pub(crate) use self::future::Parked;
pub use self::future::{carry, Carried, Output};
pub use self::iterator::{IteratorExt, Terminating};
pub use self::loops::Watch;
pub(crate) use self::table::{Resume, Table};
