//! Termination as a contract.
