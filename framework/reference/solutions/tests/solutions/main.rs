//! Tests of the reference back ends, most of them against the IR interpreter.

mod opt;
