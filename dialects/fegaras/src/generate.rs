//! Random programs in Fegaras's SPL.
//!
//! [`Type::Own`] is a linked list. A node only ever gets a new node as its successor, so
//! no list has a cycle.

use framework_generator::OperatorKind::{
    And, Arithmetic, Equality, FloatDivision, IntegerDivision, Or, Ordering,
};
use framework_generator::{
    Access, Body, Declarations, Expr, Features, Generator, Heading, Operator, Prefix, Role, Rules,
    Type, field_name,
};
use framework_pipeline::ProgramRequest;

pub(crate) fn generate(request: &ProgramRequest<'_>) -> String {
    framework_generator::generate(&Fegaras, request)
}

static FEATURES: Features = Features {
    scalars: &[
        Type::Integer,
        Type::Integer,
        Type::Integer,
        Type::Float,
        Type::Float,
        Type::Boolean,
        Type::String,
    ],
    ordered: &[Type::Integer, Type::Integer, Type::Float],
    equatable: &[Type::Integer, Type::Float, Type::Boolean, Type::String],
    operators: &[
        Operator("||", 1, Or),
        Operator("&&", 2, And),
        Operator("==", 4, Equality),
        Operator("<>", 4, Equality),
        Operator("<", 4, Ordering),
        Operator("<=", 4, Ordering),
        Operator(">", 4, Ordering),
        Operator(">=", 4, Ordering),
        Operator("+", 5, Arithmetic),
        Operator("-", 5, Arithmetic),
        Operator("*", 6, Arithmetic),
        Operator("%", 6, IntegerDivision),
        Operator("/", 6, FloatDivision),
    ],
    prefixes: &[
        Prefix { spelling: "not ", ty: Type::Boolean, level: 3, operand_level: 3 },
        Prefix { spelling: "-", ty: Type::Integer, level: 7, operand_level: 7 },
        Prefix { spelling: "-", ty: Type::Float, level: 7, operand_level: 7 },
    ],
    operators_chain: true,
    greatest: i32::MAX as i64,
    wraps: true,
    least_is_literal: false,
    negative_level: 7,
    booleans: ["false", "true"],
    has_escapes: false,
    assigns_aggregates: true,
    declarations: Declarations::InOrder,
    function_depth: 4,
    has_return: true,
    assign: "=",
    terminator: "",
    comment: ("/*", " */"),
    risks: &[
        "$target = $own.next.value",
        "$own.value = 1",
        "{\n  var $new = array(-1, $int);\n  $new[0] = 1;\n}",
        "{\n  def $new(): int { if ($bool) return 1; };\n  $target = $new();\n}",
    ],
    wrong_statements: &[
        "$new = $int",
        "$new($int)",
        "$function = 1",
        "$variable()",
        "$call",
        "print($procedure)",
        "print($array)",
        "print($variable[0])",
        "print($variable.a)",
        "print($variable#0)",
        "print($record.missing)",
        "print($tuple#9)",
        "print(2147483648)",
        "print(\"$long\")",
        "print($float % 2)",
        "print($string < $string)",
        "print(not $int)",
        "$target = $int / 1",
        "$target = ()",
        "{ var $new = true; read($new); }",
        "for ($new = 1 to $float) print()",
        "exit",
        "return",
        "return $int",
    ],
    wrong_variables: &[
        "var $new = 1; var $new = 2",
        "var $new = 1; type $new = int",
        "var $new: missing = 1",
        "var $new: $variable = 1",
        "type $new = int; var other = $new",
        "type $new = $new; var other: $new = 1",
        "type $new = {a: int, a: int}",
        "var $new = {a = 1, a = 2}",
        "var $new = [1, true]",
        "var $new = array($bool, 1)",
        "var $new: {a: int, b: int} = {b = 1, a = 2}",
        "var $new: (int, int) = (1, 2, 3)",
    ],
    wrong_functions: &[
        "def $new(k: int, k: int) { print(); }",
        "def $new(k: int) { var k = 1; print(); }",
        "def $new() { later(); }; def later() { print(); }",
        "def $new() { exit; }",
        "def $new(): int { return; }",
        "def $new() { return 1; }",
    ],
};

const LIST: &str = "type list = {value: int, next: list}";
const TOTAL: &str = "\
def total(l: list): int {
  if (l == ())
    return 0;
  return l.value + 3 * total(l.next);
}";

