//! Random PREV programs.
//!
//! No pointer outlives what it points to: only one into a global is ever stored.
//! [`Type::Own`] is null or points into a pool of nodes, whose links may form cycles, so a
//! walk along them is cut off. A variable of an inner `where` is assigned before it is read.

use framework_generator::OperatorKind::{And, Arithmetic, Equality, IntegerDivision, Or, Ordering};
use framework_generator::{
    Access, Body, Declarations, Expr, Features, Generator, Heading, Operator, Prefix, Role, Rules,
    Type, indented,
};
use framework_pipeline::ProgramRequest;

pub(crate) fn generate(request: &ProgramRequest<'_>) -> String {
    framework_generator::generate(&Prev, request)
}

const PREFIX: u8 = 6;

static FEATURES: Features = Features {
    scalars: &[
        Type::Integer,
        Type::Integer,
        Type::Integer,
        Type::Integer,
        Type::Boolean,
        Type::Char,
        Type::String,
    ],
    ordered: &[Type::Integer, Type::Integer, Type::Char, Type::Boolean],
    equatable: &[Type::Integer, Type::Char, Type::Boolean],
    operators: &[
        Operator("|", 1, Or),
        Operator("&", 2, And),
        Operator("==", 3, Equality),
        Operator("!=", 3, Equality),
        Operator("<", 3, Ordering),
        Operator("<=", 3, Ordering),
        Operator(">", 3, Ordering),
        Operator(">=", 3, Ordering),
        Operator("+", 4, Arithmetic),
        Operator("-", 4, Arithmetic),
        Operator("*", 5, Arithmetic),
        Operator("/", 5, IntegerDivision),
        Operator("%", 5, IntegerDivision),
    ],
    prefixes: &[
        Prefix { spelling: "-", ty: Type::Integer, level: PREFIX, operand_level: PREFIX },
        Prefix { spelling: "+", ty: Type::Integer, level: PREFIX, operand_level: PREFIX },
        Prefix { spelling: "!", ty: Type::Boolean, level: PREFIX, operand_level: PREFIX },
    ],
    operators_chain: true,
    greatest: i64::MAX,
    wraps: true,
    least_is_literal: true,
    negative_level: PREFIX,
    booleans: ["false", "true"],
    has_escapes: true,
    assigns_aggregates: false,
    declarations: Declarations::InBlocks,
    function_depth: 4,
    has_return: false,
    assign: "=",
    terminator: "",
    comment: ("#", ""),
    risks: &["$target = $own^.next^.value", "$own^.value = 1", "$target = ([ptr integer]null)^"],
    wrong_statements: &[
        "$new = $int",
        "$new($int)",
        "$function",
        "$variable()",
        "$target = $procedure",
        "$int + 1 = 2",
        "@($int + 1)",
        "$array = $array",
        "$variable[0]",
        "$string[0]",
        "$variable.a",
        "$variable^",
        "$record.missing",
        "$string == $string",
        "[ptr char]$variable",
        "[integer]null",
        "$target = 9223372036854775808",
        "$target = ($target = 1)",
        "for $new = 1, 2: none end where var $new: char end",
        "$new where typ $new: integer end",
    ],
    wrong_variables: &[
        "var $new: integer var $new: char",
        "var $new: missing",
        "var $new: $variable",
        "var $new: arr [0] integer",
        "var $new: arr [2 - 3] char",
        "var $new: arr [$variable] char",
        "var $new: arr [1 / 0] char",
        "var $new: rec {a: integer, a: char}",
        "typ $new: rec {a: $new}",
        "typ $new: $new",
    ],
    wrong_functions: &[
        "fun $new(k: integer, k: char): void = none",
        "fun $new(k: arr [2] integer): void = none",
        "fun $new(k: void): void = none",
        "fun $new(): rec {a: integer}",
        "fun $new(): integer = none",
        "fun $new(): void = 1",
    ],
};

const NODE: &str = "typ node: rec {value: integer, next: ptr node}";
const POOL: &str = "var nodes: arr [4] node";
const TOTAL: &str = "\
fun total(n: ptr node): integer = (
  for k = 1, 5:
    if n != null then (
      sum = sum * 3 + n^.value,
      n = n^.next
    ) end
  end,
  sum
) where
  var k: integer
  var sum: integer
end";

const IDIOMS: &[&str] = &[
    "if $own != null then $own^.value = $int end",
    "if $own != null then $own = $own^.next end",
    "if null != $own then $own^.next = @nodes[1] end",
    "nodes[2].next = $own",
    "$call",
    "($new = @$target, ([ptr integer]$new)^ = $int) where var $new: ptr void end",
    "$new where var $new: void end",
];

struct Prev;

