//! Random SnuPL/1 programs.
//!
//! Only in a program for the reference is a string literal passed to a subroutine that could
//! write to it, since the course's own specification calls strings immutable.

use framework_generator::OperatorKind::{And, Arithmetic, Equality, IntegerDivision, Or, Ordering};
use framework_generator::{
    Access, Body, Declarations, Expr, Features, Generator, Heading, Operator, Prefix, Role, Rules,
    Type, indented,
};
use framework_pipeline::ProgramRequest;

pub(crate) fn generate(request: &ProgramRequest<'_>) -> String {
    framework_generator::generate(&Snupl, request)
}

static FEATURES: Features = Features {
    scalars: &[Type::Integer, Type::Integer, Type::Integer, Type::Boolean, Type::Char],
    ordered: &[Type::Integer, Type::Integer, Type::Char],
    equatable: &[Type::Integer, Type::Boolean, Type::Char],
    operators: &[
        Operator("=", 1, Equality),
        Operator("#", 1, Equality),
        Operator("<", 1, Ordering),
        Operator("<=", 1, Ordering),
        Operator(">", 1, Ordering),
        Operator(">=", 1, Ordering),
        Operator("+", 2, Arithmetic),
        Operator("-", 2, Arithmetic),
        Operator("||", 2, Or),
        Operator("*", 3, Arithmetic),
        Operator("/", 3, IntegerDivision),
        Operator("&&", 3, And),
    ],
    prefixes: &[
        Prefix { spelling: "-", ty: Type::Integer, level: 2, operand_level: 3 },
        Prefix { spelling: "+", ty: Type::Integer, level: 2, operand_level: 3 },
        Prefix { spelling: "!", ty: Type::Boolean, level: 4, operand_level: 4 },
    ],
    operators_chain: true,
    greatest: i32::MAX as i64,
    wraps: true,
    least_is_literal: true,
    negative_level: 2,
    booleans: ["false", "true"],
    has_escapes: true,
    assigns_aggregates: true,
    declarations: Declarations::InFunctions,
    function_depth: 1,
    has_return: true,
    assign: ":=",
    terminator: "",
    comment: ("//", ""),
    risks: &["$target := DIM($array, $int)", "$target := DIM($array, -1)"],
    wrong_statements: &[
        "$new := $int",
        "$new($int)",
        "$function := 1",
        "$target := $function",
        "$variable()",
        "$target := $procedure",
        "$target := WriteLn()",
        "WriteLn($int)",
        "$variable[0] := 1",
        "$array[0][0][0][0] := 1",
        "$target := 2147483648",
        "$target := -(2147483648)",
        "$target := 0 - 2147483648",
        "$target := DIM($int, 1)",
        "$target := DOFS($char)",
        "if ($bool < $bool) then end",
        "if ($array = $array) then end",
        "WriteStr($char)",
        "WriteChar(\"a\")",
        "return",
        "return $int",
    ],
    wrong_variables: &[
        "$new, $new: integer",
        "$new: integer; $new: char",
        "$new: integer[]",
        "$new: char[2][]",
        "$new: boolean[0]",
        "$new: integer[3][0]",
        "WriteInt: integer",
    ],
    wrong_functions: &[
        "procedure $new; begin end other;",
        "procedure $new; begin end $new; procedure $new; begin end $new;",
        "procedure $new(k: integer); var k: char; begin end $new;",
        "procedure $new(k, k: integer); begin end $new;",
        "procedure $new(k: integer[][0]); begin end $new;",
        "procedure $new(k, l: char[]); begin k := l end $new;",
        "procedure $new(k: char[]; l: char[2]); begin $new(k, k) end $new;",
        "procedure $new; begin later() end $new; procedure later; begin end later;",
        "function $new(k: integer[2]): integer[2]; begin return k end $new;",
    ],
};

const WRAP: &str = "\
function wrap(i, n: integer): integer;
begin
  i := i - i / n * n;
  if (i < 0) then
    return i + n
  end;
  return i
end wrap;";

struct Snupl;

