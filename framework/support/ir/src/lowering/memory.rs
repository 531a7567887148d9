//! Checked indexing, and objects and arrays on the heap.
//!
//! A heap array is a pointer to its length, an `i32`, with the elements from byte 8 on.

use framework_runtime::limits::HEAP_BYTES;

use crate::{BinaryOp, Condition, FaultKind, FunctionBuilder, Operand, Routine, Type};

const ARRAY_HEADER_BYTES: u32 = 8;

impl FunctionBuilder<'_> {
    /// Stops the program unless `0 <= index < length`.
    pub fn check_index(&mut self, index: Operand, length: Operand) {
        self.check(Condition::Below, index, length, FaultKind::IndexOutOfRange);
    }

    /// Stops the program if `pointer` is null.
    pub fn check_not_null(&mut self, pointer: Operand) {
        self.check(Condition::NotEqual, pointer, Operand::NULL, FaultKind::NullReference);
    }

    /// A new heap object of so many zero `bytes`, an `i32`. Stops the program if the heap is full.
    pub fn new_object(&mut self, bytes: Operand) -> Operand {
        let object = self.call_routine(Routine::Allocate, &[bytes]).unwrap_or(Operand::NULL);
        self.check(Condition::NotEqual, object, Operand::NULL, FaultKind::HeapExhausted);
        object
    }

    /// A new heap array of `length` zeroed elements. Stops the program if the
    /// length, an `i32`, is negative or the heap is full.
    pub fn new_array(&mut self, element: Type, length: Operand) -> Operand {
        self.check(Condition::GreaterOrEqual, length, Operand::i32(0), FaultKind::NegativeSize);
        // Tested before multiplying, which could wrap round to a small size.
        let longest = Operand::i32((HEAP_BYTES / element.size()) as i32);
        self.check(Condition::LessOrEqual, length, longest, FaultKind::HeapExhausted);
        let contents = self.binary(BinaryOp::Mul, length, Operand::i32(element.size() as i32));
        let bytes = self.binary(BinaryOp::Add, contents, Operand::i32(ARRAY_HEADER_BYTES as i32));
        let array = self.new_object(bytes);
        self.store(array, 0, length);
        array
    }

    /// The length of a heap array. Stops the program if the array is null.
    pub fn array_length(&mut self, array: Operand) -> Operand {
        self.check_not_null(array);
        self.load(Type::I32, array, 0)
    }

    /// The address and offset of a heap array's element, for a load or a store.
    /// Stops the program if the array is null or has no such element.
    pub fn array_element(
        &mut self,
        element: Type,
        array: Operand,
        index: Operand,
    ) -> (Operand, i32) {
        let length = self.array_length(array);
        self.check_index(index, length);
        self.unchecked_array_element(element, array, index)
    }

    /// The same, for an element that is known to exist.
    pub fn unchecked_array_element(
        &mut self,
        element: Type,
        array: Operand,
        index: Operand,
    ) -> (Operand, i32) {
        (self.element(array, index, element.size()), ARRAY_HEADER_BYTES as i32)
    }
}