impl Rules for Prev {
    fn features(&self) -> &'static Features {
        &FEATURES
    }

    fn rich_type(&self, generator: &mut Generator, role: Role) -> Option<Type> {
        match (role, generator.random.below(6)) {
            (_, 0) => Some(Type::Own),
            (Role::Variable, 2..) => Some(aggregate(generator, 3)),
            (Role::Parameter, 2..) => Some(Type::Borrowed(Box::new(generator.lasting_type()?))),
            _ => Some(Type::Pointer(Box::new(generator.lasting_type()?))),
        }
    }

    fn rich_value(&self, generator: &mut Generator, ty: &Type, depth: usize) -> Expr {
        let (target, access) = match ty {
            Type::Pointer(target) => (&**target, Access::Keep),
            Type::Borrowed(target) => (&**target, Access::Lend),
            Type::Own if generator.random.one_in(4) => return Expr::atom("null"),
            Type::Own => {
                generator.need(NODE);
                generator.need(POOL);
                let index = generator.index("nodes", Some(4), depth);
                return Expr::new(format!("@nodes[{index}]"), PREFIX);
            }
            // An aggregate is no value, but a twin may ask for one.
            _ => return Expr::atom("none"),
        };
        let place = generator.place(target, access, depth);
        Expr::new(format!("@{}", place.expect("a pointer's target is a global's type")), PREFIX)
    }

    fn own_expression(&self, generator: &mut Generator, ty: &Type, depth: usize) -> Option<Expr> {
        let text = match (generator.random.below(4), ty) {
            (_, ty) if ty.is_aggregate() => return None,
            (0, _) if generator.may_have_effects() => {
                format!("({}, {})", generator.assignment()?, generator.expression(ty, depth))
            }
            (1, _) => {
                let (name, value) = (generator.fresh_name("w"), generator.expression(ty, depth));
                let (store, declared) = (generator.assign(&name, &value), spelled(generator, ty));
                format!("(({store}, {name}) where var {name}: {declared} end)")
            }
            (_, Type::Integer) => {
                let list = generator.place(&Type::Own, Access::Read, 0)?;
                return Some(total(generator, Expr::atom(list)));
            }
            (_, Type::Boolean) => return compare_pointers(generator, depth),
            (_, Type::Pointer(_) | Type::Borrowed(_)) => {
                let (value, target) = (generator.expression(ty, depth), spelled(generator, ty));
                let name = generator.fresh_name("w");
                let store = generator.assign(&name, &value);
                format!("(({store}, [{target}]{name}) where var {name}: ptr void end)")
            }
            _ => return None,
        };
        Some(Expr::atom(text))
    }

    fn own_statements(&self, generator: &mut Generator) -> Option<Vec<String>> {
        if generator.may_print() && generator.random.one_in(2) {
            let idiom = generator.fill_any(IDIOMS)?;
            if idiom.contains("nodes") {
                generator.need(POOL);
            }
            return Some(vec![idiom]);
        }
        let rounds = generator.rounds()?;
        let counter = generator.counter();
        let mut last = generator.integer(rounds as i64 - 1);
        if generator.random.one_in(3) {
            // The bound is evaluated before every round.
            let any =
                generator.without_effects(|generator| generator.expression(&Type::Integer, 0));
            last = self.wrapped(generator, any, generator.integer(rounds as i64));
        }
        let (first, body) = (generator.random.below(2), generator.loop_body(&counter, rounds));
        let mut statements = vec![format!("for {counter} = {first}, {last}:{}end", inside(body))];
        if generator.may_print() && generator.random.one_in(3) {
            statements.extend(self.print(generator, Expr::atom(counter), &Type::Integer));
        }
        Some(statements)
    }

    fn variable(
        &self,
        generator: &mut Generator,
        name: &str,
        ty: &Type,
        role: Role,
    ) -> (String, Vec<String>) {
        let stays_zero = role == Role::Variable
            && !ty.leads_to(&|part| matches!(part, Type::Pointer(_) | Type::String))
            && generator.random.one_in(3);
        let setup = if stays_zero { Vec::new() } else { generator.assign_each_part(name, ty, 1) };
        (format!("var {name}: {}", spelled(generator, ty)), setup)
    }

    fn counter(&self, name: &str) -> String {
        format!("var {name}: integer")
    }

    fn print(&self, generator: &mut Generator, value: Expr, ty: &Type) -> Vec<String> {
        let mut call = |routine: &str, parameter: &str, value: &str| {
            generator.need(&format!("fun {routine}(value: {parameter}): void"));
            format!("{routine}({value})")
        };
        match ty {
            Type::Integer => {
                vec![
                    call("printInt", "integer", &value.to_string()),
                    call("printChr", "char", "' '"),
                ]
            }
            Type::Char => vec![call("printChr", "char", &value.to_string())],
            Type::String => vec![call("printStr", "string", &value.to_string())],
            Type::Boolean => {
                let [yes, no] = ["'T'", "'F'"].map(|letter| call("printChr", "char", letter));
                vec![format!("if {value} then {yes} else {no} end")]
            }
            Type::Own => {
                let total = total(generator, value);
                self.print(generator, total, &Type::Integer)
            }
            _ => Vec::new(),
        }
    }

    fn branch(&self, condition: Expr, then: Body, otherwise: Option<Body>) -> String {
        let otherwise = otherwise.map_or_else(String::new, |body| format!("else{}", inside(body)));
        format!("if {condition} then{}{otherwise}end", inside(then))
    }

    fn repeat(&self, condition: Expr, body: Body) -> String {
        format!("while {condition}:{}end", inside(body))
    }

    fn function(
        &self,
        generator: &mut Generator,
        heading: &Heading,
        mut body: Body,
        result: Option<Expr>,
    ) -> String {
        body.statements.push(result.map_or("none".to_owned(), |result| result.to_string()));
        let parameters = generator.typed_names(&heading.parameters, spelled);
        let result = heading.result.as_ref().map_or("void".to_owned(), |ty| spelled(generator, ty));
        // All of a block's declarations see each other, whatever their order.
        if generator.random.one_in(2) {
            body.functions.reverse();
        }
        format!("fun {}({parameters}): {result} = {}", heading.name, sequence(body))
    }

    fn program(&self, _: &mut Generator, helpers: Vec<String>, mut main: Body) -> String {
        main.functions.extend(helpers);
        sequence(main)
    }
}

