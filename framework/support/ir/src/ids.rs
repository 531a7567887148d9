//! The indices by which the parts of a module refer to each other.

use framework_syntax::index_type;

index_type!(
    /// An entry of [`Module::functions`](crate::Module::functions).
    FunctionId
);
index_type!(
    /// An entry of [`Module::globals`](crate::Module::globals).
    GlobalId
);
index_type!(
    /// An entry of [`Module::externals`](crate::Module::externals).
    ExternalId
);
index_type!(
    /// An entry of [`Function::blocks`](crate::Function::blocks).
    BlockId
);
index_type!(
    /// An entry of [`Function::slots`](crate::Function::slots).
    SlotId
);

impl FunctionId {
    /// The function that a run starts with. It has no parameters and no result.
    pub const MAIN: FunctionId = FunctionId(0);
}

impl BlockId {
    /// The block that a call starts in. Nothing jumps to it.
    pub const ENTRY: BlockId = BlockId(0);
}