impl Rules for Snupl {
    fn features(&self) -> &'static Features {
        &FEATURES
    }

    fn rich_type(&self, generator: &mut Generator, role: Role) -> Option<Type> {
        match role {
            Role::Result => None,
            // Arrays have no literals, so a parameter's type is one that a global can supply.
            Role::Parameter => {
                let ty =
                    (0..4).find_map(|_| generator.lasting_type().filter(Type::is_aggregate))?;
                Some(generator.opened(ty))
            }
            Role::Variable | Role::BlockVariable => {
                let (base, rank) =
                    (generator.scalar_type(), generator.random.pick(&[1, 1, 2, 2, 3]));
                Some((0..rank).fold(base, |element, _| generator.array_of(element)))
            }
        }
    }

    fn rich_value(&self, generator: &mut Generator, ty: &Type, depth: usize) -> Expr {
        if generator.is_for_references() && *ty == Type::Array(None, Box::new(Type::Char)) {
            return generator.literal(&Type::String, 0);
        }
        let place = generator.place(ty, Access::Read, depth);
        Expr::atom(place.expect("an array's type is taken from a place in view"))
    }

    fn own_expression(&self, generator: &mut Generator, ty: &Type, _: usize) -> Option<Expr> {
        let templates: &[&str] = match ty {
            Type::Integer => {
                &["DIM($array, 1)", "DIM($array, 0)", "DOFS($array)", "DIM($string, 1)"]
            }
            Type::Char => &["'\\0'", "'~'"],
            _ => &[],
        };
        generator.fill_any(templates).map(Expr::atom)
    }

    fn own_statements(&self, generator: &mut Generator) -> Option<Vec<String>> {
        let statement = match generator.random.below(5) {
            0 => generator.fill_any(&["$call", "if ($bool) then\nelse\nend"])?,
            _ if !generator.may_print() => return None,
            1 => generator.fill("WriteStr($string)")?,
            2 => {
                let text = Type::Array(None, Box::new(Type::Char));
                format!("WriteStr({})", generator.place(&text, Access::Read, 1)?)
            }
            3 => {
                let (statement, value) =
                    (generator.fill("$target := ReadInt()")?, generator.integer_value());
                generator.feed(value.to_string()).then_some(statement)?
            }
            _ => {
                let (array, ty) = generator.place_where(&Type::is_aggregate, Access::Read, 1)?;
                let rank = std::iter::successors(Some(&ty), |ty| ty.parts().first()).count() - 1;
                format!("WriteInt(DIM({array}, {rank}))")
            }
        };
        Some(vec![statement])
    }

    fn wrapped(&self, generator: &mut Generator, index: Expr, length: Expr) -> Expr {
        generator.need(WRAP);
        Expr::atom(format!("wrap({index}, {length})"))
    }

    fn length(&self, place: &str) -> Expr {
        Expr::atom(format!("DIM({place}, 1)"))
    }

    fn variable(
        &self,
        generator: &mut Generator,
        name: &str,
        ty: &Type,
        _: Role,
    ) -> (String, Vec<String>) {
        let stays_zero = generator.random.one_in(if ty.is_aggregate() { 2 } else { 5 });
        let setup = if stays_zero { Vec::new() } else { generator.assign_each_part(name, ty, 1) };
        (format!("{name}: {}", spelled(ty)), setup)
    }

    fn counter(&self, name: &str) -> String {
        format!("{name}: integer")
    }

    fn print(&self, _: &mut Generator, value: Expr, ty: &Type) -> Vec<String> {
        match ty {
            Type::Integer => vec![format!("WriteInt({value})"), "WriteLn()".to_owned()],
            Type::Char => vec![format!("WriteChar({value})")],
            _ => {
                let letter = |letter| Body::of(vec![format!("WriteChar('{letter}')")]);
                vec![self.branch(value, letter('T'), Some(letter('F')))]
            }
        }
    }

    fn branch(&self, condition: Expr, then: Body, otherwise: Option<Body>) -> String {
        let otherwise = otherwise.map(|body| format!("else\n{}", indented(&body.statements, ";")));
        let then = indented(&then.statements, ";");
        format!("if ({condition}) then\n{then}{}end", otherwise.unwrap_or_default())
    }

    fn repeat(&self, condition: Expr, body: Body) -> String {
        format!("while ({condition}) do\n{}end", indented(&body.statements, ";"))
    }

    fn function(
        &self,
        generator: &mut Generator,
        heading: &Heading,
        mut body: Body,
        result: Option<Expr>,
    ) -> String {
        let Heading { name, parameters, .. } = heading;
        let groups: Vec<String> = (parameters.chunk_by(|left, right| left.1 == right.1))
            .map(|group| {
                let names: Vec<&str> = group.iter().map(|(name, _)| name.as_str()).collect();
                format!("{}: {}", names.join(", "), spelled(&group[0].1))
            })
            .collect();
        let is_bare = groups.is_empty() && generator.random.one_in(2);
        let parameters = if is_bare { String::new() } else { format!("({})", groups.join("; ")) };
        let first_line = match &heading.result {
            Some(ty) => format!("function {name}{parameters}: {};", spelled(ty)),
            None => format!("procedure {name}{parameters};"),
        };
        body.statements.extend(result.map(|result| generator.return_statement(Some(result))));
        format!("{first_line}\n{}end {name};", up_to_end(&body))
    }

    fn program(&self, generator: &mut Generator, helpers: Vec<String>, mut main: Body) -> String {
        main.functions.splice(..0, helpers);
        if generator.random.one_in(8) {
            main.statements.extend(["return".to_owned(), "WriteInt(0)".to_owned()]);
        }
        format!("module m;\n{}end m.", up_to_end(&main))
    }
}

/// What lies between a heading and its `end`.
fn up_to_end(body: &Body) -> String {
    let mut text = String::new();
    if !body.variables.is_empty() {
        text = format!("var {};\n", body.variables.join(";\n    "));
    }
    text.extend(body.functions.iter().map(|function| format!("{function}\n")));
    format!("{text}begin\n{}", indented(&body.statements, ";"))
}

fn spelled(mut ty: &Type) -> String {
    let mut dimensions = String::new();
    while let Type::Array(length, element) = ty {
        dimensions += &length.map_or("[]".to_owned(), |length| format!("[{length}]"));
        ty = element;
    }
    let base = match ty {
        Type::Boolean => "boolean",
        Type::Char => "char",
        _ => "integer",
    };
    format!("{base}{dimensions}")
}