/// `(statements) where declarations end`
fn sequence(body: Body) -> String {
    let statements = if body.statements.is_empty() { vec!["none".into()] } else { body.statements };
    let statements = format!("(\n{})", indented(&statements, ","));
    match indented(&[body.variables, body.functions].concat(), "") {
        declarations if declarations.is_empty() => statements,
        declarations => format!("{statements} where\n{declarations}end"),
    }
}

/// A body with the layout that it has between two keywords.
fn inside(body: Body) -> String {
    match body.lone_statement() {
        Some(only) => format!("\n  {only}\n"),
        None if body.statements.is_empty() => " none ".to_owned(),
        None => format!(" {} ", sequence(body)),
    }
}

fn total(generator: &mut Generator, list: Expr) -> Expr {
    generator.need(NODE);
    generator.need(TOTAL);
    generator.charge(50);
    Expr::atom(format!("total({list})"))
}

/// Only the elements of one array have an order that every compiler agrees on.
fn compare_pointers(generator: &mut Generator, depth: usize) -> Option<Expr> {
    let is_pointer = |ty: &Type| matches!(ty, Type::Pointer(_) | Type::Borrowed(_) | Type::Own);
    if generator.random.one_in(3) {
        let is_array = |ty: &Type| matches!(ty, Type::Array(..));
        let (array, Type::Array(length, _)) = generator.place_where(&is_array, Access::Read, 0)?
        else {
            return None;
        };
        let [left, right] = [0, 0].map(|depth| generator.index(&array, length, depth));
        let operator = generator.random.pick(&["<", "<=", ">", ">="]);
        return Some(Expr::new(format!("@{array}[{left}] {operator} @{array}[{right}]"), 3));
    }
    let (left, ty) = generator.place_where(&is_pointer, Access::Read, depth)?;
    let (operator, right) =
        (generator.random.pick(&["==", "!="]), generator.expression(&ty, depth));
    Some(generator.binary(Expr::atom(left), operator, right))
}

fn aggregate(generator: &mut Generator, depth: usize) -> Type {
    let part = |generator: &mut Generator| match generator.random.below(10) {
        0 | 1 if depth > 1 => aggregate(generator, depth - 1),
        2 => generator.lasting_type().map_or(Type::Own, |target| Type::Pointer(Box::new(target))),
        _ => generator.scalar_type(),
    };
    if generator.random.one_in(2) {
        return Type::Record(generator.part_types(1, part));
    }
    let element = part(generator);
    generator.array_of(element)
}

fn spelled(generator: &mut Generator, ty: &Type) -> String {
    let text = match ty {
        Type::Boolean => "boolean".to_owned(),
        Type::Char => "char".to_owned(),
        Type::String => "string".to_owned(),
        Type::Array(length, element) => {
            let length = length.unwrap_or(1);
            let size = match generator.random.below(8) {
                0 => format!("{} - 2 * 3", length + 6),
                1 => format!("-(-{} / 2) % 10", 2 * length + 1),
                _ => length.to_string(),
            };
            format!("arr [{size}] {}", spelled(generator, element))
        }
        Type::Record(types) => format!("rec {{{}}}", generator.fields(types, spelled)),
        Type::Pointer(target) | Type::Borrowed(target) => {
            format!("ptr {}", spelled(generator, target))
        }
        Type::Own => {
            generator.need(NODE);
            "ptr node".to_owned()
        }
        _ => "integer".to_owned(),
    };
    generator.aliased(text, "typ", ":")
}
