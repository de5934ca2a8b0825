//! `.collect()` in annotated code, which is watched only if it is `Iterator`'s.
//!
//! Generated code cannot see types, so it asks by method lookup, in a closure that never runs:
//!
//! ```text
//! source.__watched(&CODE, |it| Collected::new(it.collect()).__route()).collect()
//! ```

use std::cell::Cell;
use std::marker::PhantomData;
use std::ops::Deref;

use super::iterator::Terminating;
use crate::site::Code;

/// The receiver. It derefs to a stand-in that leaves alone whatever is not an iterator.
pub struct Source<T>(OtherSource<T>);

/// A receiver that is not an iterator, such as a stream.
pub struct OtherSource<T>(Cell<Option<T>>);

impl<T> Source<T> {
    /// Holds the receiver.
    pub fn new(receiver: T) -> Self {
        Self(OtherSource(Cell::new(Some(receiver))))
    }
}

impl<I: Iterator> Source<I> {
    /// The iterator, watched unless it has a `collect` of its own.
    pub fn __watched<R: Route>(&self, code: &'static Code, _: fn(I) -> R) -> R::Receiver<I> {
        R::receiver(self.take(), code)
    }
}

impl<T> OtherSource<T> {
    /// The receiver as it was.
    pub fn __watched<R>(&self, _: &'static Code, _: fn(Anything) -> R) -> T {
        self.take()
    }

    fn take(&self) -> T {
        self.0.take().expect("a source is taken once")
    }
}

impl<T> Deref for Source<T> {
    type Target = OtherSource<T>;

    fn deref(&self) -> &OtherSource<T> {
        &self.0
    }
}

/// What `Iterator::collect` is inferred to return when nothing else constrains it.
pub struct Anything;

impl Anything {
    /// Lets the closure compile for a receiver that is not an iterator.
    pub fn collect(self) {}
}

impl<T> FromIterator<T> for Anything {
    fn from_iter<I: IntoIterator<Item = T>>(_: I) -> Self {
        Self
    }
}

/// The result of a `collect`. An inherent one has a type of its own, and so derefs.
pub struct Collected<T>(PhantomData<T>);

impl<T> Collected<T> {
    /// Takes the type of the result.
    pub fn new(_: T) -> Self {
        Self(PhantomData)
    }
}

impl Collected<Anything> {
    /// The method is `Iterator`'s.
    pub fn __route(&self) -> Anything {
        Anything
    }
}

impl<T> Deref for Collected<T> {
    type Target = Inherent;

    fn deref(&self) -> &Inherent {
        &Inherent
    }
}

/// The route of a type with its own `collect`.
pub struct Inherent;

impl Inherent {
    /// The method is the type's own.
    pub fn __route(&self) -> Self {
        Self
    }
}

/// What `.collect()` is to be called on.
pub trait Route {
    /// The iterator, wrapped or not.
    type Receiver<I>;

    /// Wraps the iterator, or does not.
    fn receiver<I>(iterator: I, code: &'static Code) -> Self::Receiver<I>;
}

impl Route for Anything {
    type Receiver<I> = Terminating<I>;

    fn receiver<I>(iterator: I, code: &'static Code) -> Terminating<I> {
        Terminating::annotated(iterator, code)
    }
}

impl Route for Inherent {
    type Receiver<I> = I;

    fn receiver<I>(iterator: I, _: &'static Code) -> I {
        iterator
    }
}
