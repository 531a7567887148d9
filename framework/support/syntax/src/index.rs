//! Typed indices, so that a block's number cannot be used as a variable's.

/// Declares a `u32` newtype that indexes a table.
///
/// ```
/// framework_syntax::index_type!(
///     /// A variable of the program.
///     VariableId
/// );
/// assert_eq!(VariableId::new(3).index(), 3);
/// ```
#[macro_export]
macro_rules! index_type {
    ($(#[$attribute:meta])* $name:ident) => {
        $(#[$attribute])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub u32);

        impl $name {
            /// The entry at `index` of its table.
            #[inline]
            pub fn new(index: usize) -> Self {
                Self(index as u32)
            }

            /// Where the entry stands in its table.
            #[inline]
            pub fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}
