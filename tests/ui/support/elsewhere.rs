//! A module that is not inline.