const IDIOMS: &[&str] = &[
    "if ($own <> ())\n  $own.value = $int",
    "if ($own <> ())\n  $own = $own.next",
    "if (() <> $own)\n  $own.next = {value = $int, next = ()}",
    "$own = {value = $int, next = $own}",
    "{\n  type $new = {value: int, next: {value: (int), next: $new}};\n  \
     var unrolled: $new = $own;\n  print(unrolled == $own);\n}",
    "{\n  var $new: () = ();\n  $own = $new;\n}",
    "{\n  var $new = array(2, array(0, $int));\n  print($new[0] == $new[1]);\n}",
    "print()",
];

struct Fegaras;

impl Rules for Fegaras {
    fn features(&self) -> &'static Features {
        &FEATURES
    }

    fn rich_type(&self, generator: &mut Generator, _: Role) -> Option<Type> {
        match generator.random.below(6) {
            0 => Some(Type::Own),
            1 | 2 => generator.lasting_type(),
            _ => Some(aggregate(generator, 2)),
        }
    }

    fn rich_value(&self, generator: &mut Generator, ty: &Type, depth: usize) -> Expr {
        let is_repeated = generator.random.one_in(2);
        let mut part = |ty: &Type| generator.expression(ty, depth.saturating_sub(1)).to_string();
        let listed = |parts: Vec<String>| parts.join(", ");
        Expr::atom(match ty {
            Type::Array(Some(length @ ..=4), element) if !is_repeated => {
                format!("[{}]", listed((0..*length).map(|_| part(element)).collect()))
            }
            Type::Array(length, element) => {
                format!("array({}, {})", length.unwrap_or(1), part(element))
            }
            Type::Tuple(types) => format!("({})", listed(types.iter().map(part).collect())),
            Type::Record(types) => {
                let field = |(position, ty)| format!("{} = {}", field_name(position), part(ty));
                format!("{{{}}}", listed(types.iter().enumerate().map(field).collect()))
            }
            _ if depth == 0 => "()".to_owned(),
            _ => format!("{{value = {}, next = {}}}", part(&Type::Integer), part(&Type::Own)),
        })
    }

    fn own_expression(&self, generator: &mut Generator, ty: &Type, depth: usize) -> Option<Expr> {
        match ty {
            Type::Integer => {
                let list = generator.place(&Type::Own, Access::Read, 0)?;
                Some(total(generator, Expr::atom(list)))
            }
            Type::Boolean => {
                let (left, ty) = generator.place_where(&Type::is_aggregate, Access::Read, depth)?;
                let (operator, right) =
                    (generator.random.pick(&["==", "<>"]), generator.expression(&ty, depth));
                Some(generator.binary(Expr::atom(left), operator, right))
            }
            _ => None,
        }
    }

    fn own_statements(&self, generator: &mut Generator) -> Option<Vec<String>> {
        match generator.random.below(10) {
            0..=2 => for_loop(generator),
            3 => endless_loop(generator),
            4 if generator.is_in_loop() => generator.fill("if ($bool)\n  exit").map(|it| vec![it]),
            _ if !generator.may_print() => None,
            4 | 5 => {
                let several = ["print($int, $string, $float)", "print($bool, \" \", $int)"];
                generator.fill_any(&several).map(|it| vec![it])
            }
            6 => read(generator).map(|it| vec![it]),
            _ => generator.fill_any(IDIOMS).map(|it| vec![it]),
        }
    }

    fn variable(
        &self,
        generator: &mut Generator,
        name: &str,
        ty: &Type,
        _: Role,
    ) -> (String, Vec<String>) {
        let declaration = if *ty != Type::Own && generator.random.one_in(2) {
            format!("var {name} = {}", generator.expression(ty, 1))
        } else {
            format!("var {name}: {} = {}", spelled(generator, ty), generator.value(ty, 2))
        };
        (declaration, Vec::new())
    }

    fn counter(&self, name: &str) -> String {
        format!("var {name} = 0")
    }

    fn print(&self, generator: &mut Generator, value: Expr, ty: &Type) -> Vec<String> {
        vec![format!("print({})", if *ty == Type::Own { total(generator, value) } else { value })]
    }

    fn branch(&self, condition: Expr, then: Body, otherwise: Option<Body>) -> String {
        filled(then).under_if(&condition, otherwise.map(filled), ";")
    }

    fn repeat(&self, condition: Expr, body: Body) -> String {
        body.under(&format!("while ({condition})"), ";")
    }

    fn function(
        &self,
        generator: &mut Generator,
        heading: &Heading,
        mut body: Body,
        result: Option<Expr>,
    ) -> String {
        body.statements.extend(result.map(|result| generator.return_statement(Some(result))));
        let parameters = generator.typed_names(&heading.parameters, spelled);
        let result = heading.result.as_ref().map(|ty| format!(": {}", spelled(generator, ty)));
        let (name, result) = (&heading.name, result.unwrap_or_default());
        format!("def {name}({parameters}){result} {}", filled(body).braced(";"))
    }

    fn program(&self, _: &mut Generator, helpers: Vec<String>, main: Body) -> String {
        [helpers, main.into_items()].concat().join(";\n") + ";"
    }
}

