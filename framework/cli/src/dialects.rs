//! The one list of dialects.

use framework_pipeline::Language;

/// The languages that the `framework` command knows.
#[rustfmt::skip]
pub const DIALECTS: &[&dyn Language] = &[
    &dialect_bern::Bern,
    &dialect_fegaras::Fegaras,
    &dialect_lpl::Lpl,
    &dialect_prev::Prev,
    &dialect_snupl::Snupl,
];
