//! `print`.

use framework_ir::{Condition, Operand, Routine, Type};

use super::{Kinds, Lowering, Strings, Value};

impl Lowering<'_> {
    /// Writes a value and a line feed.
    pub(super) fn print(&mut self, value: Value) {
        // hole: Print a value of any kind. `call_helper` keeps the long code in one place.
        if value.kinds.needs_tag() {
            let fields = self.fields(value);
            self.call_helper("print_value", fields, None, Self::write_print_value);
        } else {
            self.print_known(value);
        }
        self.builder.call_routine(Routine::PrintChar, &[Operand::i8(b'\n')]);
        // end hole
    }

    // solution
    /// Writes a value whose one kind is known.
    fn print_known(&mut self, value: Value) {
        let [_, integer, float] = self.fields(value);
        match value.kinds {
            Kinds::INTEGER => self.builder.call_routine(Routine::PrintI64, &[integer]),
            Kinds::FLOAT => self.builder.call_routine(Routine::PrintF64, &[float]),
            Kinds::STRING => {
                self.call_helper("print_text", [integer], None, Self::write_print_text)
            }
            Kinds::BOOLEAN => {
                self.call_helper("print_boolean", [integer], None, Self::write_print_boolean)
            }
            _ => self.call_helper("print_nil", [], None, |this, []| this.print_word("nil")),
        };
    }

    fn write_print_value(&mut self, [tag, integer, float]: [Operand; 3]) {
        for kind in [Kinds::INTEGER, Kinds::FLOAT, Kinds::STRING, Kinds::BOOLEAN, Kinds::NIL] {
            let has_kind = self.builder.compare(Condition::Equal, tag, kind.tag());
            self.when(has_kind, |this| {
                this.print_known(Value { integer, float, ..Value::of(kind) });
                this.builder.ret(None);
            });
        }
    }

    fn write_print_boolean(&mut self, [integer]: [Operand; 1]) {
        let truth = self.builder.convert(Type::I8, integer);
        self.when(truth, |this| {
            this.print_word("true");
            this.builder.ret(None);
        });
        self.print_word("false");
    }

    fn print_word(&mut self, word: &str) {
        let address = self.module.add_string(word.as_bytes());
        self.builder.call_routine(Routine::PrintString, &[address]);
    }

    /// Byte by byte, since the library would stop at a zero.
    fn write_print_text(&mut self, [offset]: [Operand; 1]) {
        let text = self.module.add_string(&self.strings.text);
        let (cursor, repeat) = (self.builder.register(Type::Ptr), self.builder.block());
        let start = self.builder.element(text, offset, 1);
        self.builder.assign(cursor, start);
        self.builder.jump(repeat);
        self.builder.switch_to(repeat);
        let byte = self.builder.load(Type::I8, cursor.into(), 0);
        let goes_on = self.builder.compare(Condition::NotEqual, byte, Operand::i8(Strings::END));
        self.when(goes_on, |this| {
            this.builder.call_routine(Routine::PrintChar, &[byte]);
            let next = this.builder.element(cursor.into(), Operand::i64(1), 1);
            this.builder.assign(cursor, next);
            this.builder.jump(repeat);
        });
    }
    // end solution
}