/// A block needs a statement.
fn filled(mut body: Body) -> Body {
    if body.statements.is_empty() {
        body.statements.push("loop\n  exit".to_owned());
    }
    body
}

fn total(generator: &mut Generator, list: Expr) -> Expr {
    generator.need(LIST);
    generator.need(TOTAL);
    generator.charge(30);
    Expr::atom(format!("total({list})"))
}

fn for_loop(generator: &mut Generator) -> Option<Vec<String>> {
    let rounds = generator.rounds()?;
    let counter = generator.fresh_name("i");
    let range = match generator.random.below(8) {
        0 => format!("0 to {} by 2", rounds - 1),
        1 => format!("{rounds} to 0 by -1"),
        2 | 3 => {
            let any = generator.expression(&Type::Integer, 1);
            format!("0 to {}", Fegaras.wrapped(generator, any, generator.integer(rounds as i64)))
        }
        _ => format!("{} to {}", generator.random.below(2), rounds - 1),
    };
    let body = filled(generator.loop_body(&counter, rounds));
    Some(vec![body.under(&format!("for ({counter} = {range})"), ";")])
}

fn endless_loop(generator: &mut Generator) -> Option<Vec<String>> {
    let rounds = generator.rounds()?;
    let counter = generator.counter();
    let mut body = generator.loop_body(&counter, rounds);
    body.statements.push(format!("{counter} = {counter} + 1"));
    body.statements.push(format!("if ({counter} == {rounds})\n  exit"));
    Some(vec![format!("{counter} = 0"), body.under("loop", ";")])
}

fn read(generator: &mut Generator) -> Option<String> {
    let mut places = vec![generator.place(&Type::Integer, Access::Write, 0)?];
    let mut input = generator.integer_value().max(-i64::from(i32::MAX)).to_string();
    if let Some(place) = generator.place(&Type::Float, Access::Write, 0) {
        places.push(place);
        input += generator.random.pick(&[" 2.5", " -0.125", " 7"]);
    }
    generator.feed(input).then(|| format!("read({})", places.join(", ")))
}

fn aggregate(generator: &mut Generator, depth: usize) -> Type {
    let part = |generator: &mut Generator| {
        let nests = depth > 1 && generator.random.one_in(4);
        if nests { aggregate(generator, depth - 1) } else { generator.scalar_type() }
    };
    match generator.random.below(4) {
        0 => Type::Record(generator.part_types(1, part)),
        1 => Type::Tuple(generator.part_types(2, part)),
        _ => {
            let element = part(generator);
            generator.array_of(element)
        }
    }
}

fn spelled(generator: &mut Generator, ty: &Type) -> String {
    let text = match ty {
        Type::Float => "float".to_owned(),
        Type::Boolean => "boolean".to_owned(),
        Type::String => "string".to_owned(),
        Type::Array(_, element) => format!("array[{}]", spelled(generator, element)),
        Type::Record(types) => format!("{{{}}}", generator.fields(types, spelled)),
        Type::Tuple(types) => {
            let parts: Vec<String> = types.iter().map(|ty| spelled(generator, ty)).collect();
            format!("({})", parts.join(", "))
        }
        Type::Own => {
            generator.need(LIST);
            "list".to_owned()
        }
        _ => "int".to_owned(),
    };
    generator.aliased(text, "type", " =")
}
