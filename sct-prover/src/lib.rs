//! Static size-change termination proofs over syn trees.
