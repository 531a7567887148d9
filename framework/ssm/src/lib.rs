//! The stack machine: its assembler and virtual machine.
