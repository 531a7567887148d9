//! Written types, and the `typ` declarations of a `where`.
//!
//! A pointer's size does not depend on its target, so the target can wait until every
//! name has its type. That is how a type comes to point to itself.

use std::collections::HashMap;

use framework_syntax::{DependencyOrder, Name, Scopes, Span};

use super::{Checker, Meaning};
use crate::ast::{self, TypeKind};
use crate::codes;
use crate::typed::{MAX_BYTES, Type, TypeId};

/// Pointers that are in the table, each with the target that it is still to get.
type Waiting<'t> = Vec<(TypeId, &'t ast::Type)>;

impl Checker<'_> {
    /// Turns a written type into an entry of the table.
    pub(super) fn check_type(&mut self, written: &ast::Type) -> TypeId {
        let mut waiting = Waiting::new();
        let ty = self.build_type(written, &mut waiting);
        self.finish_pointers(waiting);
        ty
    }

    fn build_type<'t>(&mut self, written: &'t ast::Type, waiting: &mut Waiting<'t>) -> TypeId {
        match &written.kind {
            TypeKind::Integer => Type::INTEGER,
            TypeKind::Boolean => Type::BOOLEAN,
            TypeKind::Char => Type::CHAR,
            TypeKind::String => Type::STRING,
            TypeKind::Void => Type::VOID,
            TypeKind::Named(name) => self.resolve_type(name),
            TypeKind::Pointer(target) => {
                let pointer = self.types.add(Type::Pointer(TypeId::ERROR));
                waiting.push((pointer, target));
                pointer
            }
            TypeKind::Array { length, element } => {
                // hole: The length is a constant of at least 1. `add_sized` checks the whole size.
                let (value, element) = (self.evaluate(length), self.build_type(element, waiting));
                match value {
                    Some(value @ 1..) => {
                        self.add_sized(Type::Array { length: value as u64, element }, written.span)
                    }
                    Some(value) => {
                        let message = format!("this array's length is {value}");
                        self.error(codes::ARRAY_SIZE, length.span, message, "make it at least 1");
                        TypeId::ERROR
                    }
                    None => TypeId::ERROR,
                }
                // end hole
            }
            TypeKind::Record(fields) => {
                // hole: The fields' names differ. Note their positions in `self.fields`.
                let (mut seen, mut positions) = (Scopes::default(), HashMap::new());
                for (position, field) in (0..).zip(fields) {
                    match seen.declare(&field.name, (), codes::REDECLARED) {
                        Ok(()) => _ = positions.insert(field.name.text.clone(), position),
                        Err(error) => self.diagnostics.report(error),
                    }
                }
                let types =
                    fields.iter().map(|field| self.build_type(&field.ty, waiting)).collect();
                let record = self.add_sized(Type::Record(types), written.span);
                self.fields.insert(record, positions);
                record
                // end hole
            }
        }
    }

    /// Adds an array or record, which takes at most `MAX_BYTES`.
    fn add_sized(&mut self, shape: Type, span: Span) -> TypeId {
        let ty = self.types.add(shape);
        if self.sizes.of(&self.types, ty) <= MAX_BYTES {
            return ty;
        }
        let message = format!("this type takes more than {} MiB", MAX_BYTES >> 20);
        self.error(codes::ARRAY_SIZE, span, message, "make it smaller");
        TypeId::ERROR
    }

    fn finish_pointers(&mut self, mut waiting: Waiting<'_>) {
        while let Some((pointer, target)) = waiting.pop() {
            let target = self.build_type(target, &mut waiting);
            self.types.replace(pointer, Type::Pointer(target));
        }
    }

    /// A name in a type is that of a type.
    fn resolve_type(&mut self, name: &Name) -> TypeId {
        // hole: Find the named type.
        match self.resolve(name) {
            Some(Meaning::Type(named)) => return self.named_types[named],
            Some(other) => self.misused(codes::NOT_A_TYPE, name, other, "type"),
            None => {}
        }
        TypeId::ERROR
        // end hole
    }

    /// Works out the `typ`s of one `where`, which are in scope already and have the
    /// last entries of `named_types`. A cycle among them passes through a pointer.
    pub(super) fn define_types(&mut self, definitions: &[&ast::Declaration]) {
        if definitions.is_empty() {
            return;
        }
        // hole: Build each type after those that it contains. `DependencyOrder` finds that order, and the cycles.
        let first = self.named_types.len() - definitions.len();
        let contained: Vec<_> =
            definitions.iter().map(|definition| self.contained(&definition.ty, first)).collect();
        let DependencyOrder { order, cyclic } = DependencyOrder::new(&contained);
        for &index in &cyclic {
            let name = &definitions[index].name;
            let message = format!("the type `{}` contains itself", name.text);
            self.error(codes::CYCLIC_TYPE, name.span, message, "refer to it with `ptr`");
        }
        let mut waiting = Waiting::new();
        for index in order {
            let ty = self.build_type(&definitions[index].ty, &mut waiting);
            self.types.name(ty, &definitions[index].name.text);
            self.named_types[first + index] = ty;
        }
        self.finish_pointers(waiting);
        // end hole
    }

    // solution
    /// The named types from `first` on that `written` mentions outside pointers, counted from there.
    fn contained(&self, written: &ast::Type, first: usize) -> Vec<usize> {
        let (mut found, mut pending) = (Vec::new(), vec![written]);
        while let Some(written) = pending.pop() {
            match &written.kind {
                TypeKind::Array { element, .. } => pending.push(element),
                TypeKind::Record(fields) => pending.extend(fields.iter().map(|field| &field.ty)),
                TypeKind::Named(name) => {
                    if let Some(Meaning::Type(named)) = self.scopes.lookup(&name.text) {
                        found.extend(named.checked_sub(first));
                    }
                }
                _ => {}
            }
        }
        found
    }
    // end solution
}
