//! Written types, and the `type` definitions of a block.

use std::collections::HashSet;
use std::mem::take;

use framework_syntax::{DependencyOrder, Diagnostic, Name, Scopes};

use super::{Checker, Meaning, NamedType};
use crate::ast::{self, TypeKind};
use crate::codes;
use crate::typed::{Type, TypeId};

impl Checker<'_> {
    /// The type of a variable, parameter or result. That uses the named types in it.
    pub(super) fn check_type(&mut self, written: &ast::Type) -> TypeId {
        self.build_type(written, None)
    }

    /// Turns a written type into an entry of the table. It may be `within` a named type's definition.
    fn build_type(&mut self, written: &ast::Type, within: Option<usize>) -> TypeId {
        match &written.kind {
            TypeKind::Integer => Type::INTEGER,
            TypeKind::Float => Type::FLOAT,
            TypeKind::String => Type::STRING,
            TypeKind::Boolean => Type::BOOLEAN,
            TypeKind::Null => Type::NULL,
            TypeKind::Named(name) => self.resolve_type(name, within),
            TypeKind::Array(_) | TypeKind::Record(_) | TypeKind::Tuple(_) => {
                let ty = self.types.add(Type::Error);
                self.fill_type(ty, written, within);
                ty
            }
        }
    }

    /// Makes the entry `ty` the array, record or tuple that is `written`.
    fn fill_type(&mut self, ty: TypeId, written: &ast::Type, within: Option<usize>) {
        // hole: Build the parts, and replace the entry. `fill_record` does that for a record.
        match &written.kind {
            TypeKind::Array(element) => {
                let element = self.build_type(element, within);
                self.types.replace(ty, Type::Array(element));
            }
            TypeKind::Tuple(parts) => {
                let parts = parts.iter().map(|part| self.build_type(part, within)).collect();
                self.types.replace(ty, Type::Tuple(parts));
            }
            TypeKind::Record(fields) => {
                let types = fields.iter().map(|field| self.build_type(&field.ty, within)).collect();
                self.fill_record(ty, fields.iter().map(|field| &field.name), types);
            }
            _ => unreachable!("no other type has an entry of its own"),
        }
        // end hole
    }

    /// Makes the entry `ty` a record. Its fields' names must differ.
    pub(super) fn fill_record<'n>(
        &mut self,
        ty: TypeId,
        names: impl Iterator<Item = &'n Name>,
        fields: Vec<TypeId>,
    ) {
        let (mut seen, mut texts) = (Scopes::default(), Vec::new());
        for (position, name) in (0..).zip(names) {
            self.check_length(&name.text, "name", name.span);
            match seen.declare(name, (), codes::REDECLARED) {
                Ok(()) => _ = self.fields.insert((ty, name.text.clone()), position),
                Err(error) => self.diagnostics.report(error),
            }
            texts.push(name.text.clone());
        }
        self.types.replace(ty, Type::Record { names: texts, fields });
    }

    /// A name in a type is that of a type. Inside a definition, an undefined one is only noted.
    fn resolve_type(&mut self, name: &Name, within: Option<usize>) -> TypeId {
        // hole: Find the named type. Outside a definition this uses it, and all that it mentions.
        if let Some(within) = within
            && self.scopes.lookup(&name.text).is_none()
        {
            self.named_types[within].undefined.push(name.clone());
            return TypeId::ERROR;
        }
        let Some(meaning) = self.resolve(name) else { return TypeId::ERROR };
        let Meaning::Type(named) = meaning else {
            self.misused(codes::NOT_A_TYPE, name, meaning, "type");
            return TypeId::ERROR;
        };
        match within {
            Some(within) => self.named_types[within].mentions.push(named),
            None => self.use_named_type(named),
        }
        self.named_types[named].ty
        // end hole
    }

    // solution
    /// Reports the undefined names that a type leads to. Taking the lists visits each type once.
    fn use_named_type(&mut self, named: usize) {
        let mut pending = vec![named];
        while let Some(named) = pending.pop() {
            let NamedType { mentions, undefined, .. } = &mut self.named_types[named];
            pending.append(mentions);
            for name in take(undefined) {
                self.diagnostics.report(self.undeclared_name(&name));
            }
        }
    }
    // end solution

    /// Adds an entry to `named_types` for each of a block's definitions, in order. They see
    /// each other, before and after, and a cycle passes through an array, record or tuple.
    pub(super) fn define_types(&mut self, definitions: &[&ast::Declaration]) {
        if definitions.is_empty() {
            return;
        }
        // hole: Work out the definitions in a scope of their own. `DependencyOrder` can
        // hole: order those that are only another name, and finds their cycles.
        let first = self.named_types.len();
        let (mut seen, mut constructed) = (HashSet::new(), Vec::new());
        self.scopes.enter();
        for (named, ast::Declaration { name, ty: written }) in (first..).zip(definitions) {
            // A name that is defined twice is reported when the block's own scope gets it.
            if seen.insert(&name.text) {
                self.scopes.predefine(&name.text, Meaning::Type(named));
            }
            let mut ty = TypeId::ERROR;
            if let TypeKind::Array(_) | TypeKind::Record(_) | TypeKind::Tuple(_) = written.kind {
                ty = self.types.add(Type::Error);
                self.types.name(ty, &name.text);
                constructed.push((named, written));
            }
            self.named_types.push(NamedType { ty, mentions: Vec::new(), undefined: Vec::new() });
        }

        let aliased = |definition: &&ast::Declaration| match &definition.ty.kind {
            TypeKind::Named(name) => match self.scopes.lookup(&name.text) {
                Some(&Meaning::Type(named)) if named >= first => vec![named - first],
                _ => vec![],
            },
            _ => vec![],
        };
        let aliases = DependencyOrder::new(&definitions.iter().map(aliased).collect::<Vec<_>>());
        for name in aliases.cyclic.iter().map(|&index| &definitions[index].name) {
            let message = format!("the type `{}` is defined as itself", name.text);
            let hint = "a type can mention itself only inside an array, record or tuple";
            self.error(codes::CYCLIC_TYPE, name.span, message, hint);
        }
        for index in aliases.order {
            if self.named_types[first + index].ty == TypeId::ERROR {
                self.named_types[first + index].ty =
                    self.build_type(&definitions[index].ty, Some(first + index));
            }
        }
        for (named, written) in constructed {
            self.fill_type(self.named_types[named].ty, written, Some(named));
        }
        self.scopes.leave();
        // end hole
    }

    /// The undefined names that no use has made errors of become warnings.
    pub(super) fn warn_of_broken_types(&mut self) {
        for name in self.named_types.iter().flat_map(|named| &named.undefined) {
            let message = format!("`{}` is not declared", name.text);
            let warning = Diagnostic::warning(codes::UNUSED_BROKEN_TYPE, name.span, message);
            self.diagnostics.report(warning.hint("this becomes an error if the type is used"));
        }
    }
}
